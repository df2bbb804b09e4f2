using System.Numerics;
using System.Runtime.InteropServices;
using MathNet.Numerics.LinearAlgebra.Factorization;
using CreateMatrix = MathNet.Numerics.LinearAlgebra.CreateMatrix;
using Symmetricity = MathNet.Numerics.LinearAlgebra.Symmetricity;

namespace AdaptiveTimeStepping;

/// <summary>
/// The projected system on the first vectors of a Krylov space, split into modes z′ + λz = load / (γθ) with Ritz values θ = 1 / (1 + γλ).
/// Amplitudes are arrays of <see cref="Length"/> reals, in which a pair of complex conjugates is one mode: its real, then its imaginary part.
/// </summary>
internal sealed class Modes
{
    private readonly double[] _inverseValues;
    private readonly List<(int Index, Complex Rate, Complex InverseValue)> _pairs = [];

    // Rows that turn amplitudes into coordinates, on the first vectors and on those past them, and rows that turn them back.
    private readonly double[][] _shapes;
    private readonly double[][] _spills;
    private readonly double[][] _duals;

    private Modes(int size, int reach, double gamma)
    {
        (Size, Reach, Gamma) = (size, reach, gamma);
        Length = (size + Vector<double>.Count - 1) / Vector<double>.Count * Vector<double>.Count;
        (Rates, _inverseValues) = (new double[Length], new double[Length]);
        (_shapes, _spills, _duals) = (
            VectorMath.Allocate(size, Length),
            VectorMath.Allocate(reach - size, Length),
            VectorMath.Allocate(size, size)
        );
    }

    public int Size { get; }

    /// <summary>The size, rounded up to whole SIMD vectors.</summary>
    public int Length { get; }

    /// <summary>The number of vectors that Z takes the modes to.</summary>
    public int Reach { get; }

    public double Gamma { get; }

    /// <summary>By how much the split amplifies rounding: 1 if the system is symmetric, and large if it is far from that.</summary>
    public double Condition { get; private set; } = 1;

    /// <summary>The largest magnitude of a rate.</summary>
    public double Fastest { get; private set; }

    /// <summary>The rates of the real modes, and zero elsewhere.</summary>
    public double[] Rates { get; }

    public ReadOnlySpan<(int Index, Complex Rate, Complex InverseValue)> Pairs => CollectionsMarshal.AsSpan(_pairs);

    /// <summary>Whether a pair lasts for many periods.</summary>
    public bool Rings => _pairs.Exists(pair => Math.Abs(pair.Rate.Imaginary) > 30 * Math.Abs(pair.Rate.Real));

    /// <summary>The modes on <paramref name="size"/> vectors, or null if they grow too fast for the space's γ.</summary>
    /// <param name="space">The space.</param>
    /// <param name="size">The number of vectors to use.</param>
    /// <param name="noise">How far from zero an infinitely stiff mode's Ritz value may have been computed.</param>
    public static Modes? Of(KrylovSpace space, int size, double noise)
    {
        if (size == 0)
        {
            return new Modes(0, 0, space.Gamma);
        }

        double[] entries = new double[size * size];
        for (int j = 0; j < size; j++)
        {
            double[] column = space.Columns[j];
            for (int i = 0; i < size; i++)
            {
                entries[(j * size) + i] =
                    space.IsSymmetric && i < j ? entries[(i * size) + j]
                    : i < column.Length ? column[i]
                    : 0;
            }
        }

        if (VectorMath.IndexOfNonFinite(entries) >= 0)
        {
            return null;
        }

        try
        {
            return Split(
                CreateMatrix
                    .Dense(size, size, entries)
                    .Evd(space.IsSymmetric ? Symmetricity.Symmetric : Symmetricity.Asymmetric),
                space,
                noise
            );
        }
        catch (MathNet.Numerics.NonConvergenceException)
        {
            return null;
        }
    }

    /// <summary>The amplitudes of the vector with the given leading coordinates.</summary>
    public void Analyse(ReadOnlySpan<double> coordinates, Span<double> amplitudes)
    {
        amplitudes.Clear();
        VectorMath.LocalDots(coordinates[..Math.Min(Size, coordinates.Length)], _duals, amplitudes);
    }

