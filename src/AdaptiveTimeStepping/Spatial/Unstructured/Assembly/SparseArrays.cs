namespace AdaptiveTimeStepping;

/// <summary>
/// The arrays of a matrix on a <see cref="MeshPattern"/>. Its sums are what is still to join the diagonal.
/// </summary>
/// <param name="sums">Room for those.</param>
/// <param name="entries">The entries of the compressed rows.</param>
/// <param name="diagonal">Where the diagonal entry of each row is among them.</param>
internal sealed class SparseArrays(double[] sums, double[] entries, int[] diagonal) : MatrixArrays(sums, [], [])
{
    public double[] Entries => entries;

    public override void Finish()
    {
        for (int row = 0; row < diagonal.Length; row++)
        {
            entries[diagonal[row]] += Sums[row];
        }

        base.Clear();
    }

    public override void Clear()
    {
        base.Clear();
        Array.Clear(entries);
    }
}
