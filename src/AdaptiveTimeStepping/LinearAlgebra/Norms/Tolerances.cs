namespace AdaptiveTimeStepping;

/// <summary>The tolerances of a run. The most specific absolute tolerance that is given applies.</summary>
internal sealed record Tolerances(
    double Relative,
    double? Absolute,
    IReadOnlyList<double>? ByField = null,
    IReadOnlyList<double>? ByComponent = null
)
{
    public ToleranceNorm Norm { get; init; }

    public bool HasAbsolute => Absolute is not null || ByField is not null || ByComponent is not null;

    /// <summary>The absolute tolerance that is given for a whole field, if any.</summary>
    public double? AbsoluteOf(int field) => ByField?[field] ?? Absolute;
}
