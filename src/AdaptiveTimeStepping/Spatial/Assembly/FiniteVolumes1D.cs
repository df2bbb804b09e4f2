using System.Numerics.Tensors;

namespace AdaptiveTimeStepping;

/// <summary>Vertex-centred finite volumes: row i is the balance of the two half cells around node i.</summary>
internal sealed class FiniteVolumes1D(Unknowns1D unknowns) : Assembler1D(unknowns)
{
    private readonly Unknowns1D _unknowns = unknowns;

    protected override ISites Sites => _unknowns;

    protected override void AddProduct(Coefficient coefficient, DataRule rule, OperatorBuilder target, bool isMass)
    {
        var sampled = new SampledCoefficient(coefficient, _unknowns, rule);
        if (coefficient.Remainder is null)
        {
            for (int j = 0; j < sampled.Terms.Length; j++)
            {
                sampled.AddShape(j, _unknowns.Volumes, target.Diagonal(sampled.Terms[j].Time, sampled.Weight(j)));
            }

            return;
        }

        target.Add(TimeOperator.General(_unknowns.Count, () =>
            {
                var matrix = new DiagonalOperator(_unknowns.Count);
                return t =>
                {
                    Integrate(sampled, t, matrix.Entries);
                    return matrix;
                };
            }));
    }

    protected override void AddLoad(SampledCoefficient source, int term, Span<double> result) =>
        source.AddShape(term, _unknowns.Volumes, result);

    protected override void Integrate(SampledCoefficient coefficient, double t, Span<double> result)
    {
        coefficient.Evaluate(t, result);
        TensorPrimitives.Multiply(result, _unknowns.Volumes, result);
    }
}