    /// <summary>Writes the first <see cref="Size"/> coordinates.</summary>
    public void Compose(ReadOnlySpan<double> amplitudes, Span<double> coordinates) =>
        VectorMath.LocalDots(amplitudes, _shapes, coordinates);

    /// <summary>Writes the coordinates, from <see cref="Size"/> to <see cref="Reach"/>, of what Z makes of the modes.</summary>
    public void Spill(ReadOnlySpan<double> amplitudes, Span<double> coordinates) =>
        VectorMath.LocalDots(amplitudes, _spills, coordinates[Size..]);

    public void DivideByValues(Span<double> amplitudes)
    {
        for (int i = 0; i < Length; i += Vector<double>.Count)
        {
            VectorMath.Store(
                VectorMath.Load(amplitudes[..Length], i) * VectorMath.Load(_inverseValues, i),
                amplitudes,
                i
            );
        }

        foreach ((int index, _, Complex inverse) in Pairs)
        {
            Complex product = new Complex(amplitudes[index], amplitudes[index + 1]) * inverse;
            (amplitudes[index], amplitudes[index + 1]) = (product.Real, product.Imaginary);
        }
    }

    private static Modes? Split(Evd<double> decomposition, KrylovSpace space, double noise)
    {
        Complex[] values = decomposition.EigenValues.ToArray();
        int size = values.Length;
        double[] vectors = decomposition.EigenVectors.AsColumnMajorArray();
        double[] inverse = space.IsSymmetric ? vectors : decomposition.EigenVectors.Inverse().ToRowMajorArray();
        var modes = new Modes(size, Math.Max(space.Columns[size - 1].Length, size), space.Gamma);
        for (int j = 0, parts; j < size; j += parts)
        {
            // Columns j and j + 1 of a complex pair hold its real and imaginary parts.
            parts = values[j].Imaginary != 0 ? 2 : 1;
            Complex value =
                values[j].Real > 0 ? values[j]
                : values[j].Magnitude <= noise ? VectorMath.Epsilon
                : Complex.NaN;
            if (Complex.IsNaN(value))
            {
                return null;
            }

            modes.SetRate(j, parts, value);
            for (int part = 0; part < parts; part++)
            {
                // A mode that is all but algebraic follows its load to rounding, which a spill would magnify.
                modes.SetShape(
                    j + part,
                    1 - (2 * part),
                    vectors.AsSpan((j + part) * size, size),
                    inverse.AsSpan((j + part) * size, size),
                    value.Magnitude > 1e-8 ? space.Columns : []
                );
            }

            if (!space.IsSymmetric)
            {
                modes.Condition = Math.Max(
                    modes.Condition,
                    VectorMath.MaxMagnitude(vectors.AsSpan(j * size, parts * size))
                        * VectorMath.MaxMagnitude(inverse.AsSpan(j * size, parts * size))
                );
            }
        }

        return modes;
    }

    private void SetRate(int index, int parts, Complex value)
    {
        Complex inverse = 1 / value,
            rate = (1 - value) * inverse / Gamma;
        Fastest = Math.Max(Fastest, rate.Magnitude);
        if (parts == 1)
        {
            (Rates[index], _inverseValues[index]) = (rate.Real, inverse.Real);
            return;
        }

        _inverseValues[index] = _inverseValues[index + 1] = 1;
        _pairs.Add((index, rate, inverse));
    }

    private void SetShape(
        int index,
        double sign,
        ReadOnlySpan<double> shape,
        ReadOnlySpan<double> dual,
        IReadOnlyList<double[]> columns
    )
    {
        for (int i = 0; i < Size; i++)
        {
            (_shapes[i][index], _duals[index][i]) = (sign * shape[i], sign * dual[i]);
        }

        for (int j = Math.Min(Size, columns.Count) - 1; j >= 0 && columns[j].Length > Size; j--)
        {
            for (int i = Size; i < Math.Min(Reach, columns[j].Length); i++)
            {
                _spills[i - Size][index] += columns[j][i] * _shapes[j][index];
            }
        }
    }
}
