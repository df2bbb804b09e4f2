using AdaptiveTimeStepping;

// Cools a rod with a step controller of our own.
const double End = 0.3;
var rod = new Diffusion1D(Grid1D.Uniform(0, 1, cells: 100))
{
    Left = Boundary.Dirichlet(0),
    Right = Boundary.Dirichlet(0),
    Initial = x => Math.Sin(Math.PI * x),
};
var options = new SolverOptions { Scheme = new DiscontinuousGalerkin(1), Controller = new LimitedChange(0.02) };
Solution1D solution = rod.Solve(0, End, options);

int steps = solution.Statistics.AcceptedSteps;
double middle = solution.ValueAt(x: 0.5, t: End);
double exact = Math.Exp(-End * Math.PI * Math.PI);
Console.WriteLine($"{steps} steps give {middle:F4}; the exact value is {exact:F4}.");

/// <summary>Lets no step change the solution by more than a set amount.</summary>
internal sealed class LimitedChange(double limit) : StepController
{
    // A controller holds only settings. Whatever changes during a run belongs to the object that it returns here.
    public override ControllerRun Start(ProblemRun problem, Scheme scheme, SchemeRun attempts) =>
        new Run(problem, limit);

    private sealed class Run(ProblemRun problem, double limit) : ControllerRun
    {
        // Aiming a little below the limit makes rejections rare.
        private const double Safety = 0.9;
        private const double LargestGrowth = 2;

        private readonly double[] _change = new double[problem.Size];
        private double _size;

        public override void Restart(ReadOnlySpan<double> state) => _size = problem.Duration / 10;

        public override StepProposal Propose(double time, double remaining, ReadOnlySpan<double> state) => new(_size);

        public override bool Judge(in TimeStep step, ReadOnlySpan<double> state, ReadOnlySpan<double> next)
        {
            for (int i = 0; i < _change.Length; i++)
            {
                _change[i] = next[i] - state[i];
            }

            double change = problem.Problem.InnerProduct.Norm(_change);
            _size = step.Size * Math.Min(LargestGrowth, Safety * limit / change);
            return change <= limit;
        }
    }
}
