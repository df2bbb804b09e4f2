using System.Runtime.CompilerServices;

namespace AdaptiveTimeStepping;

/// <summary>
/// How one unknown melts. Its state is u + rise · (liquid fraction), where the rise is the latent heat over the
/// capacity. So the state is the enthalpy in the units of u, and both u and the fraction are functions of it that are
/// linear in three pieces: solid, mushy and liquid. The default is for an unknown that does not melt.
/// </summary>
internal readonly struct MeltingCurve
{
    // Material that rests at the melting point counts as mushy, with this share of its state as a margin. Otherwise
    // each iteration would leak a trace of heat into all of it, and the next take that back.
    private const double MarginShare = 1e-13;

    // The states between which it is mushy, and the slopes of u and of the fraction there.
    private readonly double _solid;
    private readonly double _liquid;
    private readonly double _margin;
    private readonly double _valueSlope;
    private readonly double _fractionSlope;

    public MeltingCurve(PhaseChange change, double latentHeat, double capacity)
    {
        if (latentHeat == 0)
        {
            return;
        }

        // With no sensible heat to compare with, any rise will do.
        LatentHeat = latentHeat;
        Rise = capacity > 0 ? latentHeat / capacity : 1;
        _solid = change.Solidus;
        _liquid = change.Liquidus + Rise;
        _margin = MarginShare * (Math.Abs(_solid) + Math.Abs(_liquid));
        _fractionSlope = 1 / (_liquid - _solid);
        _valueSlope = (change.Liquidus - change.Solidus) * _fractionSlope;
    }

    public double LatentHeat { get; }

    public double Rise { get; }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double ValueAt(double state)
    {
        if (state <= _solid)
        {
            return state;
        }

        return state < _liquid ? _solid + (_valueSlope * (state - _solid)) : state - Rise;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double FractionAt(double state)
    {
        if (state <= _solid)
        {
            return 0;
        }

        return state < _liquid ? _fractionSlope * (state - _solid) : 1;
    }

    /// <summary>The derivatives of u and of the fraction by the state.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public (double OfValue, double OfFraction) SlopesAt(double state) =>
        IsMushy(state) ? (_valueSlope, _fractionSlope) : (1, 0);

    /// <summary>
    /// While it melts, its error is one of the liquid fraction, and so is measured against the whole rise.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double SizeAt(double state) => IsMushy(state) ? Math.Max(Math.Abs(state), Rise) : state;

    /// <summary>
    /// A move out of the mushy piece ends just past its edge, and a move right across it in its middle.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Confine(double from, double to)
    {
        if (IsMushy(from))
        {
            return Math.Clamp(to, _solid - (2 * _margin), _liquid + (2 * _margin));
        }

        bool crosses = from <= _solid ? to >= _liquid : to <= _solid;
        return crosses && Rise > 0 ? 0.5 * (_solid + _liquid) : to;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool IsMushy(double state) => state > _solid - _margin && state < _liquid + _margin;
}
