using System.Numerics;
using System.Runtime.InteropServices;
using MathNet.Numerics.LinearAlgebra.Factorization;

namespace AdaptiveTimeStepping;

/// <summary>
/// The projected system on the first vectors of a Krylov space, split into modes z′ + λz = load / (γθ) with Ritz values
/// θ = 1 / (1 + γλ). Amplitudes are arrays of <see cref="Length"/> reals, in which a pair of complex conjugates is one
/// mode: its real, then its imaginary part.
/// </summary>
internal sealed class Modes
{
    // How far from zero the Ritz value of an infinitely stiff mode may have been computed.
    private const double RitzValueNoise = 1e-6;

    // A mode oscillates if it turns through this many radians, about five periods, in its lifetime.
    private const double RadiansOfOscillation = 30;

    private readonly double[] _inverseValues;
    private readonly List<(int Index, Complex Rate, Complex InverseValue)> _pairs = [];

    // Rows that turn amplitudes into coordinates, on the first vectors and on those past them, and that turn them back.
    private readonly double[][] _shapes;
    private readonly double[][] _spills;
    private readonly double[][] _duals;

    private Modes(int size, int reach, double gamma)
    {
        Size = size;
        Reach = reach;
        Gamma = gamma;
        Length = (size + Vector<double>.Count - 1) / Vector<double>.Count * Vector<double>.Count;
        Rates = new double[Length];
        _inverseValues = new double[Length];
        _shapes = VectorMath.Allocate(size, Length);
        _spills = VectorMath.Allocate(reach - size, Length);
        _duals = VectorMath.Allocate(size, size);
    }

    public int Size { get; }

    /// <summary>The size, rounded up to whole SIMD vectors.</summary>
    public int Length { get; }

    /// <summary>The number of vectors that Z takes the modes to.</summary>
    public int Reach { get; }

    public double Gamma { get; }

    /// <summary>By how much the split amplifies rounding: 1 for a symmetric system, and more far from that.</summary>
    public double Condition { get; private set; } = 1;

    /// <summary>The rates of the real modes, and zero elsewhere.</summary>
    public double[] Rates { get; }

    public ReadOnlySpan<(int Index, Complex Rate, Complex InverseValue)> Pairs => CollectionsMarshal.AsSpan(_pairs);

    /// <summary>Whether a pair lasts for many periods.</summary>
    public bool Oscillates =>
        _pairs.Exists(pair => Math.Abs(pair.Rate.Imaginary) > RadiansOfOscillation * Math.Abs(pair.Rate.Real));

    /// <summary>The modes on all the columns of a space, or null if they grow too fast for its γ.</summary>
    /// <param name="space">The space.</param>
    /// <param name="noise">As in <see cref="KrylovSpace.Decompose"/>.</param>
    public static Modes? Of(KrylovSpace space, double noise = 0)
    {
        if (space.Columns.Count == 0)
        {
            return new Modes(0, 0, space.Gamma);
        }

        return space.Decompose(noise) is { } decomposition ? Split(decomposition, space) : null;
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

    /// <summary>Writes the coordinates past <see cref="Size"/> of what Z makes of the modes.</summary>
    public void Spill(ReadOnlySpan<double> amplitudes, Span<double> coordinates) =>
        VectorMath.LocalDots(amplitudes, _spills, coordinates[Size..]);

    /// <summary>Divides each amplitude by the Ritz value of its mode.</summary>
    public void DivideByValues(Span<double> amplitudes)
    {
        for (int i = 0; i < Length; i += Vector<double>.Count)
        {
            Vector<double> quotient = VectorMath.Load(amplitudes[..Length], i) * VectorMath.Load(_inverseValues, i);
            VectorMath.Store(quotient, amplitudes, i);
        }

        foreach ((int index, _, Complex inverse) in Pairs)
        {
            Complex quotient = new Complex(amplitudes[index], amplitudes[index + 1]) * inverse;
            amplitudes[index] = quotient.Real;
            amplitudes[index + 1] = quotient.Imaginary;
        }
    }

    private static Modes? Split(Evd<double> decomposition, KrylovSpace space)
    {
        Complex[] values = decomposition.EigenValues.ToArray();
        int size = values.Length;
        double[] vectors = decomposition.EigenVectors.AsColumnMajorArray();
        double[] inverse = space.IsSymmetric ? vectors : decomposition.EigenVectors.Inverse().ToRowMajorArray();
        var modes = new Modes(size, Math.Max(space.Columns[size - 1].Length, size), space.Gamma);
        int index = 0;
        while (index < size)
        {
            Complex value = AdmissibleValue(values[index]);
            if (Complex.IsNaN(value))
            {
                return null;
            }

            // A complex pair takes two columns, which hold its real and imaginary parts.
            bool isPair = values[index].Imaginary != 0;
            int columns = isPair ? 2 : 1;
            ReadOnlySpan<double> shape = vectors.AsSpan(index * size, columns * size);
            ReadOnlySpan<double> dual = inverse.AsSpan(index * size, columns * size);
            modes.SetRate(index, isPair, value);
            modes.SetShape(index, sign: 1, shape, dual, space.Columns);
            if (isPair)
            {
                modes.SetShape(index + 1, sign: -1, shape[size..], dual[size..], space.Columns);
            }

            if (!space.IsSymmetric)
            {
                double condition = VectorMath.MaxMagnitude(shape) * VectorMath.MaxMagnitude(dual);
                modes.Condition = Math.Max(modes.Condition, condition);
            }

            index += columns;
        }

        return modes;
    }

    /// <summary>The Ritz value to use, or NaN if the mode grows faster than 1/γ.</summary>
    private static Complex AdmissibleValue(Complex computed)
    {
        if (computed.Real > 0)
        {
            return computed;
        }

        return computed.Magnitude <= RitzValueNoise ? VectorMath.Epsilon : Complex.NaN;
    }

    private void SetRate(int index, bool isPair, Complex value)
    {
        Complex inverse = 1 / value;
        Complex rate = (1 - value) * inverse / Gamma;
        if (isPair)
        {
            _inverseValues[index] = 1;
            _inverseValues[index + 1] = 1;
            _pairs.Add((index, rate, inverse));
        }
        else
        {
            Rates[index] = rate.Real;
            _inverseValues[index] = inverse.Real;
        }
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
            _shapes[i][index] = sign * shape[i];
            _duals[index][i] = sign * dual[i];
        }

        for (int j = columns.Count - 1; j >= 0; j--)
        {
            // Only the last block of columns reaches past the first vectors.
            double[] column = columns[j];
            if (column.Length <= Size)
            {
                break;
            }

            for (int i = Size; i < Math.Min(Reach, column.Length); i++)
            {
                _spills[i - Size][index] += column[i] * _shapes[j][index];
            }
        }
    }
}
