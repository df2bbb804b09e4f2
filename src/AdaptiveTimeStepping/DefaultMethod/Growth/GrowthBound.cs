using System.Numerics.Tensors;

namespace AdaptiveTimeStepping;

/// <summary>Rules out growth from the entries of M and A, by Gershgorin's discs, at the cost of one pass.</summary>
internal static class GrowthBound
{
    // A diagonal that falls short of its row by this share is taken to match it, as in an insulated body.
    private const double Rounding = 8 * VectorMath.Epsilon;

    /// <summary>A rate that no solution of M u′ + A u = 0 grows faster than; infinite if none is known.</summary>
    public static double Of(LinearOperator mass, LinearOperator stiffness)
    {
        if (MayHaveNegativeRow(mass))
        {
            return double.PositiveInfinity;
        }

        if (IsConservative(stiffness))
        {
            return 0;
        }

        if (!stiffness.HasEntries)
        {
            return double.PositiveInfinity;
        }

        var discs = new Discs(stiffness.Size);
        new EntryChecker(discs).Write(stiffness);
        double[]? masses = (mass as DiagonalOperator)?.Entries;
        return Math.Min(Reach(discs.Centres, discs.RowRadii, masses), Reach(discs.Centres, discs.ColumnRadii, masses));
    }

    private static bool MayHaveNegativeRow(LinearOperator mass)
    {
        if (mass is DiagonalOperator diagonal)
        {
            return VectorMath.HasNegative(diagonal.Diagonal);
        }

        using var marks = new Borrowed(mass.Size);
        ZeroRows.Mark(mass, marks.Span);
        return VectorMath.HasNegative(marks.Span);
    }

    /// <summary>Whether a matrix that stores its column sums only moves content about, or loses it.</summary>
    private static bool IsConservative(LinearOperator matrix) =>
        matrix switch
        {
            { Size: 0 } => true,
            TridiagonalOperator line => !VectorMath.HasNegative(line.ColumnSums)
                && IsNotPositive(line.Lower)
                && IsNotPositive(line.Upper),
            StencilOperator grid => !VectorMath.HasNegative(grid.ColumnSums)
                && Array.TrueForAll(grid.Lower, IsNotPositive)
                && Array.TrueForAll(grid.Upper, IsNotPositive),
            _ => false,
        };

    private static bool IsNotPositive(double[] links) => TensorPrimitives.Max(links) <= 0;

    /// <summary>
    /// How far the discs of M⁻¹A reach below zero. Unless M is diagonal, that is known only if none does.
    /// </summary>
    private static double Reach(double[] centres, double[] radii, double[]? masses)
    {
        double rate = 0;
        for (int i = 0; i < centres.Length; i++)
        {
            double deficit = radii[i] - centres[i];
            if (deficit > Rounding * radii[i])
            {
                rate = masses is null ? double.PositiveInfinity : Math.Max(rate, deficit / masses[i]);
            }
        }

        return rate;
    }

    private sealed class Discs(int size) : IEntrySink
    {
        public double[] Centres { get; } = new double[size];

        public double[] RowRadii { get; } = new double[size];

        public double[] ColumnRadii { get; } = new double[size];

        public void Add(int row, int column, double value)
        {
            if (row == column)
            {
                Centres[row] += value;
                return;
            }

            RowRadii[row] += Math.Abs(value);
            ColumnRadii[column] += Math.Abs(value);
        }
    }
}
