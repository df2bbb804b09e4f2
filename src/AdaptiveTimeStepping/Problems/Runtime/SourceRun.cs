using static System.FormattableString;

namespace AdaptiveTimeStepping;

/// <summary>Evaluates a right-hand side in one run.</summary>
internal sealed class SourceRun(RightHandSide source)
{
    private readonly double[] _filled = new double[source.Dependence == TimeDependence.General ? source.Size : 0];

    /// <summary>result += weight · f(time).</summary>
    public void Add(double time, double weight, Span<double> result)
    {
        foreach (SourceTerm term in source.Terms)
        {
            double[] vector = Vector(term, time);
            VectorMath.AddScaled(weight * term.WeightAt(time), vector, result.Slice(term.Offset, vector.Length));
        }
    }

    /// <summary>
    /// Adds Σₖ weights[i][k] · term(times[k]) to block i of <paramref name="results"/>, reading the term once at each
    /// time.
    /// </summary>
    public void AddQuadrature(SourceTerm term, ReadOnlySpan<double> times, double[][] weights, Span<double> results)
    {
        // A general term is added at each time. For a separable one the weights are summed first, which saves passes.
        Span<double> termWeights = stackalloc double[times.Length];
        for (int k = 0; k < times.Length; k++)
        {
            termWeights[k] = term.WeightAt(times[k]);
            if (term.Fill is not null)
            {
                double[] vector = Vector(term, times[k]);
                for (int i = 0; i < weights.Length; i++)
                {
                    VectorMath.AddScaled(weights[i][k], vector, results.Slice(i * source.Size, source.Size));
                }
            }
        }

        for (int i = 0; i < weights.Length; i++)
        {
            Span<double> target = results.Slice((i * source.Size) + term.Offset, term.Entries.Length);
            VectorMath.AddScaled(VectorMath.LocalDot(termWeights, weights[i]), term.Entries, target);
        }
    }

    /// <summary>The vector of a term, which for a general term holds until the next call.</summary>
    public double[] Vector(SourceTerm term, double time)
    {
        if (term.Fill is null)
        {
            return term.Entries;
        }

        Array.Clear(_filled);
        term.Fill(time, _filled);
        int bad = VectorMath.IndexOfNonFinite(_filled);
        if (bad >= 0)
        {
            string message = Invariant($"Entry {bad} of Source is {_filled[bad]} at t = {Segment.Shown(time)}.");
            throw new StepFailureException(FailureCause.InvalidData, message)
            {
                ParameterName = nameof(LinearProblem.Source),
            };
        }

        return _filled;
    }
}
