namespace AdaptiveTimeStepping;

/// <summary>
/// Closes in on a jump or a corner by following the rougher half of an interval. The roughness of a smooth function is
/// shared by both halves and fades as they shrink, while that of a discontinuity stays in one.
/// </summary>
internal static class Bisection
{
    // Halves share their roughness if neither has this many times the other's. So many times in a row mean smoothness.
    private const double Contrast = 4;
    private const int MostSharedHalvings = 6;

    // Roughness that fades only below this share of the interval is that of a corner, or of a slight jump.
    private const double WidestCorner = 1e-4;

    // Near zero, where doubles are dense, the halving ends at this share of the interval.
    private const double Resolution = 1e-30;

    /// <summary>A discontinuity in an interval that is known to be rough, or null if none is found.</summary>
    public static Discontinuity? Find<TRoughness>(TRoughness roughness, double from, double to)
        where TRoughness : struct, IRoughness
    {
        double whole = to - from;
        int sharedHalvings = 0;
        while (sharedHalvings < MostSharedHalvings)
        {
            double middle = from + ((to - from) / 2);
            bool isBetween = from < middle && middle < to;
            if (!isBetween || to - from < Resolution * whole)
            {
                // The last halves share a jump that takes its mean value between them, as sign(t) does.
                return sharedHalvings <= 1 ? new Discontinuity(from, to, IsJump: true) : null;
            }

            (double early, double late) = roughness.OfHalves(from, middle, to);
            double rougher = Math.Max(early, late);
            if (!(rougher > roughness.Allowed))
            {
                return to - from < WidestCorner * whole ? new Discontinuity(from, to, IsJump: false) : null;
            }

            sharedHalvings = rougher < Contrast * Math.Min(early, late) ? sharedHalvings + 1 : 0;
            if (early >= late)
            {
                to = middle;
            }
            else
            {
                from = middle;
            }
        }

        return null;
    }
}
