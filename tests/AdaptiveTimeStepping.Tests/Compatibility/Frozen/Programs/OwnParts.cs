// FROZEN: written against release 0.1.0. Never edit it to suit the library: if it fails, mend the library.
using static System.Math;

// u′ + A u = 0 with A = diag(1, 2), solved with parts that are written outside the library.
var counting = new CountingProduct();
var problem = new LinearProblem(new Rates(2), [1, 1]) { InnerProduct = counting };

// A step of the midpoint rule multiplies by (1 − τλ/2) / (1 + τλ/2).
var tenths = new SolverOptions
{
    Scheme = new Midpoint(),
    Controller = new Tenths(),
    LinearSolver = new Division(),
};
Solution solution = problem.Solve(0, 1, tenths);
Expect.Near(solution.ComponentAt(1, 1), Pow(0.9 / 1.1, 10), 1e-9);
Expect.That(solution.Statistics is { Scheme: "midpoint rule", Controller: "Tenths", RejectedSteps: 1 });

// Each also works with the library's own parts.
SolverOptions[] mixtures =
[
    new(),
    new() { Scheme = new Midpoint() },
    new()
    {
        Scheme = new EstimatedEuler(),
        RelativeTolerance = 1e-7,
        AbsoluteTolerance = 1e-7,
    },
    new() { Controller = new Tenths() },
    new() { LinearSolver = new Division() },
    new() { Scheme = new Bdf(), LinearSolver = new Division() },
    new() { LinearSolver = new ConjugateGradientSolver { Preconditioner = new Division() } },
];
foreach (SolverOptions options in mixtures)
{
    Solution mixed = problem.Solve(0, 1, options);
    Expect.Near(mixed.ComponentAt(0, 1), Exp(-1), 1e-3);
    Expect.Near(mixed.ComponentAt(1, 0.55), Exp(-1.1), 1e-3);
}

Expect.That(counting.Sums > 0);
Expect.Near(counting.Norm([3, 4]), 5, 1e-12);

SparseOperator sum = new SparseSum().Form([2, 1], [new DiagonalOperator([1, 2]), new DiagonalOperator([3, 3])]);
Expect.That(sum.Values.SequenceEqual([5.0, 7.0]) && !SparseSum.Handles(new Rates(2)));

internal sealed class Rates(int size) : LinearOperator(size)
{
    public override bool IsSymmetric => true;

    public override void Apply(ReadOnlySpan<double> x, Span<double> result)
    {
        for (int i = 0; i < Size; i++)
        {
            result[i] = (i + 1) * x[i];
        }
    }
}

internal sealed class CountingProduct : InnerProduct
{
    public int Sums { get; private set; }

    public override void Sum(Span<double> values) => Sums++;

    public override void Max(Span<double> values) => base.Max(values);
}

/// <summary>Solves with diagonal matrices, whose entries it finds by applying them to ones.</summary>
internal sealed class Division : LinearSolver
{
    public override ShiftedSolver Create(LinearOperator mass, LinearOperator stiffness, InnerProduct innerProduct) =>
        new Divisors(mass.Size);

    private sealed class Divisors(int size) : ShiftedSolver
    {
        private readonly double[] _divisors = new double[size];

        public override bool Prepare(double shift, LinearOperator mass, LinearOperator stiffness)
        {
            double[] ones = [.. Enumerable.Repeat(1.0, size)];
            double[] masses = new double[size];
            mass.Apply(ones, masses);
            stiffness.Apply(ones, _divisors);
            for (int i = 0; i < size; i++)
            {
                _divisors[i] += shift * masses[i];
            }

            return !_divisors.Contains(0);
        }

        public override LinearSolveResult Solve(ReadOnlySpan<double> right, in LinearSolveGoal goal, Span<double> x)
        {
            for (int i = 0; i < size; i++)
            {
                x[i] = right[i] / _divisors[i];
            }

            return LinearSolveResult.Direct;
        }

        protected override void Dispose(bool disposing) => base.Dispose(disposing);
    }
}

/// <summary>The least that a scheme needs: an order and an attempt.</summary>
internal sealed class Midpoint : Scheme
{
    public override string Name => "midpoint rule";

    public override int Order => 2;

    public override SchemeRun Start(ProblemRun problem) => new Run(problem);

    private sealed class Run(ProblemRun problem) : SchemeRun
    {
        private readonly double[] _right = new double[problem.Size];

        public override void Attempt(in TimeStep step, ReadOnlySpan<double> state, Span<double> next)
        {
            double middle = step.At(0.5);
            double shift = 2 / step.Size;
            problem.Mass(middle).Apply(state, _right);
            for (int i = 0; i < state.Length; i++)
            {
                _right[i] *= shift;
            }

            problem.AddSource(middle, 1, _right);
            problem.Solve(middle, shift, _right, next);
            for (int i = 0; i < state.Length; i++)
            {
                next[i] = (2 * next[i]) - state[i];
            }
        }
    }
}

/// <summary>Backward Euler with every hook. It estimates its error by half its distance from forward Euler.</summary>
internal sealed class EstimatedEuler : Scheme
{
    public override int Order => 1;

    public override int MinOrder => 1;

    public override bool HasErrorEstimate => true;

    public override bool IsLStable => true;

    public override bool IsOneStep => true;

    public override SchemeRun Start(ProblemRun problem) => new Run(problem);

    private sealed class Run(ProblemRun problem) : SchemeRun
    {
        private readonly double[] _right = new double[problem.Size];
        private readonly double[] _error = new double[problem.Size];

        public override int InterpolantDegree => 1;

        public override void Restart(ReadOnlySpan<double> state) => problem.Reserve(times: 2, factorizations: 1);

        public override void Attempt(in TimeStep step, ReadOnlySpan<double> state, Span<double> next)
        {
            var (start, end, size, _) = step;
            problem.Derivative(start, state, _error);
            problem.Mass(end).Apply(state, _right);
            for (int i = 0; i < state.Length; i++)
            {
                _right[i] /= size;
            }

            problem.AddSource(time: end, weight: 1, result: _right);
            problem.SolveForState(end, shift: 1 / size, rightHandSide: _right, guess: state, solution: next);
            for (int i = 0; i < state.Length; i++)
            {
                _error[i] = (next[i] - state[i] - (size * _error[i])) / 2;
            }
        }

        public override double EstimateError() => problem.Norm.Of(_error);

        public override double EstimateError(int order) => EstimateError();

        public override void Accept() => base.Accept();

        public override void Interpolate(
            double fraction,
            ReadOnlySpan<double> state,
            ReadOnlySpan<double> next,
            Span<double> result
        ) => base.Interpolate(fraction, state, next, result);
    }
}

/// <summary>Rejects its first attempt, which covers the whole span, and then takes ten equal steps.</summary>
internal sealed class Tenths : StepController
{
    public override Scheme Pair(Scheme scheme) => scheme;

    public override ControllerRun Start(ProblemRun problem, Scheme scheme, SchemeRun attempts) => new Run(problem);

    private sealed class Run(ProblemRun problem) : ControllerRun
    {
        private double _size;

        public override void Restart(ReadOnlySpan<double> state) => _size = problem.Duration;

        public override StepProposal Propose(double time, double remaining, ReadOnlySpan<double> state) =>
            new(Size: _size, Order: null);

        public override bool Judge(in TimeStep step, ReadOnlySpan<double> state, ReadOnlySpan<double> next)
        {
            _size = problem.Duration / 10;
            return step.Size < 2 * _size;
        }
    }
}
