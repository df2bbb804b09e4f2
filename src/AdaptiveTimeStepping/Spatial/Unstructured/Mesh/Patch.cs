namespace AdaptiveTimeStepping;

/// <summary>What can be integrated over: a side of an element, or the element itself.</summary>
internal readonly record struct Patch(int Element, int Side = ReferenceRule.Inside);
