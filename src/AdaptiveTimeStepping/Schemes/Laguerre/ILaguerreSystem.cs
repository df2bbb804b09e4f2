namespace AdaptiveTimeStepping;

/// <summary>The matrices and the source of one step, as <see cref="LaguerreRecurrence"/> needs them.</summary>
internal interface ILaguerreSystem
{
    /// <summary>Whether the source depends on time. A constant one enters stage 0 alone.</summary>
    bool SourceVaries { get; }

    /// <summary>M · stage, in a vector that the caller may overwrite.</summary>
    double[] MassTimes(double[] stage);

    /// <summary>A · stage, in a vector that the caller may overwrite.</summary>
    double[] StiffnessTimes(double[] stage);

    /// <summary>The source's part in the load of a stage, by <see cref="LaguerreSourceRule.StageWeights"/>.</summary>
    double[] SourceInStage(int index);

    /// <summary>Solves (M/τ + A) V = load, keeps V as the stage of that index, and returns it.</summary>
    double[] SolveStage(int index, double[] load);
}
