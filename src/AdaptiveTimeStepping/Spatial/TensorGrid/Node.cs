namespace AdaptiveTimeStepping;

/// <summary>A node of a tensor grid, by its place along each axis.</summary>
internal readonly record struct Node(int I, int J, int K)
{
    public int this[int axis] =>
        axis switch
        {
            0 => I,
            1 => J,
            _ => K,
        };

    public Node With(int axis, int place) => new(axis == 0 ? place : I, axis == 1 ? place : J, axis == 2 ? place : K);
}
