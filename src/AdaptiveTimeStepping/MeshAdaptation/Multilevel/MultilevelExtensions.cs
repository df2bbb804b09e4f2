namespace AdaptiveTimeStepping;

/// <summary>
/// Solves an equation to one tolerance for the whole error, by Bornemann's method: time first, then space.
/// </summary>
public static class MultilevelExtensions
{
    // A cell narrower than this many roundings of its position cannot be halved.
    private const double SliverRoundings = 4;

    /// <summary>
    /// Chooses the steps and the meshes so that the error against the solution of the differential equation, √(∫ e² xᵐ
    /// dx), is within the tolerance at every time. The equation's grid is the coarsest mesh, and its nodes are kept.
    /// Linear finite elements are used whatever <see cref="Diffusion1D.Discretization"/> says.
    /// </summary>
    /// <param name="equation">What to solve.</param>
    /// <param name="start">The time of the initial data.</param>
    /// <param name="end">The time to reach.</param>
    /// <param name="tolerance">The absolute bound on the error.</param>
    /// <param name="options">Output times, events, doses and limits.</param>
    /// <exception cref="ArgumentException">The input is invalid.</exception>
    /// <exception cref="SolverException">
    /// The run could not finish, for instance within <see cref="AdaptiveOptions.NodeLimit"/>.
    /// </exception>
    public static AdaptiveSolution1D SolveAdaptive(
        this Diffusion1D equation,
        double start,
        double end,
        double tolerance,
        AdaptiveOptions? options = null
    )
    {
        Require.Positive(tolerance);
        Require.NotNull(equation).RequireAdaptable(nameof(SolveAdaptive));
        equation = WithoutSlivers(equation);
        options ??= new AdaptiveOptions();
        return new AdaptiveProblem(equation, start, end, tolerance, options, MultilevelPasses.Solve).Solve();
    }

    /// <summary>Nodes that only rounding sets apart become one. The two ends always stay.</summary>
    private static Diffusion1D WithoutSlivers(Diffusion1D equation)
    {
        double[] nodes = equation.Grid.Points;
        int last = nodes.Length - 1;
        double[] kept = [.. nodes.Where((_, node) => node == 0 || node == last || !IsRedundant(node))];
        return kept.Length == nodes.Length ? equation : equation with { Grid = Grid1D.FromNodes(kept) };

        bool IsRedundant(int node) => IsSliver(node - 1) || (node == last - 1 && IsSliver(node));

        bool IsSliver(int cell) => nodes[cell + 1] - nodes[cell] < SliverRoundings * Timeline.Rounding(nodes[cell]);
    }
}
