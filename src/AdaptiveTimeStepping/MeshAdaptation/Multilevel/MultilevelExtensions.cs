using static System.FormattableString;

namespace AdaptiveTimeStepping;

/// <summary>Solves an equation to one tolerance for the whole error, by Bornemann's method: time first, then space.</summary>
public static class MultilevelExtensions
{
    private const int MostPasses = 8;

    /// <summary>
    /// Chooses the steps and the meshes so that the error against the solution of the differential equation, √(∫ e² xᵐ dx), is within the
    /// tolerance at every time. The equation's grid is the coarsest mesh, and its nodes are kept. Linear finite elements are used whatever
    /// <see cref="Diffusion1D.Discretization"/> says.
    /// </summary>
    /// <param name="equation">What to solve.</param>
    /// <param name="start">The time of the initial data.</param>
    /// <param name="end">The time to reach.</param>
    /// <param name="tolerance">The absolute bound on the error.</param>
    /// <param name="options">Limits, output times and breakpoints.</param>
    /// <exception cref="ArgumentException">The input is invalid.</exception>
    /// <exception cref="SolverException">The run could not finish, for instance within <see cref="AdaptiveOptions.NodeLimit"/>.</exception>
    public static AdaptiveSolution1D SolveAdaptive(
        this Diffusion1D equation,
        double start,
        double end,
        double tolerance,
        AdaptiveOptions? options = null
    )
    {
        Require.Positive(tolerance);
        options ??= new AdaptiveOptions();
        _ = new Timeline(start, end, [], options.Shared);

        equation = WithoutSlivers(Require.NotNull(equation));

        // Checked on a finer mesh, since one cell between two fixed values has no unknown.
        _ = new UniformMesh(equation, level: 2);
        options = options with
        {
            Breakpoints =
            [
                .. (options.Breakpoints ?? []).Concat(DataJumps.Find(equation, start, end)).Distinct().Order(),
            ],
            Progress = options.Progress is { } progress ? new ForwardProgress(progress) : null,
        };

        string scheme = LevelSystem.HasConstantMatrices(equation) ? nameof(Laguerre) : "Alexander";
        double spaceScale = 1,
            timeScale = 1;
        Action<AdaptiveRecorder>? forecast = costly =>
            NodeForecast.Check(costly, tolerance, (loose, small) => equation.SolveAdaptive(start, end, loose, small));
        for (int pass = 1; ; pass++)
        {
            var recorder = new AdaptiveRecorder(equation, start, end, options, scheme, "Multilevel")
            {
                Forecast = forecast,
            };
            var run = new MultilevelRun(recorder, tolerance, spaceScale, timeScale);
            AdaptiveSolution1D solution = recorder.Run(run.Run);
            if (run.SpaceExcess <= 1 && run.TimeExcess <= 1)
            {
                return solution;
            }

            if (pass == MostPasses)
            {
                return recorder.Run(() =>
                    throw new StepFailureException(
                        FailureCause.StepLimit,
                        Invariant(
                            $"After {MostPasses} passes the estimate of the global error is still {Math.Max(run.SpaceExcess, run.TimeExcess):0.0} times what the tolerance allows."
                        )
                    )
                );
            }

            (spaceScale, timeScale, forecast) = (
                spaceScale * Tightening(run.SpaceExcess),
                timeScale * Tightening(run.TimeExcess),
                recorder.Forecast
            );
        }
    }

    /// <summary>Nodes that only rounding sets apart become one, since the cell between them cannot be halved.</summary>
    private static Diffusion1D WithoutSlivers(Diffusion1D equation)
    {
        double[] nodes = equation.Grid.Points;
        bool IsSliver(int cell) => nodes[cell + 1] - nodes[cell] < 4 * Timeline.Rounding(nodes[cell]);
        double[] kept =
        [
            .. nodes.Where(
                (_, i) =>
                    i == 0 || i == nodes.Length - 1 || !(IsSliver(i - 1) || (i == nodes.Length - 2 && IsSliver(i)))
            ),
        ];
        return kept.Length == nodes.Length ? equation : equation with { Grid = Grid1D.FromNodes(kept) };
    }

    private static double Tightening(double excess) => excess <= 0.8 ? 1 : Math.Max(0.6 / excess, 0.01);

    /// <summary>Keeps a second pass quiet until it has come as far as the first.</summary>
    private sealed class ForwardProgress(IProgress<SolverProgress> target) : IProgress<SolverProgress>
    {
        private double _furthest = double.NegativeInfinity;

        public void Report(SolverProgress value)
        {
            if (value.Time >= _furthest)
            {
                _furthest = value.Time;
                target.Report(value);
            }
        }
    }
}
