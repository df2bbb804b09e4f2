using AdaptiveTimeStepping;

var rod = new Diffusion1D(Grid1D.Uniform(0, 1, cells: 100))
{
    Left = Boundary.Dirichlet(0),
    Right = Boundary.Dirichlet(0),
    Initial = x => Math.Sin(Math.PI * x),
};
Solution1D solution = rod.Solve(
    0,
    0.3,
    new SolverOptions { Scheme = new DiscontinuousGalerkin(1), Controller = new LimitedChange(0.02) }
);
Console.WriteLine(
    $"{solution.Statistics.AcceptedSteps} steps give {solution.ValueAt(0.5, 0.3):F4}; the exact value is {Math.Exp(-0.3 * Math.PI * Math.PI):F4}."
);

/// <summary>Lets no step change the solution by more than a set amount.</summary>
internal sealed class LimitedChange(double limit) : StepController
{
    public override ControllerRun Start(ProblemRun problem, Scheme scheme, SchemeRun attempts) =>
        new Run(problem, limit);

    private sealed class Run(ProblemRun problem, double limit) : ControllerRun
    {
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
            _size = step.Size * Math.Min(2, 0.9 * limit / change);
            return change <= limit;
        }
    }
}
