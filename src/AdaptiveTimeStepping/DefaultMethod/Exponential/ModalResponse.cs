using System.Numerics;
using System.Runtime.CompilerServices;

namespace AdaptiveTimeStepping;

/// <summary>The exact solution of a projected system over one step, for piecewise polynomial loads.</summary>
internal sealed class ModalResponse : ProjectedPath
{
    // The smoothing starts this many times γ after a jump, and takes this many more to reach its full strength.
    private const double SmoothingDelay = 0.1;
    private const double SmoothingRise = 0.3;

    private readonly Modes _modes;
    private readonly LoadPiece[] _pieces;
    private readonly double _age;

    // For each piece: the amplitudes at its start, then each derivative of the forcing there.
    private readonly double[][] _terms;

    /// <param name="modes">The system.</param>
    /// <param name="initial">The coordinates at the start.</param>
    /// <param name="loads">The coordinates of each load.</param>
    /// <param name="pieces">The weights of the loads.</param>
    /// <param name="age">The time from the last jump to the start.</param>
    public ModalResponse(
        Modes modes,
        ReadOnlySpan<double> initial,
        IReadOnlyList<double[]> loads,
        LoadPiece[] pieces,
        double age
    )
    {
        _modes = modes;
        _pieces = pieces;
        _age = age;
        _terms = Array.ConvertAll(pieces, piece => new double[modes.Length * (piece.Degree + 2)]);
        Span<double> gains = stackalloc double[modes.Length];
        for (int i = 0; i < loads.Count; i++)
        {
            modes.Analyse(loads[i], gains);
            modes.DivideByValues(gains);
            AddForcing(i, gains);
        }

        modes.Analyse(initial, Term(0, 0));
        for (int p = 1; p < pieces.Length; p++)
        {
            Amplitudes(p - 1, 1, Term(p, 0));
        }
    }

    public override int Size => _modes.Reach;

    /// <summary>The number of coordinates that evolve. The rest follow from them.</summary>
    public int Dimension => _modes.Size;

    public override bool Oscillates => _modes.Oscillates;

    public override double Condition => _modes.Condition;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Evaluate(double time, Span<double> coordinates)
    {
        int piece = _pieces.Length - 1;
        while (piece > 0 && _pieces[piece].Start >= time)
        {
            piece--;
        }

        coordinates.Clear();
        double fraction = (time - _pieces[piece].Start) / _pieces[piece].Size;
        Span<double> amplitudes = stackalloc double[_modes.Length];
        Amplitudes(piece, fraction, amplitudes);
        _modes.Compose(amplitudes, coordinates);

        // Just after a jump, where γw′ is large, smoothing would add to the error, so it is faded in.
        double fade = Math.Clamp((((_age + time) / _modes.Gamma) - SmoothingDelay) / SmoothingRise, 0, 1);
        if (fade > 0 && _modes.Reach > _modes.Size)
        {
            double smoothStep = fade * fade * (3 - (2 * fade));
            Smooth(piece, fraction, smoothStep, amplitudes, coordinates);
        }
    }

    private Span<double> Term(int piece, int k) => _terms[piece].AsSpan(k * _modes.Length, _modes.Length);

    private void AddForcing(int load, ReadOnlySpan<double> gains)
    {
        for (int piece = 0; piece < _pieces.Length; piece++)
        {
            double[] derivatives = _pieces[piece].Derivatives[load];
            for (int k = 0; k < derivatives.Length; k++)
            {
                VectorMath.AddScaled(_pieces[piece].Size / _modes.Gamma * derivatives[k], gains, Term(piece, k + 1));
            }
        }
    }

    /// <summary>
    /// A projection keeps a trace of the data's roughness, which gradients would magnify. Putting w into the right side
    /// of w = c + Z(w − γw′) removes it at no cost, and changes only the coordinates past those that evolve.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Smooth(int piece, double fraction, double strength, Span<double> amplitudes, Span<double> coordinates)
    {
        _modes.DivideByValues(amplitudes);
        double power = _modes.Gamma / _pieces[piece].Size;
        for (int k = 1; k <= _pieces[piece].Degree + 1; k++)
        {
            VectorMath.AddScaled(-power, Term(piece, k), amplitudes);
            power *= fraction / k;
        }

        _modes.Spill(amplitudes, coordinates);
        foreach (ref double coordinate in coordinates[_modes.Size.._modes.Reach])
        {
            coordinate *= strength;
        }
    }

    // z(s) = Σ termₖ sᵏ φₖ(−λhs) at the fraction s of a piece of size h.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Amplitudes(int piece, double fraction, Span<double> result)
    {
        double[] terms = _terms[piece];
        int count = _pieces[piece].Degree + 2;
        int length = _modes.Length;
        double elapsed = _pieces[piece].Size * fraction;
        Span<Vector<double>> phi = stackalloc Vector<double>[count];
        for (int i = 0; i < length; i += Vector<double>.Count)
        {
            PhiFunctions.Evaluate(-elapsed * VectorMath.Load(_modes.Rates, i), phi);
            Vector<double> sum = default;
            for (int k = count - 1; k >= 0; k--)
            {
                sum = (sum * fraction) + (VectorMath.Load(terms, (k * length) + i) * phi[k]);
            }

            sum.CopyTo(result[i..]);
        }

        Span<Complex> complexPhi = stackalloc Complex[count];
        foreach ((int index, Complex rate, _) in _modes.Pairs)
        {
            PhiFunctions.Evaluate(-elapsed * rate, complexPhi);
            Complex sum = 0;
            for (int k = count - 1; k >= 0; k--)
            {
                var term = new Complex(terms[(k * length) + index], terms[(k * length) + index + 1]);
                sum = (sum * fraction) + (term * complexPhi[k]);
            }

            result[index] = sum.Real;
            result[index + 1] = sum.Imaginary;
        }
    }
}
