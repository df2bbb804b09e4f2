// FROZEN: written against release 0.1.0. Never edit it to suit the library: if it fails, mend the library.
using MathNet.Numerics;
using MathNet.Numerics.LinearAlgebra;
using static System.Math;

// (1, 1, 1) is an eigenvector of this matrix with the eigenvalue 1, so it decays as exp(−t).
Matrix<double> matrix = CreateMatrix.SparseOfArray(
    new double[,]
    {
        { 2, -1, 0 },
        { -1, 3, -1 },
        { 0, -1, 2 },
    }
);
Vector<double> ones = CreateVector.Dense([1.0, 1.0, 1.0]);
var sparse = new SparseOperator(rowStarts: [0, 2, 5, 7], [0, 1, 0, 1, 2, 1, 2], [2, -1, -1, 3, -1, -1, 2]);
var bands = new TridiagonalOperator(lower: [-1, -1], diagonal: [2, 3, 2], upper: [-1, -1]);
LinearProblem[] problems =
[
    new(matrix, ones),
    new(matrix.ToOperator(), [1, 1, 1]),
    new(stiffness: sparse, initial: new double[] { 1, 1, 1 }),
    new(sparse.Simplify(), ones.ToArray()),
    new(TimeOperator.Constant(bands), [1, 1, 1]),
    new(TimeOperator.Scaled(t => 2 * t, bands), [1, 1, 1]),
    new(TimeOperator.General(3, t => new DiagonalOperator([2 * t, 2 * t, 2 * t])), [1, 1, 1]),
    new(bands + TimeOperator.Scaled(weight: t => 1, matrix: sparse), [1, 1, 1])
    {
        Mass = new DiagonalOperator([2, 2, 2]),
    },
    new(new MatrixFreeOperator(3, (x, product) => bands.Apply(x, product)), [1, 1, 1]),
    new(new MatrixFreeOperator(size: 3, apply: bands.Apply, isSymmetric: true, diagonal: [2, 3, 2]), [1, 1, 1]),
];
foreach (LinearProblem problem in problems)
{
    Expect.Near(problem.Solve(0, 1, null).ComponentAt(index: 1, t: 1), Exp(-1), 1e-4);
}

// From rest, the source 1 + t gives u = t.
RightHandSide[] sources =
[
    ones.ToSource(t => 1 + t),
    ones.ToSource() + ones.ToSource(TimeSeries.Linear([0, 1], [0, 1])),
    ones.ToSource(null) + RightHandSide.Scaled(t => t, [1, 1, 1]).AsBoundaryValues(),
    RightHandSide.Constant([1, 1, 1]) + RightHandSide.General(3, (t, f) => f.Fill(t)),
];
foreach (RightHandSide source in sources)
{
    var driven = new LinearProblem(bands, [0, 0, 0])
    {
        Source = source,
        Breakpoints = [0.5],
        InnerProduct = new(),
    };
    Expect.Near(Solver.Solve(driven, 0, 1, new()).StateAt(0.75)[2], 0.75, 1e-4);
}

var decaying = new LinearProblem(bands, [1, 1, 1]) { InnerProduct = new([0.25, 0.5, 0.25]) };
SolverOptions[] methods =
[
    new() { Scheme = new BackwardEuler(), Controller = new FixedStepController(step: 1e-3) },
    new() { Scheme = new CrankNicolson(), Controller = new StepDoublingController() },
    new() { Scheme = new Bdf(maxOrder: 3), Controller = new BdfController() },
    new() { Scheme = new DiscontinuousGalerkin(degree: 2), Controller = new ManualStepController([0.25, 0.5, 1]) },
    new() { Scheme = new GeneralizedAlpha(highFrequencyDamping: 0), Controller = new ManualStepController(t => 0.01) },
    new() { Scheme = new Laguerre(), Controller = new LaguerreController() },
    new() { Scheme = new RungeKuttaChebyshev() },
    new() { Scheme = new ZolotarevCrankNicolson { SpectralRadius = SpectralRadius.AtMost(4) } },
    new() { Scheme = new ZolotarevCrankNicolson(damping: 0.1) { SpectralRadius = SpectralRadius.AtMost(t => 4) } },
    new() { Controller = new ErikssonJohnsonController(tolerance: 1e-4) },
    new() { Controller = new ForwardBackwardController(tolerance: 1e-3, minStep: 1e-6, maxGrowth: 1.5) },
    new() { LinearSolver = new TridiagonalSolver(), ComponentAbsoluteTolerances = [1e-6, 1e-6, 1e-6] },
    new() { LinearSolver = new BandedSolver() },
    new() { LinearSolver = new SparseDirectSolver() },
    new()
    {
        LinearSolver = new ConjugateGradientSolver { ToleranceFactor = 0.01, MaxIterations = 50 },
    },
    new() { LinearSolver = new BiconjugateGradientSolver { Preconditioner = new TridiagonalSolver() } },
];
foreach (SolverOptions method in methods)
{
    Expect.Near(decaying.Solve(0, 1, method).StateAt(1)[0], Exp(-1), 1e-3);
}

Solution bounded = decaying.Solve(0, 1, new() { Controller = new ErikssonJohnsonController(1e-4) });
Expect.That(bounded.ErrorBounds()[^1].Bound >= Abs(bounded.ComponentAt(0, 1) - Exp(-1)));
Solution predicted = decaying.Solve(0, 1, new() { Controller = new ForwardBackwardController(0.1, 1e-3, 2) });
Expect.That(predicted.ForwardBackwardTerms()[^1] is { SourceChange: 0, SolutionChange: > 0 });

// Table 3.1 of Medovikov and Lebedev.
Expect.Near(ZolotarevSteps.Exact(count: 2, spectralBound: 1, ratio: 0.01).Total / 2, 44.9444, 1e-4);

// y′ = −y + 1 + 2 [t > 1] + exp(−t) for the sum y of the two states.
var a = CreateMatrix.DenseOfArray(
    new double[,]
    {
        { -2, 1 },
        { 1, -2 },
    }
);
var b = CreateMatrix.DenseOfArray(
    new double[,]
    {
        { 1, 0, 1 },
        { 0, 1, 0 },
    }
);
var c = CreateMatrix.Dense(1, 2, 1.0);
var model = new StateSpaceModel(stateMatrix: a, inputMatrix: b, outputMatrix: c, massMatrix: null)
{
    Inputs = [1, TimeSeries.Held([0, 1], [0, 2]), InputSignal.OfTime(t => Exp(-t))],
};
double sum = 3 - (2 * Exp(-1)) + Exp(-2);
Expect.Near(model.Solve(0, 2, new()).OutputsAt(2)[0], sum, 1e-4);
Expect.Near(model.ToProblem().Solve(0, 2, new() { Outputs = OutputMap.FromMatrix(c) }).OutputsAt(2)[0], sum, 1e-4);
Expect.Near(
    model.ToProblem().Solve(0, 2, new() { Outputs = OutputMap.Components(0, 1) }).OutputsAt(2).Sum(),
    sum,
    1e-4
);

using var stream = new MemoryStream();
MatrixMarket.WriteTo(stream, matrix, useSymmetry: false, asIntegers: true);
byte[] written = stream.ToArray();
Expect.That(MatrixMarket.ReadFrom(new MemoryStream(written), null).AlmostEqual(matrix, 1e-15));
Expect.Throws<FormatException>(() => MatrixMarket.ReadFrom(new MemoryStream(written), new() { MaxSize = 2 }));
