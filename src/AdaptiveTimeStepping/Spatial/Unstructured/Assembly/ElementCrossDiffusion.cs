using System.Runtime.CompilerServices;

namespace AdaptiveTimeStepping;

/// <summary>
/// The part of A for an entry beside the diagonal of the conductivity: ∫ k (∂ₐφᵢ ∂_bφⱼ + ∂_bφᵢ ∂ₐφⱼ).
/// </summary>
/// <param name="domain">The elements.</param>
/// <param name="sites">Those of the diagonal, with which the sum stays positive definite.</param>
/// <param name="cross">The entry.</param>
internal sealed class ElementCrossDiffusion(ElementSet domain, MeshSites sites, CrossConductivity cross)
    : SampledPart(new SampledCoefficient(cross.Data, sites))
{
    public override MatrixShape Shape => MatrixShape.Symmetric;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    protected override void Write(Samples samples, MatrixArrays matrix)
    {
        Span<double> buffer = stackalloc double[DenseBlock.MostEntries];
        Span<Vector3D> nodes = stackalloc Vector3D[ElementShape.MostNodes];
        Span<Vector3D> gradientBuffer = stackalloc Vector3D[ElementShape.MostNodes];
        for (int patch = 0; patch < sites.Patches.Length; patch++)
        {
            (int element, ReferenceRule rule) = (sites.Patches[patch].Element, sites.Rules[patch]);
            ElementMap map = domain.Space.Geometry.Map(element, nodes);
            var block = new DenseBlock(rule.NodeCount, buffer);
            Span<Vector3D> gradients = gradientBuffer[..rule.NodeCount];
            for (int point = 0, site = sites.Start(patch); point < rule.Count; point++, site++)
            {
                map.JacobianAt(rule, point).WriteGradients(rule.Basis.Slopes(point), gradients);
                AddProducts(sites.Weights[site] * samples[site], gradients, block);
            }

            block.Mirror();
            domain.Pattern.Add(element, block.Entries, matrix);
        }
    }

    private void AddProducts(double conductance, ReadOnlySpan<Vector3D> gradients, DenseBlock block)
    {
        (int a, int b, _) = cross;
        for (int i = 0; i < gradients.Length; i++)
        {
            for (int j = i; j < gradients.Length; j++)
            {
                block[i, j] +=
                    conductance * ((gradients[i][a] * gradients[j][b]) + (gradients[i][b] * gradients[j][a]));
            }
        }
    }
}
