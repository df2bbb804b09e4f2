// FROZEN: written against release 0.1.0. Never edit it to suit the library: if it fails, mend the library.
using static System.Math;

// u = exp(−π²t) sin πx, through each way of passing options.
var rod = new Diffusion1D(Grid1D.Uniform(0, 1, 4))
{
    Left = Boundary.Dirichlet(0),
    Right = Boundary.Dirichlet(0),
    Initial = x => Sin(PI * x),
};
var options = new AdaptiveOptions
{
    OutputTimes = [0.05, 0.1],
    Breakpoints = [0.02],
    MaxStep = 0.05,
    NodeLimit = 10_000,
    StepLimit = 10_000,
    Progress = null,
    CancellationToken = CancellationToken.None,
};
Func<Diffusion1D, double, double, double, AdaptiveOptions?, AdaptiveSolution1D> asDelegate =
    MultilevelExtensions.SolveAdaptive;
AdaptiveSolution1D[] runs =
[
    rod.SolveAdaptive(0, 0.1, 1e-3),
    rod.SolveAdaptive(0, 0.1, 1e-3, null),
    rod.SolveAdaptive(0, 0.1, 1e-3, default),
    rod.SolveAdaptive(0, 0.1, 1e-3, new()),
    rod.SolveAdaptive(0, 0.1, 1e-3, new() { OutputTimes = [0.1] }),
    rod.SolveAdaptive(start: 0, end: 0.1, tolerance: 1e-3, options: options with { MaxStep = 0.02 }),
    MultilevelExtensions.SolveAdaptive(equation: rod, 0, 0.1, 1e-3, options: null),
    asDelegate(rod, 0, 0.1, 1e-3, options),
    rod.SolveErikssonJohnson(0, 0.1, 1e-3),
    rod.SolveErikssonJohnson(0, 0.1, 1e-3, null),
    rod.SolveErikssonJohnson(0, 0.1, 1e-3, default),
    rod.SolveErikssonJohnson(0, 0.1, 1e-3, new()),
    rod.SolveErikssonJohnson(start: 0, end: 0.1, tolerance: 1e-3, options: new() { OutputTimes = [0.1] }),
    ErikssonJohnsonExtensions.SolveErikssonJohnson(equation: rod, 0, 0.1, 1e-3, options),
];
foreach (AdaptiveSolution1D run in runs)
{
    // The tolerance bounds the L₂ norm, so it bounds the integral, and a point only roughly.
    Expect.Near(run.Integral(0.1), 2 / PI * Exp(-PI * PI * 0.1), 1e-3);
    Expect.Near(run.ValueAt(0.5, 0.1), Exp(-PI * PI * 0.1), 3e-3);
    AdaptiveStep last = run.Steps[^1];
    Expect.That(last.Time == 0.1 && last.StepSize > 0 && last.NodeCount > 5);
    Expect.That(run.NodesAt(0.1).Length == run.ValuesAt(0.1).Length);
}

var failure = Expect.Throws<SolverException>(() => rod.SolveAdaptive(0, 0.1, 1e-7, new() { NodeLimit = 100 }));
Expect.That(failure.Cause == FailureCause.NodeLimit && failure.ReachableAccuracy > 1e-7);
