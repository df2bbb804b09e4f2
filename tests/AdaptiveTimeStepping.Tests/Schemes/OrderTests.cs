namespace AdaptiveTimeStepping.Tests;

public class OrderTests
{
    public static TheoryData<string, int, int, TimeDependence> Cases()
    {
        (string, int, int)[] schemes =
        [
            ("euler", 1, 64),
            ("cn", 2, 32),
            ("dg0", 1, 64),
            ("dg1", 3, 32),
            ("dg2", 5, 16),
            ("dg3", 7, 8),
            ("bdf1", 1, 64),
            ("bdf2", 2, 64),
            ("bdf3", 3, 64),
            ("bdf4", 4, 64),
            ("bdf5", 5, 64),
        ];
        var data = new TheoryData<string, int, int, TimeDependence>();
        foreach ((string name, int order, int steps) in schemes)
        {
            foreach (TimeDependence dependence in Enum.GetValues<TimeDependence>())
            {
                data.Add(name, order, steps, dependence);
            }
        }

        return data;
    }

    [Theory]
    [MemberData(nameof(Cases))]
    public void Steps_converge_at_the_order_of_the_scheme(
        string scheme,
        int order,
        int steps,
        TimeDependence dependence
    ) => Convergence.ShouldHaveOrder(order, steps, n =>
        {
            Solution solution = Manufactured.Problem(dependence).Solve(0, 1, Catalog.Fixed(scheme, 1.0 / n));
            return solution.Times.Max(t => Manufactured.Error(solution, t));
        });

    [Theory]
    [InlineData("euler", 1)]
    [InlineData("cn", 2)]
    [InlineData("dg0", 1)]
    [InlineData("dg1", 3)]
    [InlineData("dg2", 4)]
    [InlineData("dg3", 5)]
    [InlineData("bdf2", 2)]
    [InlineData("bdf5", 5)]
    public void Dense_output_converges_at_its_stated_order(string scheme, int order) =>
        Convergence.ShouldHaveOrder(order, 64, n =>
        {
            Solution solution = Manufactured
                .Problem(TimeDependence.Separable)
                .Solve(0, 1, Catalog.Fixed(scheme, 1.0 / n));
            return Enumerable.Range(n / 4, n - (n / 4)).Max(k => Manufactured.Error(solution, (k + 0.4) / n));
        });
}
