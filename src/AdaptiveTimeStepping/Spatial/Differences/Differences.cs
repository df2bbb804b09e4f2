using System.Runtime.CompilerServices;

namespace AdaptiveTimeStepping;

/// <summary>
/// Sites at which a term reads the nodal values by stencils, and from which it feeds some nodes. They serve for every
/// term that is neither an integral nor a flux between two neighbours.
/// </summary>
/// <param name="Points">Where data are sampled.</param>
/// <param name="Weights">What the term is multiplied by at each site.</param>
/// <param name="Feeds">The nodes that gain the result, with their shares.</param>
/// <param name="Difference">What <see cref="Coefficient.Gradient"/> means here, which need not be a slope.</param>
internal sealed record Differences(ISites Points, double[] Weights, Stencils Feeds, Stencils Difference)
{
    /// <summary>Makes the stencils of any other variable. Only nonlinear terms have such.</summary>
    public required Func<Variable, Stencils> OtherStencils { get; init; }

    public Stencils StencilsOf(Variable variable) =>
        variable is { IsGradient: true, Shift: 0 } ? Difference : OtherStencils(variable);

    /// <summary>
    /// Adds to a matrix the derivatives of one site's gains, for a term that is a slope times a stencil.
    /// </summary>
    /// <param name="site">The site.</param>
    /// <param name="slope">The derivative of the weighted term by what it reads.</param>
    /// <param name="reads">What it reads.</param>
    /// <param name="target">Takes entries by their nodes.</param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void AddEntries(int site, double slope, Stencils reads, NodeEntries target)
    {
        foreach ((int row, double share) in Feeds[site])
        {
            foreach ((int column, double weight) in reads[site])
            {
                if (share != 0 && weight != 0)
                {
                    target.Add(row, column, slope * share * weight);
                }
            }
        }
    }
}

/// <summary>The gain of a coefficient times a difference of nodal values.</summary>
internal sealed record DifferenceTerm(NamedCoefficient Data, Differences Sites)
{
    /// <summary>The same as a formula, which serves whether or not the coefficient depends on the solution.</summary>
    /// <param name="field">That in whose equation it stands.</param>
    /// <param name="guards">Further coefficients whose values are to be checked.</param>
    public NonlinearTerm ToFormula(int field, params NamedCoefficient[] guards) =>
        new(field, Data.Coefficient.AsFormula() * Coefficient.Gradient.AsFormula(), [Data, .. guards])
        {
            Differences = Sites,
        };
}

/// <summary>Passes entries between nodes on to a matrix, and leaves out those of held nodes.</summary>
/// <param name="Matrix">The matrix.</param>
/// <param name="Rows">The row of each node; negative for none.</param>
/// <param name="Columns">The same for its column.</param>
internal readonly record struct NodeEntries(IEntrySink Matrix, int[] Rows, int[] Columns) : IEntrySink
{
    public void Add(int row, int column, double value)
    {
        if (Rows[row] >= 0 && Columns[column] >= 0)
        {
            Matrix.Add(Rows[row], Columns[column], value);
        }
    }
}
