namespace AdaptiveTimeStepping;

/// <summary>The states that a run has kept.</summary>
internal interface ITrajectory
{
    double Start { get; }

    /// <summary>The time reached.</summary>
    double End { get; }

    IReadOnlyList<double> Times { get; }

    bool IsDense { get; }

    /// <summary>Whether it is the whole of a run, and not a view of one field.</summary>
    bool CanContinue => false;

    /// <summary>The number of the field, if it is a view of one.</summary>
    int? Field => null;

    RunHistory History { get; }

    IReadOnlyList<EventOccurrence> Events => History.Events.AsReadOnly();

    /// <summary>The outputs that are kept in place of whole states, if any.</summary>
    OutputMap? Map => null;

    /// <summary>The number of entries in a kept state.</summary>
    int Size { get; }

    /// <summary>The entries from <paramref name="offset"/> on, at a time.</summary>
    /// <exception cref="ArgumentOutOfRangeException">The time was not kept.</exception>
    void Read(double t, int offset, Span<double> result);
}
