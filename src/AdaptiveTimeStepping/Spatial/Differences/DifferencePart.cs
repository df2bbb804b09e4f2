using System.Runtime.CompilerServices;

namespace AdaptiveTimeStepping;

/// <summary>
/// The part of A for a linear <see cref="DifferenceTerm"/>. The domain's matrices must have room for it.
/// </summary>
internal sealed class DifferencePart(Differences sites, SampledCoefficient data, int[] unknowns) : SampledPart(data)
{
    public override MatrixShape Shape =>
        sites.Feeds == sites.Difference ? MatrixShape.Symmetric : MatrixShape.Unsymmetric;

    /// <summary>A part for each term. Terms with the same data at the same points share their samples.</summary>
    /// <param name="terms">The terms.</param>
    /// <param name="unknowns">The unknown at each node; negative for none.</param>
    public static IEnumerable<IMatrixPart> Of(IEnumerable<DifferenceTerm> terms, int[] unknowns)
    {
        Dictionary<(NamedCoefficient, ISites), SampledCoefficient> sampled = [];
        foreach ((NamedCoefficient data, Differences sites) in terms.Where(term => !term.Data.IsZero))
        {
            if (!sampled.TryGetValue((data, sites.Points), out SampledCoefficient? samples))
            {
                samples = sampled[(data, sites.Points)] = new SampledCoefficient(data, sites.Points);
            }

            yield return new DifferencePart(sites, samples, unknowns);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    protected override void Write(Samples samples, MatrixArrays matrix)
    {
        var entries = new NodeEntries(matrix, unknowns, unknowns);
        for (int site = 0; site < sites.Weights.Length; site++)
        {
            // A stands on the left of the equation, so it holds the losses.
            double loss = -sites.Weights[site] * samples[site];
            if (loss != 0)
            {
                sites.AddEntries(site, loss, sites.Difference, entries);
            }
        }
    }
}
