using CsCheck;
using static AdaptiveTimeStepping.Tests.SolverCases;

namespace AdaptiveTimeStepping.Tests;

public class DirectSolverTests
{
    private const int ChainLength = 40;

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

                // The kinds are positive definite; dominant with a one-sided pattern; and the same with its rows
                // rotated, which takes a swap at every step.
                SparseOperator stiffness =
                    kind == 0 ? Laplacian(size, links) : Dominant(size, links, rotation: kind - 1, random);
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
        BandedCost coarse = Cost(71);
        BandedCost fine = Cost(142);
        LinearOperator mass = DiagonalOperator.Identity(71 * 71);
        LinearOperator stiffness = Plane(71);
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
        static double Bytes(double sign)
        {
            var mass = new DiagonalOperator([0, .. Enumerable.Repeat(1.0, 399)]);
            SparseOperator stiffness = new SparseSum().Form([sign], [Plane(20)]);
            return BandedSolver.Estimate(mass, stiffness).Bytes;
        }

        Bytes(-1).Should().Be(400 * ((3 * 20) + 1) * sizeof(double)).And.BeGreaterThan(2 * Bytes(1));
    }

    [Theory]
    [InlineData(1, false)]
    [InlineData(-1.3, true)]
    public void Cholesky_is_used_where_it_applies_and_the_set_up_is_reused(double shift, bool isPivoted)
    {
        LinearOperator mass = DiagonalOperator.Identity(100);
        LinearOperator stiffness = Plane(10);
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
        LinearOperator mass = DiagonalOperator.Identity(900);
        LinearOperator stiffness = Operator("", Grid(900, 1, drift));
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
        stencil.ColumnSums.AsSpan(0, 3).Fill(1);
        stencil.Lower[0][0] = 0.1;
        SparseOperator missing = Sparse(2, [(0, 0, 1)]);
        SparseOperator stored = Sparse(2, [(0, 0, 1), (1, 1, 0)]);
        SparseOperator swap = Sparse(2, [(0, 1, 1), (1, 0, 1)]);

        LinearOperator[] withZeroRows = [stencil, missing, stored, new Opaque(missing)];
        withZeroRows.Should().OnlyContain(mass => ZeroRows.Exist(mass));
        stencil.ColumnSums[3] = 1e-200;
        LinearOperator[] withNone = [stencil, swap, Plane(5), new Opaque(swap)];
        withNone.Should().NotContain(mass => ZeroRows.Exist(mass));
    }

    [Theory]
    [InlineData(ChainLength, 0)]
    [InlineData(0, ChainLength)]
    [InlineData(-1, 0)]
    [InlineData(0, -1)]
    [InlineData(int.MaxValue, int.MinValue)]
    public void A_users_entry_outside_the_matrix_is_named_and_the_workspace_survives(int row, int column)
    {
        foreach (bool isSymmetric in new[] { true, false })
        {
            LinearOperator mass = DiagonalOperator.Identity(ChainLength);
            var good = new UsersChain(isSymmetric);
            var bad = new UsersChain(isSymmetric) { ExtraLink = () => (row, column) };
            string message = FormattableString.Invariant($"UsersChain.WriteEntries*({row}, {column})*from 0 to 39*");
            using ShiftedSolver solver = new BandedSolver().Create(mass, good, new InnerProduct());
            solver.ShouldInvert(1, mass, good);
            Action create = () => new BandedSolver().Create(mass, bad, new InnerProduct());
            Action prepare = () => solver.Prepare(1, mass, bad);
            Action solve = () => solver.Solve(new double[ChainLength]);

            create.Should().Throw<ArgumentException>().WithMessage(message);
            prepare.Should().Throw<ArgumentException>().WithMessage(message);
            solve.Should().Throw<InvalidOperationException>("the factors are not those of the last matrix");
            solver.ShouldInvert(2, mass, good);
        }
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void A_users_entry_outside_the_earlier_band_is_analysed_afresh(bool isSymmetric)
    {
        LinearOperator mass = DiagonalOperator.Identity(ChainLength);
        var chain = new UsersChain(isSymmetric);
        using var factors = (BandedFactors)new BandedSolver().Create(mass, chain, new InnerProduct());
        factors.ShouldInvert(1, mass, chain);

        chain.ExtraLink = () => (0, ChainLength - 1);
        factors.ShouldInvert(1, mass, chain);
        chain.ExtraLink = () => (30, 3);
        factors.ShouldInvert(1, mass, chain);

        factors.IsPivoted.Should().Be(!isSymmetric);
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void A_users_pattern_that_changes_with_every_call_is_refused(bool isSymmetric)
    {
        LinearOperator mass = DiagonalOperator.Identity(ChainLength);
        var steady = new UsersChain(isSymmetric);
        int column = 2;
        var changing = new UsersChain(isSymmetric) { ExtraLink = () => (0, column++) };
        using ShiftedSolver solver = new BandedSolver().Create(mass, steady, new InnerProduct());
        solver.ShouldInvert(1, mass, steady);
        Action prepare = () => solver.Prepare(1, mass, changing);

        prepare.Should().Throw<ArgumentException>().WithMessage("*the same entries in every call*");
        solver.ShouldInvert(2, mass, steady);
    }

    /// <summary>The Laplacian of a square grid.</summary>
    private static SparseOperator Plane(int side)
    {
        List<(int From, int To)> links = [];
        for (int node = 0; node < side * side; node++)
        {
            if (node % side < side - 1)
            {
                links.Add((node, node + 1));
            }

            if (node / side < side - 1)
            {
                links.Add((node, node + side));
            }
        }

        return Laplacian(side * side, links);
    }

    /// <summary>Small random entries at the links, and large ones on the diagonal, moved by the rotation.</summary>
    private static SparseOperator Dominant(int size, (int From, int To)[] links, int rotation, Random random)
    {
        var small = links.Select(link => (link.From, link.To, random.NextDouble() - 0.5));
        var large = Enumerable.Range(0, size).Select(i => (i, (i + rotation) % size, 12.0));
        return Sparse(size, small.Concat(large));
    }

    /// <summary>A second difference as a user would write it, with one further link that is asked for anew.</summary>
    private sealed class UsersChain(bool isSymmetric) : LinearOperator(ChainLength)
    {
        public Func<(int Row, int Column)> ExtraLink { get; set; } = () => (0, 1);

        public override bool IsSymmetric => isSymmetric;

        public override bool HasEntries => true;

        public override void Apply(ReadOnlySpan<double> x, Span<double> result)
        {
            result.Clear();
            foreach ((int row, int column, double value) in Entries())
            {
                result[row] += value * x[column];
            }
        }

        public override void WriteEntries(IEntrySink sink)
        {
            foreach ((int row, int column, double value) in Entries())
            {
                sink.Add(row, column, value);
            }
        }

        private IEnumerable<(int Row, int Column, double Value)> Entries()
        {
            yield return (0, 0, 2);
            for (int i = 1; i < Size; i++)
            {
                yield return (i, i, 2);
                yield return (i, i - 1, -1);
                yield return (i - 1, i, -1);
            }

            (int row, int column) = ExtraLink();
            yield return (row, column, 0.5);
            if (isSymmetric)
            {
                yield return (column, row, 0.5);
            }
        }
    }
}
