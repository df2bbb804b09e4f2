namespace AdaptiveTimeStepping.Tests;

internal static class Convergence
{
    /// <summary>Asserts that the error falls at the given order, within 0.2, when the resolution doubles.</summary>
    public static void ShouldHaveOrder(double order, int resolution, Func<int, double> error)
    {
        double coarse = error(resolution);
        double fine = error(2 * resolution);
        Math.Log2(coarse / fine).Should().BeApproximately(order, 0.2, "the errors are {0} and {1}", coarse, fine);
    }
}
