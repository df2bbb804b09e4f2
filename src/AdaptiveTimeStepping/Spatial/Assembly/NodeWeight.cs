namespace AdaptiveTimeStepping;

/// <summary>The share of a node in the value at a point.</summary>
internal readonly record struct NodeWeight(int Node, double Weight);
