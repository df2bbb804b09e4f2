namespace AdaptiveTimeStepping;

/// <summary>The Chebyshev–Lobatto points of a step, at which interpolation is well conditioned.</summary>
internal static class ChebyshevLobatto
{
    /// <summary>The fraction of the step at which a point lies, for an index from 0 to the degree.</summary>
    public static double Point(int index, int degree) => (1 - double.CosPi((double)index / degree)) / 2;
}
