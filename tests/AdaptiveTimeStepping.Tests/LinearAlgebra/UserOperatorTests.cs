namespace AdaptiveTimeStepping.Tests;

/// <summary>An operator written with the public API alone gets what the library's own get.</summary>
public class UserOperatorTests
{
    private const int Nodes = 40;

    // cos(2πi/n) is an eigenvector of the ring, with the eigenvalue 4 sin²(π/n) times the conductance.
    private static readonly double Rate = 4 * Math.Pow(double.SinPi(1.0 / Nodes), 2);
    private static readonly double[] Mode = [.. Enumerable.Range(0, Nodes).Select(i => double.CosPi(2.0 * i / Nodes))];

    private static readonly SolverOptions Tight = new()
    {
        Scheme = new Bdf(),
        RelativeTolerance = 1e-8,
        AbsoluteTolerance = 1e-10,
    };

    public static TheoryData<string> SolverNames => ["banded", "sparse", "cg", "bicgstab"];

    [Theory]
    [MemberData(nameof(SolverNames))]
    public void Every_solver_for_known_entries_takes_it(string name)
    {
        LinearSolver solver = name switch
        {
            "banded" => new BandedSolver(),
            "sparse" => new SparseDirectSolver(),
            "cg" => new ConjugateGradientSolver(),
            _ => new BiconjugateGradientSolver(),
        };

        Solution solution = new LinearProblem(new Ring(50), Mode).Solve(0, 1, Tight with { LinearSolver = solver });

        solution.ComponentAt(0, 1).Should().BeApproximately(Math.Exp(-50 * Rate), 1e-6);
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void The_default_factors_it_only_if_it_shows_its_entries(bool showsEntries)
    {
        Solution solution = new LinearProblem(new Ring(50) { ShowsEntries = showsEntries }, Mode).Solve(0, 1);

        solution.ComponentAt(0, 1).Should().BeApproximately(Math.Exp(-50 * Rate), 1e-3);
        (solution.Statistics.LinearIterations == 0).Should().Be(showsEntries);
    }

    [Fact]
    public void Incomplete_factors_precondition_it()
    {
        // An open chain is tridiagonal, so its factors have no fill and the incomplete ones are exact.
        var chain = new Listed(3, [(0, 0, 2), (0, 1, -1), (1, 0, -1), (1, 1, 2), (1, 2, -1), (2, 1, -1), (2, 2, 2)])
        {
            ClaimsSymmetry = true,
        };
        var identity = new DiagonalOperator([1, 1, 1]);
        using ShiftedSolver solver = new ConjugateGradientSolver().Create(identity, chain, new InnerProduct());
        double[] solution = new double[3];

        solver.Prepare(1, identity, chain);
        LinearSolveResult result = solver.Solve([1, 2, 7], new LinearSolveGoal { RelativeError = 1e-10 }, solution);

        result.Should().Be(new LinearSolveResult(Converged: true, Iterations: 1));
        solution.Should().Equal([1, 2, 3], (actual, expected) => Math.Abs(actual - expected) < 1e-12);
    }

    [Theory]
    [InlineData(1.49, 1)]
    [InlineData(1.51, 2)]
    public void Gershgorins_bound_adds_up_repeated_entries_first(double rate, int solves)
    {
        // The row is 4 · rate, written as 5 − 1. One sub-step serves while hρ/2 ≤ 1/δ = 3.
        var matrix = new Listed(1, [(0, 0, 5 * rate), (0, 0, -rate)]);
        var options = new SolverOptions
        {
            Scheme = new ZolotarevCrankNicolson(0.5) { SpectralRadius = SpectralRadius.Gershgorin },
            Controller = new FixedStepController(1),
        };

        new LinearProblem(matrix, [1]).Solve(0, 1, options).Statistics.LinearSolves.Should().Be(solves);
    }

    [Fact]
    public void A_sum_with_it_is_assembled_and_factored()
    {
        var decay = new DiagonalOperator([.. Mode.Select(_ => 0.5)]);
        TimeOperator stiffness = TimeOperator.Scaled(t => 2 * t, new Ring(50)) + decay;

        Solution solution = new LinearProblem(stiffness, Mode).Solve(0, 1, Tight);

        solution.ComponentAt(0, 1).Should().BeApproximately(Math.Exp((-50 * Rate) - 0.5), 1e-6);
        solution.Statistics.LinearIterations.Should().Be(0);
    }

    [Fact]
    public void A_zero_row_of_its_mass_is_algebraic()
    {
        // x′ + x = 0 and y = x.
        var stiffness = new Listed(2, [(0, 0, 1), (1, 0, -1), (1, 1, 1)]);
        var problem = new LinearProblem(stiffness, [1, 7]) { Mass = new Listed(2, [(0, 0, 1)]) };

        Solution solution = problem.Solve(0, 1, Tight);

        solution.ComponentAt(1, 0).Should().BeApproximately(1, 1e-9);
        solution.ComponentAt(1, 1).Should().BeApproximately(1 / Math.E, 1e-6);
    }

    [Theory]
    [InlineData(true, false)]
    [InlineData(true, true)]
    [InlineData(false, false)]
    [InlineData(false, true)]
    public void Its_preferred_solver_is_used_unless_the_options_name_one(bool showsEntries, bool isScaled)
    {
        var preferred = new CountingSolver();
        var ring = new Ring(50) { ShowsEntries = showsEntries, Preferred = preferred };
        var problem = new LinearProblem(isScaled ? TimeOperator.Scaled(t => 2 * t, ring) : ring, Mode);

        problem.Solve(0, 1, Tight with { LinearSolver = new ConjugateGradientSolver() });
        preferred.Uses.Should().Be(0);

        problem.Solve(0, 1, Tight).ComponentAt(0, 1).Should().BeApproximately(Math.Exp(-50 * Rate), 1e-6);
        preferred.Uses.Should().BePositive();
    }

    [Fact]
    public void Unchanged_entries_keep_the_factors()
    {
        var stiffness = TimeOperator.General(Nodes, t => new Ring(t < 0.55 ? 10 : 20));
        var options = new SolverOptions { Scheme = new BackwardEuler(), Controller = new FixedStepController(0.125) };

        Solution solution = new LinearProblem(stiffness, Mode).Solve(0, 1, options);

        double expected = Math.Pow((1 + (1.25 * Rate)) * (1 + (2.5 * Rate)), -4);
        solution.ComponentAt(0, 1).Should().BeApproximately(expected, 1e-12);
        solution.Statistics.Factorizations.Should().Be(2);
    }

    [Theory]
    [InlineData(2, 0, 1, "*Listed.WriteEntries gave 1 for entry (2, 0), but rows and columns must be from 0 to 1*")]
    [InlineData(0, -1, 1, "*entry (0, -1), but rows and columns must be from 0 to 1*")]
    [InlineData(1, 0, double.NaN, "*gave NaN for entry (1, 0), but entries must be finite*")]
    [InlineData(1, 1, double.PositiveInfinity, "*for entry (1, 1), but entries must be finite*")]
    public void A_bad_entry_is_named_wherever_entries_are_read(int row, int column, double value, string message)
    {
        var bad = new Listed(2, [(0, 0, 1), (1, 1, 1)]) { Extra = _ => [(row, column, value)] };
        var free = new MatrixFreeOperator(2, (x, y) => x.CopyTo(y), diagonal: [1, 1]);
        var gershgorin = new ZolotarevCrankNicolson { SpectralRadius = SpectralRadius.Gershgorin };
        Action[] uses =
        [
            () => new SparseSum().Form([1], [bad]),
            () => new LinearProblem(bad, [1, 1]).Solve(0, 1),
            () => new LinearProblem(TimeOperator.Scaled(t => t, bad), [1, 1]).Solve(0, 1),
            () => new LinearProblem(bad, [1, 1]) { Mass = free }.Solve(0, 1),
            () => new LinearProblem(bad, [1, 1]).Solve(0, 1, new SolverOptions { Scheme = gershgorin }),
        ];

        uses.Should().AllSatisfy(use => use.Should().Throw<Exception>().WithMessage(message));
    }

    [Fact]
    public void One_triangle_of_a_symmetric_matrix_is_refused()
    {
        var lower = new Listed(2, [(0, 0, 2), (1, 0, -1), (1, 1, 2)]) { ClaimsSymmetry = true };

        new SparseSum()
            .Invoking(sum => sum.Form([1], [lower]))
            .Should()
            .Throw<ArgumentException>()
            .WithMessage("Listed is declared symmetric, but entry (1, 0) differs from entry (0, 1)*");
    }

    [Fact]
    public void A_false_claim_of_symmetry_is_refused_before_the_first_step()
    {
        var skew = new Listed(2, [(0, 0, 2), (0, 1, -2), (1, 0, -1), (1, 1, 2)]) { ClaimsSymmetry = true };
        var options = new SolverOptions { LinearSolver = new ConjugateGradientSolver() };

        new LinearProblem(skew, [1, 1])
            .Invoking(problem => new Stepper(problem, 0, 1, options))
            .Should()
            .Throw<ArgumentException>()
            .WithMessage("*is declared symmetric*");
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    public void Entries_that_change_between_calls_are_refused(int steadyCalls)
    {
        var fickle = new Listed(2, [(0, 0, 1)]) { Extra = call => call > steadyCalls ? [(0, 1, 1)] : [] };

        new SparseSum()
            .Invoking(sum => sum.Form([1], [fickle]))
            .Should()
            .Throw<ArgumentException>()
            .WithMessage("*the same entries in every call*");
    }

    [Fact]
    public void The_librarys_operators_show_their_entries_to_a_users_sink()
    {
        var sink = new DenseSink(2);

        new TridiagonalOperator([1], [2, 3], [4]).WriteEntries(sink);
        new DiagonalOperator([10, 20]).WriteEntries(sink);
        new SparseOperator([0, 1, 1], [1], [100]).WriteEntries(sink);

        sink.Entries.Should().Equal(12, 104, 1, 23);
    }

    /// <summary>Equal conductances around a ring, written link by link.</summary>
    private sealed class Ring(double conductance) : LinearOperator(Nodes)
    {
        public bool ShowsEntries { get; init; } = true;

        public LinearSolver Preferred { get; init; }

        public override bool IsSymmetric => true;

        public override bool HasEntries => ShowsEntries;

        public override LinearSolver PreferredSolver => Preferred;

        private double Conductance => conductance;

        public override void Apply(ReadOnlySpan<double> x, Span<double> result)
        {
            for (int i = 0; i < Size; i++)
            {
                result[i] = conductance * ((2 * x[i]) - x[(i + 1) % Size] - x[(i + Size - 1) % Size]);
            }
        }

        public override void WriteEntries(IEntrySink sink)
        {
            for (int i = 0; i < Size; i++)
            {
                int next = (i + 1) % Size;
                sink.Add(i, i, conductance);
                sink.Add(next, next, conductance);
                sink.Add(i, next, -conductance);
                sink.Add(next, i, -conductance);
            }
        }

        public override bool HasSameEntries(LinearOperator other) =>
            other is Ring ring && ring.Conductance == conductance;
    }

    private sealed class Listed(int size, (int Row, int Column, double Value)[] entries) : LinearOperator(size)
    {
        private int _calls;

        public bool ClaimsSymmetry { get; init; }

        /// <summary>Entries that are written but not applied, by the number of the call.</summary>
        public Func<int, (int, int, double)[]> Extra { get; init; } = _ => [];

        public override bool IsSymmetric => ClaimsSymmetry;

        public override bool HasEntries => true;

        public override void Apply(ReadOnlySpan<double> x, Span<double> result)
        {
            result.Clear();
            foreach ((int row, int column, double value) in entries)
            {
                result[row] += value * x[column];
            }
        }

        public override void WriteEntries(IEntrySink sink)
        {
            _calls++;
            foreach ((int row, int column, double value) in entries.Concat(Extra(_calls)))
            {
                sink.Add(row, column, value);
            }
        }
    }

    private sealed class CountingSolver : LinearSolver
    {
        public int Uses { get; private set; }

        public override ShiftedSolver Create(LinearOperator mass, LinearOperator stiffness, InnerProduct innerProduct)
        {
            Uses++;
            return new ConjugateGradientSolver().Create(mass, stiffness, innerProduct);
        }
    }

    private sealed class DenseSink(int size) : IEntrySink
    {
        public double[] Entries { get; } = new double[size * size];

        public void Add(int row, int column, double value) => Entries[(row * size) + column] += value;
    }
}
