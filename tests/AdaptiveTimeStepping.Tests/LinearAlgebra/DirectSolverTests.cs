using CsCheck;
using static AdaptiveTimeStepping.Tests.SolverCases;

namespace AdaptiveTimeStepping.Tests;

public class DirectSolverTests
{
    [Theory]
    [InlineData("banded")]
    [InlineData("sparse")]
    public void Random_patterns_are_solved(string name) =>
        Gen.Select(Gen.Int[0, 400], Gen.Int[0, 4], Gen.Int[0, 2], Gen.Int)
            .Check(90, draw =>
            {
                (int size, int density, int kind, int seed) = draw;
                var random = new Random(seed);
                (int, int)[] links =
                [
                    .. Enumerable.Range(0, size * density).Select(_ => (random.Next(size), random.Next(size))),
                ];

                // Positive definite; dominant with a one-sided pattern; and the same with its rows rotated, which takes a swap at every step.
                SparseOperator stiffness =
                    kind == 0
                        ? Laplacian(size, links)
                        : Sparse(
                            size,
                            links
                                .Select(link => (link.Item1, link.Item2, random.NextDouble() - 0.5))
                                .Concat(Enumerable.Range(0, size).Select(i => (i, (i + kind - 1) % size, 12.0)))
                        );
                LinearOperator mass = DiagonalOperator.Identity(size);
                Solver(name).Create(mass, stiffness, new InnerProduct()).ShouldInvert(0.1, mass, stiffness);
            });

    [Fact]
    public void A_shuffled_chain_gets_its_band_back_and_a_narrow_order_is_kept()
    {
        int[] labels = [.. Enumerable.Range(0, 500)];
        Ordering.Narrowest(new MatrixGraph(Laplacian(500, labels.Zip(labels[1..])))).Unknowns.Should().Equal(labels);
        new Random(1).Shuffle(labels);
        Ordering.Narrowest(new MatrixGraph(Laplacian(500, labels.Zip(labels[1..])))).HalfWidth.Should().Be(1);
    }

    [Fact]
    public void A_plane_grid_is_dissected_and_its_work_grows_more_slowly_than_a_band()
    {
        static BandedCost Cost(int side) => BandedSolver.Estimate(DiagonalOperator.Identity(side * side), Plane(side));
        BandedCost coarse = Cost(71),
            fine = Cost(142);
        LinearOperator mass = DiagonalOperator.Identity(71 * 71),
            stiffness = Plane(71);
        var factors = (BandedFactors)coarse.Solver.Create(mass, stiffness, new InnerProduct());

        factors.ShouldInvert(0.01, mass, stiffness);
        (factors.IsDissected, factors.IsPivoted).Should().Be((true, false));
        Math.Log2(fine.FactorFlops / coarse.FactorFlops)
            .Should()
            .BeLessThan(3.2, "George's bound is side³, and a band's is side⁴");
        coarse.Solver.Create(mass, stiffness, new InnerProduct()).Should().NotBeSameAs(factors);
    }

    [Fact]
    public void An_algebraic_equation_of_negative_sign_is_costed_as_LU()
    {
        static double Bytes(double sign) =>
            BandedSolver
                .Estimate(
                    new DiagonalOperator([0, .. Enumerable.Repeat(1.0, 399)]),
                    new SparseSum().Form([sign], [Plane(20)])
                )
                .Bytes;

        Bytes(-1).Should().Be(400 * ((3 * 20) + 1) * sizeof(double)).And.BeGreaterThan(2 * Bytes(1));
    }

    [Theory]
    [InlineData(1, false)]
    [InlineData(-1.3, true)]
    public void Cholesky_is_used_where_it_applies_and_the_set_up_is_reused(double shift, bool isPivoted)
    {
        LinearOperator mass = DiagonalOperator.Identity(100),
            stiffness = Plane(10);
        var banded = (BandedFactors)new BandedSolver().Create(mass, stiffness, new InnerProduct());
        var sparse = (SparseFactors)new SparseDirectSolver().Create(mass, stiffness, new InnerProduct());
        banded.ShouldInvert(shift, mass, stiffness);
        sparse.ShouldInvert(shift, mass, stiffness);
        int[] order = sparse.Order;
        sparse.Prepare(2 * shift, mass, stiffness);
        long before = GC.GetAllocatedBytesForCurrentThread();
        banded.Prepare(2 * shift, mass, stiffness);

        (GC.GetAllocatedBytesForCurrentThread() - before).Should().Be(0);
        (banded.IsPivoted, sparse.IsPivoted).Should().Be((isPivoted, isPivoted));
        sparse.Order.Should().BeSameAs(order);
    }

    [Theory]
    [InlineData(0)]
    [InlineData(0.2)]
    public void A_decaying_tail_holds_no_subnormal_numbers(double drift)
    {
        LinearOperator mass = DiagonalOperator.Identity(900),
            stiffness = Operator("", Grid(900, 1, drift));
        using ShiftedSolver solver = new BandedSolver().Create(mass, stiffness, new InnerProduct());
        double[] solution = new double[900];
        solver.Prepare(0, mass, stiffness);
        solver.Solve([1, .. new double[899]], default, solution);

        solution.Should().NotContain(value => double.IsSubnormal(value)).And.EndWith(0);
        solution[300].Should().BePositive();
    }

    [Fact]
    public void A_band_too_large_for_memory_is_refused_before_it_is_allocated()
    {
        SparseOperator star = Sparse(50_000, Enumerable.Range(0, 50_000).Select(i => (0, i, 1.0)));

        FluentActions
            .Invoking(() => new BandedSolver().Create(DiagonalOperator.Identity(star.Size), star, new InnerProduct()))
            .Should()
            .Throw<ArgumentException>()
            .WithMessage("*50000 unknowns*GiB*iterative*");
    }

    [Theory]
    [InlineData("banded")]
    [InlineData("sparse")]
    public void A_matrix_that_overflows_is_not_factored(string name)
    {
        LinearOperator matrix = Operator(name, 1e300 * Grid(3, 3));

        Solver(name).Create(matrix, matrix, new InnerProduct()).Prepare(1e300, matrix, matrix).Should().BeFalse();
    }

    [Fact]
    public void Zero_rows_are_found_in_every_kind_of_matrix()
    {
        var stencil = new StencilOperator([2, 2], [false, false], symmetric: true);
        (stencil.ColumnSums[0], stencil.ColumnSums[1], stencil.ColumnSums[2], stencil.Lower[0][0]) = (1, 1, 1, 0.1);
        SparseOperator missing = Sparse(2, [(0, 0, 1)]),
            stored = Sparse(2, [(0, 0, 1), (1, 1, 0)]),
            swap = Sparse(2, [(0, 1, 1), (1, 0, 1)]);

        new LinearOperator[] { stencil, missing, stored, new Opaque(missing) }
            .Should()
            .OnlyContain(mass => ZeroRows.Exist(mass));
        stencil.ColumnSums[3] = 1e-200;
        new LinearOperator[] { stencil, swap, Plane(5), new Opaque(swap) }
            .Should()
            .NotContain(mass => ZeroRows.Exist(mass));
    }

    private static SparseOperator Plane(int side) =>
        Laplacian(
            side * side,
            Enumerable
                .Range(0, side * (side - 1))
                .SelectMany(i => new[] { (i, i + side), (i + (i / (side - 1)), i + (i / (side - 1)) + 1) })
        );
}
