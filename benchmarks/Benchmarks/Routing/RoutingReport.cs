namespace AdaptiveTimeStepping.Benchmarks;

/// <summary>Whether a user gains by naming a scheme or a linear solver.</summary>
internal static class RoutingReport
{
    private static readonly LinearSolver[] Solvers =
    [
        new BandedSolver(),
        new SparseDirectSolver(),
        new ConjugateGradientSolver(),
        new BiconjugateGradientSolver(),
    ];

    private static readonly Scheme[] Schemes =
    [
        new Bdf(),
        new DiscontinuousGalerkin(1),
        new DiscontinuousGalerkin(2),
        new Laguerre(),
        new GeneralizedAlpha(),
        new CrankNicolson(),
        new RungeKuttaChebyshev(),
    ];

    /// <summary>Every scheme with the default solver, and every solver with the default method and with BDF.</summary>
    private static IEnumerable<(Scheme? Scheme, LinearSolver? Solver)> Rivals =>
        [
            .. Schemes.Select(scheme => (scheme, (LinearSolver?)null)),
            .. Solvers.Select(solver => ((Scheme?)null, solver)),
            .. Solvers.Select(solver => (new Bdf(), solver)),
        ];

    /// <param name="names">The problems to run; all if there are none.</param>
    public static void Run(string[] names)
    {
        Table.Header("Problem", "Unknowns", "Route", "Default, ms", "Fastest rival", "Default / rival");
        foreach (RoutingCase problem in RoutingCases.All.Where(problem => names is [] || names.Contains(problem.Name)))
        {
            var race = new Race(problem);
            (string rival, double seconds) = Rivals
                .Select(rival =>
                    (Name: NameOf(rival.Scheme, rival.Solver), Seconds: race.SecondsOf(rival.Scheme, rival.Solver))
                )
                .Where(result => double.IsFinite(result.Seconds))
                .DefaultIfEmpty((Name: "none near", Seconds: double.NaN))
                .MinBy(result => result.Seconds);
            Table.Row(
                problem.Name,
                $"{race.Size}",
                race.Route,
                $"{1000 * race.Default.Seconds:0.0#}",
                rival,
                double.IsNaN(seconds) ? "–" : $"{race.Default.Seconds / seconds:0.00}"
            );
        }
    }

    private static string NameOf(Scheme? scheme, LinearSolver? solver) =>
        string.Join(" with ", new[] { scheme?.Name, solver?.GetType().Name }.OfType<string>());
}
