using System.Numerics;
using System.Runtime.CompilerServices;

namespace AdaptiveTimeStepping;

/// <summary>The exact solution of a projected system over one step, for loads that are piecewise polynomial in time. It is immutable.</summary>
internal sealed class ModalResponse : ProjectedPath
{
    private readonly Modes _modes;
    private readonly LoadPiece[] _pieces;
    private readonly double _age;

    // For each piece and mode: the amplitude at the piece's start, then the derivatives of the forcing there.
    private readonly Complex[][] _terms;

    /// <param name="modes">The system.</param>
    /// <param name="initial">The coordinates at the start.</param>
    /// <param name="loads">The coordinates of each load.</param>
    /// <param name="pieces">The weights of the loads.</param>
    /// <param name="age">The time from the last jump to the start.</param>
    public ModalResponse(Modes modes, ReadOnlySpan<double> initial, IReadOnlyList<double[]> loads, LoadPiece[] pieces, double age)
    {
        (_modes, _pieces, _age) = (modes, pieces, age);
        _terms = Array.ConvertAll(pieces, piece => new Complex[modes.Rates.Length * (piece.Degree + 2)]);
        Span<Complex> gains = stackalloc Complex[loads.Count];
        for (int mode = 0; mode < modes.Rates.Length; mode++)
        {
            for (int i = 0; i < loads.Count; i++)
            {
                gains[i] = modes.Gains[mode] * modes.Amplitude(mode, loads[i]);
            }

            Complex amplitude = modes.Amplitude(mode, initial);
            for (int p = 0; p < pieces.Length; p++)
            {
                Span<Complex> terms = Terms(p, mode);
                terms[0] = amplitude;
                for (int i = 0; i < loads.Count; i++)
                {
                    double[] derivatives = pieces[p].Derivatives[i];
                    for (int k = 0; k < derivatives.Length; k++)
                    {
                        terms[k + 1] += gains[i] * (pieces[p].Size * derivatives[k]);
                    }
                }

                amplitude = p + 1 < pieces.Length ? Amplitude(p, mode, 1) : 0;
            }
        }
    }

    public override int Size => _modes.Reach;

    /// <summary>The number of coordinates that evolve. The rest follow from them.</summary>
    public int Dimension => _modes.Size;

    public override double Fastest => _modes.Fastest;

    public override bool Rings => Array.Exists(_modes.Rates, rate => Math.Abs(rate.Imaginary) > 30 * Math.Abs(rate.Real));

    public override double Condition => _modes.Condition;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Evaluate(double time, Span<double> coordinates)
    {
        int p = _pieces.Length - 1;
        while (p > 0 && _pieces[p].Start >= time)
        {
            p--;
        }

        coordinates.Clear();
        double fraction = (time - _pieces[p].Start) / _pieces[p].Size;

        // A projection keeps a trace of the data's roughness, which gradients would magnify. Putting w into the right side of
        // w = c + Z(w − γw′) removes it at no cost. Just after a jump, where γw′ is large, that would add to the error, so it is faded in.
        double fade = Math.Clamp((((_age + time) / _modes.Gamma) - 0.1) / 0.3, 0, 1), smoothing = fade * fade * (3 - (2 * fade));
        Span<double> powers = stackalloc double[_pieces[p].Degree + 1];
        for (int k = 0; k < powers.Length; k++)
        {
            powers[k] = k == 0 ? _modes.Gamma / _pieces[p].Size : powers[k - 1] * fraction / k;
        }

        for (int mode = 0; mode < _modes.Rates.Length; mode++)
        {
            Complex amplitude = Amplitude(p, mode, fraction);
            Complex[] shape = _modes.Shapes[mode];
            for (int i = 0; i < shape.Length; i++)
            {
                coordinates[i] += (shape[i].Real * amplitude.Real) - (shape[i].Imaginary * amplitude.Imaginary);
            }

            Complex lag = smoothing * (amplitude - Load(p, mode, powers));
            Complex[] spill = _modes.Spills[mode];
            for (int i = 0; i < spill.Length; i++)
            {
                coordinates[shape.Length + i] += (spill[i].Real * lag.Real) - (spill[i].Imaginary * lag.Imaginary);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Complex Load(int piece, int mode, ReadOnlySpan<double> powers)
    {
        ReadOnlySpan<Complex> terms = Terms(piece, mode)[1..];
        double real = 0, imaginary = 0;
        for (int k = 0; k < terms.Length; k++)
        {
            (real, imaginary) = (real + (powers[k] * terms[k].Real), imaginary + (powers[k] * terms[k].Imaginary));
        }

        return new Complex(real, imaginary) * _modes.Values[mode];
    }

    private Span<Complex> Terms(int piece, int mode) => _terms[piece].AsSpan(mode * (_pieces[piece].Degree + 2), _pieces[piece].Degree + 2);

    // z(s) = Σ termₖ sᵏ φₖ(−λhs) at the fraction s of a piece of size h.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Complex Amplitude(int piece, int mode, double fraction)
    {
        ReadOnlySpan<Complex> terms = Terms(piece, mode);
        Complex exponent = -_modes.Rates[mode] * (_pieces[piece].Size * fraction), sum = 0;
        if (exponent.Imaginary == 0)
        {
            Span<double> real = stackalloc double[terms.Length];
            PhiFunctions.Evaluate(exponent.Real, Math.Abs(exponent.Real), exponent.Real < -700 ? 0 : Math.Exp(exponent.Real), real);
            for (int k = terms.Length - 1; k >= 0; k--)
            {
                sum = (sum * fraction) + (terms[k] * real[k]);
            }

            return sum;
        }

        Span<Complex> phi = stackalloc Complex[terms.Length];
        PhiFunctions.Evaluate(exponent, exponent.Magnitude, exponent.Real < -700 ? 0 : Complex.Exp(exponent), phi);
        for (int k = terms.Length - 1; k >= 0; k--)
        {
            sum = (sum * fraction) + (terms[k] * phi[k]);
        }

        return sum;
    }
}
