using Case = (string Name, System.Func<AdaptiveTimeStepping.Solution> Solve);

namespace AdaptiveTimeStepping.Fingerprints;

/// <summary>
/// The runs: every route of the default method, and every scheme, controller, solver and kind of domain.
/// </summary>
internal static class Cases
{
    private const double End = 0.1;

    private static readonly SolverOptions Outputs = new() { OutputTimes = [0.01, 0.05, End] };
    private static readonly SolverOptions Loose = Outputs with { RelativeTolerance = 1e-4 };

    public static IEnumerable<Case> All() =>
        [.. Default(), .. Named(), .. Domains(), .. Matrices(), .. Steering(), .. Adaptive()];

    private static IEnumerable<Case> Default()
    {
        foreach ((string name, Diffusion1D line) in Equations.Lines(cells: 100))
        {
            yield return ($"default/{name}/dense", () => line.Solve(0, End));
            yield return ($"default/{name}/outputs", () => line.Solve(0, End, Outputs));
        }

        foreach ((string name, Diffusion1D line) in Equations.Lines(cells: 2400))
        {
            yield return ($"default/{name}/large", () => line.Solve(0, End, Outputs));
        }
    }

    private static IEnumerable<Case> Named()
    {
        var options = new SolverOptions { RelativeTolerance = 1e-4 };
        Scheme[] schemes =
        [
            new BackwardEuler(),
            new CrankNicolson(),
            new DiscontinuousGalerkin(1),
            new DiscontinuousGalerkin(2),
            new Bdf(),
            new Laguerre(),
            new ZolotarevCrankNicolson(),
            new GeneralizedAlpha(),
            new RungeKuttaChebyshev(),
        ];
        StepController[] controllers =
        [
            new ErikssonJohnsonController(1e-4),
            new ForwardBackwardController(0.1, 1e-6, 1.5),
            new ZolotarevController(0.004),
            new ManualStepController(t => 0.001 + (t / 10)),
        ];
        string[] names = ["box", "driven", "varying", "jump", "algebraic"];
        foreach ((string name, Diffusion1D line) in Equations.Lines(cells: 40).Where(line => names.Contains(line.Name)))
        {
            foreach (Scheme scheme in schemes)
            {
                SolverOptions free = options with { Scheme = scheme };
                SolverOptions even = free with { Controller = new FixedStepController(0.004) };
                yield return ($"scheme/{scheme}/{name}", () => line.Solve(0, End, free));
                yield return ($"scheme/{scheme}/{name}/fixed", () => line.Solve(0, End, even));
            }

            foreach (StepController controller in controllers)
            {
                SolverOptions controlled = options with { Controller = controller };
                yield return ($"controller/{controller}/{name}", () => line.Solve(0, End, controlled));
            }
        }
    }

    private static IEnumerable<Case> Domains()
    {
        foreach (Discretization kind in Enum.GetValues<Discretization>())
        {
            foreach ((string name, Diffusion1D line) in Equations.Lines(cells: 24))
            {
                yield return ($"line/{kind}/{name}", () => (line with { Discretization = kind }).Solve(0, End, Loose));
            }

            foreach ((string name, CoupledDiffusion1D fields) in Equations.Coupled(kind))
            {
                yield return ($"coupled/{kind}/{name}", () => fields.Solve(0, End, Outputs));
            }
        }

        foreach (int cells in (int[])[12, 48])
        {
            foreach ((string name, Diffusion2D plate) in Equations.Plates(cells))
            {
                yield return ($"plate/{cells}/{name}", () => plate.Solve(0, End, Loose));
            }
        }

        yield return ("cube/4", () => Equations.Cube(4).Solve(0, End));
        yield return ("cube/16", () => Equations.Cube(16).Solve(0, End, Outputs));
    }

    private static IEnumerable<Case> Matrices()
    {
        LinearSolver?[] solvers =
        [
            null,
            new BandedSolver(),
            new ConjugateGradientSolver(),
            new BiconjugateGradientSolver(),
        ];
        foreach ((int side, double skew) in ((int, double)[])[(10, 0), (10, 0.3), (70, 0), (40, 0.3)])
        {
            var problem = new LinearProblem(Equations.Laplacian(side, skew), [.. Enumerable.Repeat(1.0, side * side)]);
            foreach (
                LinearSolver? solver in solvers.Where(solver => skew == 0 || solver is not ConjugateGradientSolver)
            )
            {
                string name = $"matrix/{side}/{(skew == 0 ? "symmetric" : "skew")}/{solver?.GetType().Name}";
                SolverOptions options = Loose with { LinearSolver = solver };
                yield return (name, () => problem.Solve(0, End, options));
                yield return ($"{name}/bdf", () => problem.Solve(0, End, options with { Scheme = new Bdf() }));
            }
        }
    }

    private static IEnumerable<Case> Steering()
    {
        Diffusion1D box = Equations.Lines(cells: 100).First().Equation;
        foreach (Scheme? scheme in (Scheme?[])[null, new Bdf(), new DiscontinuousGalerkin(1)])
        {
            var options = new SolverOptions { Scheme = scheme };
            SolverEvent stop = box.Crossing(0.4, 0.4) with { Stops = true };
            SolverOptions dosed = options with { Doses = [box.Dose(0.03, x => x)], Events = [box.Crossing(0.8, 0.3)] };
            yield return ($"steering/{scheme}/stop", () => box.Solve(0, End, options with { Events = [stop] }));
            yield return ($"steering/{scheme}/dose", () => box.Solve(0, End, dosed));
            yield return ($"steering/{scheme}/steady", () =>
                box.Solve(0, 50, options with { StopAtSteadyState = true })
            );
            yield return ($"steering/{scheme}/continue", () => box.Solve(0, End, options).Continue(2 * End));
            yield return ($"steering/{scheme}/short", () => box.Solve(0, End, options with { MaxStep = 1e-4 }));
            yield return ($"steering/{scheme}/late", () => box.Solve(1e9, 1e9 + End, options));
        }
    }

    private static IEnumerable<Case> Adaptive()
    {
        foreach ((string name, Diffusion1D line) in Equations.Lines(cells: 4))
        {
            yield return ($"adaptive/multilevel/{name}", () => line.SolveAdaptive(0, End, 1e-2));
            yield return ($"adaptive/uniform/{name}", () => line.SolveErikssonJohnson(0, End, 2e-2));
        }
    }
}
