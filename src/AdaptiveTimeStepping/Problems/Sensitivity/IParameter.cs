namespace AdaptiveTimeStepping;

/// <summary>A <c>Parameter</c>, as the options of a run know it. Only the library implements it.</summary>
public interface IParameter
{
    /// <summary>Its name in messages and reports.</summary>
    string Name { get; }

    /// <summary>The user's own object, of which this may be a copy with another value.</summary>
    internal IParameter Original { get; }
}
