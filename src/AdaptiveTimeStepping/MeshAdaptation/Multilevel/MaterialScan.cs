namespace AdaptiveTimeStepping;

/// <summary>Adds to the user's grid the nodes without which quadrature would miss something of c, k, v or r. No later mesh drops them.</summary>
internal static class MaterialScan
{
    // Shares of the domain: a jump this near to a node is on it, and no cell is halved below the spacing of the lattice.
    private const double Near = 1e-10;
    private const double Narrowest = 1.0 / 2048;

    // The share of a coefficient's whole integral that one cell may miss. The two levels of the mesh watch the rest.
    private const double CellShare = 1e-7;

    public static TreeMesh Coarsest(Diffusion1D equation, double start, double end)
    {
        List<double> nodes = [.. Mesh1D.For(equation).Nodes];
        double length = nodes[^1] - nodes[0];
        Func<double, double>[] profiles = [.. Profiles(equation, Segment.Inside(start, start, end))];
        foreach (double jump in profiles.SelectMany(profile => DataJumps.Of(profile, nodes[0], nodes[^1])))
        {
            int index = ~nodes.BinarySearch(jump);
            if (
                index > 0
                && index < nodes.Count
                && Math.Min(jump - nodes[index - 1], nodes[index] - jump)
                    > Math.Max(Near * length, 64 * VectorMath.Epsilon * Math.Abs(jump))
            )
            {
                nodes.Insert(index, jump);
            }
        }

        TreeMesh mesh = TreeMesh.Coarsest([.. nodes], equation.Geometry);
        foreach (Func<double, double> profile in profiles)
        {
            double allowance =
                CellShare
                * Enumerable.Range(0, mesh.Cells).Sum(cell => CellQuadrature.Compare(profile, mesh, cell).Size);
            for (TreeMesh? seen = null; mesh != seen; )
            {
                seen = mesh;
                mesh = seen.Refine(cell =>
                    seen.Width(cell) > Narrowest * length
                    && CellQuadrature.Compare(profile, seen, cell).Missed > allowance
                );
            }
        }

        return TreeMesh.Coarsest(mesh.Nodes, equation.Geometry);
    }

    private static IEnumerable<Func<double, double>> Profiles(Diffusion1D equation, Segment span)
    {
        foreach (
            Coefficient coefficient in new[]
            {
                equation.Capacity,
                equation.Conductivity,
                equation.Velocity,
                equation.Reaction,
            }
        )
        {
            foreach (
                Func<double, double> profile in coefficient
                    .Terms.Select(term => term.Space)
                    .OfType<Func<double, double>>()
            )
            {
                yield return profile;
            }

            if (coefficient.Remainder is { } function)
            {
                yield return x => function(x, span.First);
                yield return x => function(x, span.DataTime(LaguerreSourceRule.CheckFraction * span.Length));
                yield return x => function(x, span.DataTime(span.Length));
            }
        }
    }
}
