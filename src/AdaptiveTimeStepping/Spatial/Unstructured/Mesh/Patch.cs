namespace AdaptiveTimeStepping;

/// <summary>What can be integrated over: a side of an element, or the element itself.</summary>
internal readonly record struct Patch(int Element, int Side = ReferenceRule.Inside) : IComparable<Patch>
{
    public int CompareTo(Patch other) => (Element, Side).CompareTo((other.Element, other.Side));
}
