using System.Numerics;
using System.Runtime.CompilerServices;

namespace AdaptiveTimeStepping;

/// <summary>The exact solution of a projected system over one step, for loads that are piecewise polynomial in time. It is immutable.</summary>
internal sealed class ModalResponse : ProjectedPath
{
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
        (_modes, _pieces, _age) = (modes, pieces, age);
        _terms = Array.ConvertAll(pieces, piece => new double[modes.Length * (piece.Degree + 2)]);
        Span<double> gains = stackalloc double[modes.Length];
        for (int i = 0; i < loads.Count; i++)
        {
            modes.Analyse(loads[i], gains);
            modes.DivideByValues(gains);
            for (int p = 0; p < pieces.Length; p++)
            {
                double[] derivatives = pieces[p].Derivatives[i];
                for (int k = 0; k < derivatives.Length; k++)
                {
                    VectorMath.AddScaled(pieces[p].Size / modes.Gamma * derivatives[k], gains, Term(p, k + 1));
                }
            }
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

    public override double Fastest => _modes.Fastest;

    public override bool Rings => _modes.Rings;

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
        Span<double> amplitudes = stackalloc double[_modes.Length];
        Amplitudes(p, fraction, amplitudes);
        _modes.Compose(amplitudes, coordinates);

        // A projection keeps a trace of the data's roughness, which gradients would magnify. Putting w into the right side of
        // w = c + Z(w − γw′) removes it at no cost. Just after a jump, where γw′ is large, that would add to the error, so it is faded in.
        double fade = Math.Clamp((((_age + time) / _modes.Gamma) - 0.1) / 0.3, 0, 1),
            power = _modes.Gamma / _pieces[p].Size;
        if (fade > 0 && _modes.Reach > _modes.Size)
        {
            _modes.DivideByValues(amplitudes);
            for (int k = 0; k <= _pieces[p].Degree; power *= fraction / ++k)
            {
                VectorMath.AddScaled(-power, Term(p, k + 1), amplitudes);
            }

            _modes.Spill(amplitudes, coordinates);
            foreach (ref double coordinate in coordinates[_modes.Size.._modes.Reach])
            {
                coordinate *= fade * fade * (3 - (2 * fade));
            }
        }
    }

    private Span<double> Term(int piece, int k) => _terms[piece].AsSpan(k * _modes.Length, _modes.Length);

    // z(s) = Σ termₖ sᵏ φₖ(−λhs) at the fraction s of a piece of size h.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Amplitudes(int piece, double fraction, Span<double> result)
    {
        (double[] terms, int count, int length, double elapsed) = (
            _terms[piece],
            _pieces[piece].Degree + 2,
            _modes.Length,
            _pieces[piece].Size * fraction
        );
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

        Span<Complex> waves = stackalloc Complex[count];
        foreach ((int index, Complex rate, _) in _modes.Pairs)
        {
            PhiFunctions.Evaluate(-elapsed * rate, waves);
            Complex sum = 0;
            for (int k = count - 1; k >= 0; k--)
            {
                sum =
                    (sum * fraction)
                    + (new Complex(terms[(k * length) + index], terms[(k * length) + index + 1]) * waves[k]);
            }

            (result[index], result[index + 1]) = (sum.Real, sum.Imaginary);
        }
    }
}
