using System.Numerics.Tensors;
using System.Runtime.CompilerServices;

namespace AdaptiveTimeStepping;

/// <summary>Integrates over elements or their sides: by Galerkin's method, or lumped onto the nodes.</summary>
internal sealed class MeshQuadrature(ElementSet domain, MeshSites sites, bool isLumped) : IQuadrature
{
    public ISites Sites => sites;

    public MatrixShape Shape => isLumped ? MatrixShape.Diagonal : MatrixShape.Symmetric;

    /// <summary>Adds ∫ s φᵢ φⱼ over one patch to the matrix of its element.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void AddProducts(MeshSites sites, int patch, Samples samples, DenseBlock block)
    {
        ReferenceRule rule = sites.Rules[patch];
        for (int point = 0, site = sites.Start(patch); point < rule.Count; point++, site++)
        {
            ReadOnlySpan<double> basis = rule.Basis.Values(point);
            block.AddOuterProduct(sites.Weights[site] * samples[site], basis, basis);
        }

        block.Mirror();
    }

    public void AddLoad(Samples samples, Span<double> result) =>
        sites.AddShares(samples, isLumped, domain.Rows, result);

    public void AddProduct(Samples samples, IntegralKind kind, MatrixArrays matrix)
    {
        if (isLumped)
        {
            AddLoad(samples, matrix.Sums);
            return;
        }

        Span<double> buffer = stackalloc double[DenseBlock.MostEntries];
        bool mayHaveHeldStorage = kind == IntegralKind.Storage && domain.Rows.Contains(-1);
        for (int patch = 0; patch < sites.Patches.Length; patch++)
        {
            var block = new DenseBlock(sites.Rules[patch].NodeCount, buffer);
            AddProducts(sites, patch, samples, block);
            if (mayHaveHeldStorage)
            {
                RestoreRowSums(block, sites.NodesOf(patch));
            }

            domain.Pattern.Add(sites.Patches[patch].Element, block.Entries, matrix);
        }
    }

    /// <summary>
    /// The columns of held nodes in M would multiply the derivative of the held values, which is not known. So the rest
    /// of the element's matrix, with the row sums p, is changed to have the row sums w of the whole: it gains
    /// w wᵀ / Σw − p pᵀ / Σp. That keeps the third order, and lets <see cref="HeldBalance"/> close the balance of heat.
    /// It is the update of Broyden, Fletcher, Goldfarb and Shanno, which keeps the matrix positive definite.
    /// </summary>
    private void RestoreRowSums(DenseBlock block, ReadOnlySpan<int> nodes)
    {
        Span<double> isFree = stackalloc double[block.Size];
        for (int i = 0; i < block.Size; i++)
        {
            isFree[i] = domain.Rows[nodes[i]] >= 0 ? 1 : 0;
        }

        if (!isFree.Contains(0))
        {
            return;
        }

        Span<double> wanted = stackalloc double[block.Size];
        Span<double> present = stackalloc double[block.Size];
        for (int i = 0; i < block.Size; i++)
        {
            wanted[i] = isFree[i] * TensorPrimitives.Sum<double>(block.Row(i));
            present[i] = isFree[i] * TensorPrimitives.Dot<double>(block.Row(i), isFree);
        }

        double wantedTotal = TensorPrimitives.Sum<double>(wanted);
        double presentTotal = TensorPrimitives.Sum<double>(present);

        // With no capacity there is nothing to restore. The signs differ only for data that jump within the element.
        if (presentTotal == 0 || Math.Sign(wantedTotal) != Math.Sign(presentTotal))
        {
            return;
        }

        block.AddOuterProduct(1 / wantedTotal, wanted, wanted);
        block.AddOuterProduct(-1 / presentTotal, present, present);
        block.Mirror();
    }
}
