namespace AdaptiveTimeStepping;

/// <summary>
/// What the nodes of a grid gain by couplings, and by all transport that is no link between neighbours.
/// </summary>
internal static class OtherGains
{
    /// <summary>
    /// The gain of each node, with that of a periodic twin added to the first; null if there are no such terms.
    /// </summary>
    public static double[]? Of(GridProfile profile)
    {
        (GridLayout layout, FieldContext context) = (profile.Layout, profile.History.Context);
        var transport = new LatticeTransport(layout.Lattice, layout.Form);
        NonlinearTerm[] terms =
        [
            .. transport.LinearDifferences().Select(term => term.ToFormula(context.Index)),
            .. transport.NonlinearTerms(context.Index).Where(term => term.Differences is not null),
            .. context.CouplingTerms(layout.Dimensions),
        ];
        if (terms.Length == 0)
        {
            return null;
        }

        double[][] fields = [.. Enumerable.Range(0, context.Count).Select(field => profile.Field(field).Values())];
        double[] gains = new double[layout.NodeCount];
        foreach (NonlinearTerm term in terms.Where(term => !term.Formula.IsZero))
        {
            foreach (TermSites sites in term.SitesOn(layout.Lattice, counts: _ => true))
            {
                new TermRun(term, sites, fields, new NearZero(norm: null)).AddGains(profile.DataTime, gains);
            }
        }

        double[] wrapped = new double[gains.Length];
        for (int node = 0; node < gains.Length; node++)
        {
            wrapped[layout.IndexOf(layout.Wrapped(layout.NodeOf(node)))] += gains[node];
        }

        return wrapped;
    }
}
