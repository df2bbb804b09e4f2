namespace AdaptiveTimeStepping;

/// <summary>How <see cref="Bisection"/> tells which half of an interval may hold a jump or a corner.</summary>
internal interface IRoughness
{
    /// <summary>The roughness up to which the halves last measured are smooth.</summary>
    double Allowed { get; }

    /// <summary>Measures both halves of an interval. After the first call, that is a half of the one before.</summary>
    (double Early, double Late) OfHalves(double from, double middle, double to);
}
