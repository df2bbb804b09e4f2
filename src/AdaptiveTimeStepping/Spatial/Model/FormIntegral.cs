namespace AdaptiveTimeStepping;

/// <summary>One integral of a <see cref="WeakForm"/>.</summary>
/// <param name="Kind">What the coefficient multiplies.</param>
/// <param name="Region">What it is taken over.</param>
/// <param name="Data">The coefficient.</param>
/// <param name="Ambient">For a reaction, the value toward which it draws the solution; null means 0.</param>
internal sealed record FormIntegral(IntegralKind Kind, Region Region, NamedCoefficient Data, NamedCoefficient? Ambient)
{
    public bool IsNonlinear => Data.IsNonlinear || Ambient is { IsNonlinear: true };

    /// <summary>The same as <see cref="GainAt"/>, for all places and values.</summary>
    public Formula Gain =>
        Kind switch
        {
            IntegralKind.Source => Data.Coefficient.AsFormula(),
            IntegralKind.Reaction => Data.Coefficient.AsFormula()
                * ((Ambient?.Coefficient.AsFormula() ?? 0) - Coefficient.Solution.AsFormula()),
            _ => 0,
        };

    /// <summary>Whether it adds to f.</summary>
    public bool HasLoad => Kind == IntegralKind.Source || Ambient is { IsZero: false };

    /// <summary>Whether it brings or takes heat or mass other than through the boundary.</summary>
    public bool GainsInside => Kind != IntegralKind.Storage && Region.Part is null;

    /// <summary>What it adds to f, if it <see cref="HasLoad"/>.</summary>
    public NamedCoefficient Load =>
        Ambient is null ? Data : Ambient with { Coefficient = Data.Coefficient * Ambient.Coefficient };

    /// <summary>
    /// The rate at which it brings heat or mass to a place where the solution is <paramref name="u"/>.
    /// </summary>
    /// <param name="point">The place.</param>
    /// <param name="t">The time.</param>
    /// <param name="u">The solution there.</param>
    /// <param name="solution">The other fields and the gradients there, if the integral may depend on them.</param>
    public double GainAt(Point point, double t, double u, Func<Variable, double>? solution = null) =>
        Kind switch
        {
            _ when IsNonlinear => Gain.ValueAt(point, t, solution ?? (_ => u)),
            IntegralKind.Source => Data.Coefficient.ValueAt(point, t),
            IntegralKind.Reaction => Data.Coefficient.ValueAt(point, t) * (AmbientAt(point, t) - u),
            _ => 0,
        };

    public double AmbientAt(Point point, double t) => Ambient?.Coefficient.ValueAt(point, t) ?? 0;

    /// <inheritdoc cref="Coefficient.Replayed"/>
    public FormIntegral Replayed(RunHistory history) =>
        new(Kind, Region, Data.Replayed(history), Ambient?.Replayed(history));
}
