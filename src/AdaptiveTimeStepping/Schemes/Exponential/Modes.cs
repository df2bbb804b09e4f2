using System.Numerics;
using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.LinearAlgebra.Factorization;

namespace AdaptiveTimeStepping;

/// <summary>
/// The projected system on the first vectors of a Krylov space, split into modes z′ + λz = gain · load. The real part of
/// <see cref="Shapes"/> · z gives the coordinates, so a pair of complex conjugates is one mode.
/// </summary>
internal sealed class Modes
{
    private Modes(int size, int count)
    {
        Size = size;
        (Values, Rates, Gains) = (new Complex[count], new Complex[count], new Complex[count]);
        (Shapes, Spills, Duals) = (new Complex[count][], new Complex[count][], new Complex[count][]);
    }

    public int Size { get; }

    /// <summary>By how much the split amplifies rounding: 1 if the system is symmetric, and large if it is far from that.</summary>
    public double Condition { get; private set; } = 1;

    /// <summary>The largest magnitude of a rate.</summary>
    public double Fastest { get; private set; }

    /// <summary>The Ritz values, 1 / (1 + γλ).</summary>
    public Complex[] Values { get; }

    public Complex[] Rates { get; }

    public Complex[] Gains { get; }

    public Complex[][] Shapes { get; }

    /// <summary>For each mode, what Z makes of it on the vectors past the first <see cref="Size"/>, over its Ritz value.</summary>
    public Complex[][] Spills { get; }

    /// <summary>The number of vectors that the spills reach.</summary>
    public int Reach { get; private init; }

    public double Gamma { get; private init; }

    /// <summary>The rows that turn coordinates into amplitudes.</summary>
    public Complex[][] Duals { get; }

    /// <summary>The modes on <paramref name="size"/> vectors, or null if they grow too fast for the space's γ.</summary>
    /// <param name="space">The space.</param>
    /// <param name="size">The number of vectors to use.</param>
    /// <param name="noise">How far from zero an infinitely stiff mode's Ritz value may have been computed.</param>
    public static Modes? Of(KrylovSpace space, int size, double noise)
    {
        if (size == 0)
        {
            return new Modes(0, 0);
        }

        double[] entries = new double[size * size];
        for (int j = 0; j < size; j++)
        {
            double[] column = space.Columns[j];
            for (int i = 0; i < size; i++)
            {
                entries[(j * size) + i] = space.IsSymmetric && i < j ? entries[(i * size) + j] : i < column.Length ? column[i] : 0;
            }
        }

        if (VectorMath.IndexOfNonFinite(entries) >= 0)
        {
            return null;
        }

        try
        {
            return Split(CreateMatrix.Dense(size, size, entries).Evd(space.IsSymmetric ? Symmetricity.Symmetric : Symmetricity.Asymmetric), space, noise);
        }
        catch (MathNet.Numerics.NonConvergenceException)
        {
            return null;
        }
    }

    /// <summary>The amplitude of a mode in the vector with the given leading coordinates.</summary>
    public Complex Amplitude(int mode, ReadOnlySpan<double> coordinates)
    {
        Complex sum = 0;
        for (int i = 0; i < Math.Min(Size, coordinates.Length); i++)
        {
            sum += Duals[mode][i] * coordinates[i];
        }

        return sum;
    }

    private static Complex[] Spill(KrylovSpace space, Complex[] shape, Complex value, int reach)
    {
        // A mode that is all but algebraic follows its load to rounding, which the division would magnify.
        var spill = new Complex[value.Magnitude > 1e-8 ? reach - shape.Length : 0];
        for (int j = shape.Length - 1; j >= 0 && space.Columns[j].Length > shape.Length; j--)
        {
            for (int i = 0; i < Math.Min(spill.Length, space.Columns[j].Length - shape.Length); i++)
            {
                spill[i] += space.Columns[j][shape.Length + i] * shape[j] / value;
            }
        }

        return spill;
    }

    private static Modes? Split(Evd<double> decomposition, KrylovSpace space, double noise)
    {
        Complex[] values = decomposition.EigenValues.ToArray();
        int size = values.Length;
        double[] vectors = decomposition.EigenVectors.AsColumnMajorArray();
        double[] inverse = space.IsSymmetric ? vectors : decomposition.EigenVectors.Inverse().ToRowMajorArray();
        var modes = new Modes(size, values.Count(value => value.Imaginary >= 0)) { Reach = Math.Max(space.Columns[size - 1].Length, size), Gamma = space.Gamma };
        for (int j = 0, mode = 0; j < size; j++, mode++)
        {
            // Columns j and j + 1 of a complex pair hold its real and imaginary parts.
            bool isPair = values[j].Imaginary != 0;
            Complex value = values[j].Real > 0 ? values[j] : values[j].Magnitude <= noise ? VectorMath.Epsilon : Complex.NaN;
            if (Complex.IsNaN(value))
            {
                return null;
            }

            modes.Values[mode] = value;
            modes.Gains[mode] = 1 / (space.Gamma * value);
            modes.Rates[mode] = (1 - value) * modes.Gains[mode];
            modes.Fastest = Math.Max(modes.Fastest, modes.Rates[mode].Magnitude);
            Complex[] shape = modes.Shapes[mode] = new Complex[size], dual = modes.Duals[mode] = new Complex[size];
            for (int i = 0, at = j * size; i < size; i++, at++)
            {
                shape[i] = new Complex(vectors[at], isPair ? vectors[at + size] : 0);
                dual[i] = new Complex(inverse[at], isPair ? -inverse[at + size] : 0);
            }

            modes.Condition = space.IsSymmetric ? 1 : Math.Max(modes.Condition, shape.Max(Complex.Abs) * dual.Max(Complex.Abs));
            modes.Spills[mode] = Spill(space, shape, value, modes.Reach);
            j += isPair ? 1 : 0;
        }

        return modes;
    }
}
