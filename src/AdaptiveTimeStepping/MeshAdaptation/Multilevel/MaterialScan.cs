namespace AdaptiveTimeStepping;

/// <summary>
/// Adds to the user's grid the nodes without which quadrature would miss something of M or A. No later mesh drops them.
/// </summary>
internal static class MaterialScan
{
    // A jump is on a node if it is within this share of the domain, or within this share of its own position.
    private const double Near = 1e-10;
    private const double NearInRounding = 64 * VectorMath.Epsilon;

    // No cell is halved below this share of the domain, the spacing of the lattice.
    private const double Narrowest = 1.0 / 2048;

    // The share of a coefficient's whole integral that one cell may miss. The two levels of the mesh watch the rest.
    private const double CellShare = 1e-7;

    public static TreeMesh Coarsest(Diffusion1D equation, double start, double end)
    {
        WeakForm form = WeakForm.Of(equation);
        List<double> nodes = [.. Mesh1D.For(equation).Nodes];
        Func<double, double>[] profiles = [.. Profiles(form, Segment.Inside(start, start, end))];
        foreach (double jump in profiles.SelectMany(profile => JumpScan.Of(profile, nodes[0], nodes[^1])))
        {
            Insert(nodes, jump);
        }

        // The solution has a corner where a term acts at a point.
        foreach (FormIntegral integral in form.AtPoints)
        {
            Insert(nodes, integral.Region.Point!.Value.X);
        }

        TreeMesh mesh = TreeMesh.Coarsest([.. nodes], equation.Geometry);
        foreach (Func<double, double> profile in profiles)
        {
            mesh = Resolve(profile, mesh);
        }

        return TreeMesh.Coarsest(mesh.Nodes, equation.Geometry);
    }

    /// <summary>Adds an interior node, unless there is one already but for rounding.</summary>
    private static void Insert(List<double> nodes, double x)
    {
        int index = ~nodes.BinarySearch(x);
        if (index <= 0 || index >= nodes.Count)
        {
            return;
        }

        double distance = Math.Min(x - nodes[index - 1], nodes[index] - x);
        if (distance > Math.Max(Near * (nodes[^1] - nodes[0]), NearInRounding * Math.Abs(x)))
        {
            nodes.Insert(index, x);
        }
    }

    private static TreeMesh Resolve(Func<double, double> profile, TreeMesh mesh)
    {
        double narrowest = Narrowest * (mesh.Nodes[^1] - mesh.Nodes[0]);
        double whole = Enumerable.Range(0, mesh.Cells).Sum(cell => CellQuadrature.Compare(profile, mesh, cell).Size);
        while (true)
        {
            TreeMesh finer = mesh.Refine(MissesTooMuch);
            if (finer == mesh)
            {
                return mesh;
            }

            mesh = finer;
        }

        bool MissesTooMuch(int cell) =>
            mesh.Width(cell) > narrowest && CellQuadrature.Compare(profile, mesh, cell).Missed > CellShare * whole;
    }

    /// <summary>Every function of space in the matrices. A general coefficient is read at three times.</summary>
    private static IEnumerable<Func<double, double>> Profiles(WeakForm form, Segment span)
    {
        foreach (Coefficient coefficient in form.MatrixMaterials)
        {
            foreach (CoefficientTerm term in coefficient.Terms)
            {
                if (term.Space is { } profile)
                {
                    yield return profile;
                }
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
