// FROZEN: written against release 0.1.0. Never edit it to suit the library: if it fails, mend the library.
using static System.Math;

// u = exp(−t) passes 1/2 at ln 2. Put back to 1 each time, it does so at every multiple of ln 2.
var decaying = new LinearProblem(new DiagonalOperator([1]), [1]);
SolverEvent half = new((t, u) => u[0] - 0.5) { Name = "half", Direction = EventDirection.Falling };
Solution stopped = decaying.Solve(0, 3, new() { Events = [half with { Stops = true }] });
var (which, when, direction) = stopped.Events.Single();
Expect.That(stopped.StopReason == StopReason.Event && which.Name == "half" && direction == EventDirection.Falling);
Expect.Near(when, Log(2), 1e-4);
Solution refilled = decaying.Solve(0, 3, new() { Events = [half with { Change = (t, u) => u[0] = 1 }] });
Expect.Near(refilled.Events[^1].Time, 4 * Log(2), 1e-3);

Dose[] doses = [new(1, [2]), new(time: 2, change: u => u[0] *= 3), new Dose(2.5, amount: new double[] { 1 })];
double dosed = (3 * (Exp(-3) + (2 * Exp(-2)))) + Exp(-0.5);
Expect.Near(decaying.Solve(0, 3, new() { Doses = doses }).ComponentAt(0, 3), dosed, 1e-4);

// A closed rod keeps the 1 that a short pulse brings, and the 1 of a dose.
var rod = new Diffusion1D(Grid1D.Uniform(0, 1, 20))
{
    Source = Coefficient.OfTime(TimeSeries.Held([0, 0.5, 0.501], [0, 1000, 0])),
};
List<double> streamed = [];
var progress = new LastProgress();
var streaming = new SolverOptions
{
    Doses = [rod.Dose(time: 0.8, amount: x => 2 * x)],
    OutputTimes = [0.25, 0.75, 10],
    Outputs = rod.Probes(0, 0.5),
    OnOutput = (t, probes) => streamed.Add(probes[1]),
    Progress = progress,
};
rod.Solve(0, 10, streaming);
Expect.That(streamed.Count == 3 && progress.Fraction == 1);
Expect.Near(streamed[1], 1, 1e-4);
Expect.Near(streamed[2], 2, 1e-4);

var filling = new Diffusion1D(rod.Grid) { Left = Boundary.Dirichlet(1) };
Solution1D steady = filling.Solve(0, 1e6, new() { StopAtSteadyState = true });
Expect.That(steady.StopReason == StopReason.SteadyState);
Expect.Near(steady.ValueAt(1, steady.End), 1, 1e-4);

// An input that is switched from outside.
double power = 1;
var heated = new Diffusion1D(rod.Grid) { Left = Boundary.Flux(t => power) };
using (Stepper1D stepper = heated.CreateStepper(0, 2, null))
{
    stepper.AdvanceTo(time: 1);
    power = 3;
    stepper.Restart();
    while (stepper.Step()) { }

    Expect.That(stepper.IsFinished && stepper.Time == 2);
    Expect.Near(stepper.Content(), 4, 1e-4);
    Expect.Near(stepper.BoundaryFlux(Side.Left), 3, 1e-4);
}

using (Stepper stepper = new(decaying, 0, 2, new()))
{
    stepper.AdvanceTo(1);
    stepper.SetState([5]);
    stepper.Step();
    Span<double> between = stackalloc double[1];
    double middle = (1 + stepper.Time) / 2;
    stepper.Interpolate(middle, between);
    Expect.Near(between[0], 5 * Exp(1 - middle), 1e-4);
    Expect.Near(stepper.State[0], 5 * Exp(1 - stepper.Time), 1e-4);
}

// Backward Euler divides by 1 + τ in each step.
SolverOptions quarters = new() { Scheme = new BackwardEuler(), Controller = new FixedStepController(0.25) };
Solution logged = decaying.Solve(0, 1, quarters with { KeepLog = true });
Expect.Near(logged.StateAt(1)[0], Pow(1.25, -4), 1e-12);
Expect.That(logged.Statistics is { AcceptedSteps: 4, RejectedSteps: 0, Scheme: "BackwardEuler" });
Expect.That(logged.Log[^1] is { Step: 4, StepSize: 0.25, Outcome: StepOutcome.Accepted });

var failure = Expect.Throws<SolverException>(() => decaying.Solve(0, 1, quarters with { StepLimit = 2 }));
Expect.That(failure.Cause == FailureCause.StepLimit);
var canceled = new SolverOptions { CancellationToken = new CancellationToken(canceled: true) };
Expect.That(Expect.Throws<SolverCanceledException>(() => rod.Solve(0, 1, canceled)).PartialSolution is Solution1D);

internal sealed class LastProgress : IProgress<SolverProgress>
{
    public double Fraction { get; private set; }

    public void Report(SolverProgress value) => (_, Fraction, _) = value;
}
