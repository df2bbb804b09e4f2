namespace AdaptiveTimeStepping;

/// <summary>
/// One term of a right-hand side: <see cref="Weight"/> times a constant vector, or else whatever <see cref="Fill"/>
/// writes.
/// </summary>
internal sealed record SourceTerm
{
    /// <summary>No weight means 1.</summary>
    public Func<double, double>? Weight { get; init; }

    /// <summary>Where <see cref="Entries"/> starts in the vector, which is zero elsewhere.</summary>
    public int Offset { get; init; }

    public double[] Entries { get; init; } = [];

    public Action<double, Span<double>>? Fill { get; init; }

    /// <summary>See <see cref="RightHandSide.AsBoundaryValues"/>.</summary>
    public bool IsBoundaryValue { get; init; }

    public double WeightAt(double time) =>
        StepFailureException.CheckData(Weight?.Invoke(time) ?? 1, "The weight of a source term", time);
}
