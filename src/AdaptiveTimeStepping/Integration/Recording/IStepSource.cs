namespace AdaptiveTimeStepping;

/// <summary>What a <see cref="Recorder"/> copies from after each step.</summary>
internal interface IStepSource
{
    double[] State { get; }

    /// <inheritdoc cref="Integrator.Nodes"/>
    double[]? Nodes => null;

    /// <inheritdoc cref="Integrator.Keep"/>
    void Keep(ReadOnlySpan<double> fractions, StateKeeper keeper, List<double[]> kept);

    /// <inheritdoc cref="Integrator.Save"/>
    SavedStep Save(ReadOnlySpan<double[]> recent, StateKeeper keeper);
}
