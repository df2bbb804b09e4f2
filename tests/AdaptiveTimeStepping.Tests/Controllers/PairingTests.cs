namespace AdaptiveTimeStepping.Tests;

public class PairingTests
{
    // Each takes the fineness of its setting: 1 for coarse, less for finer.
    private static readonly Dictionary<string, Func<double, StepController>> Controllers = new()
    {
        ["default"] = _ => null,
        [nameof(FixedStepController)] = fineness => new FixedStepController(0.1 * fineness),
        [nameof(ManualStepController)] = fineness => new ManualStepController(t => fineness * (0.05 + (0.1 * t))),
        [nameof(BdfController)] = _ => new BdfController(),
        [nameof(StepDoublingController)] = _ => new StepDoublingController(),
        [nameof(LaguerreController)] = _ => new LaguerreController(),
        [nameof(ZolotarevController)] = fineness => new ZolotarevController(0.1 * fineness),
        [nameof(ForwardBackwardController)] = fineness => new ForwardBackwardController(0.2 * fineness, 1e-5, 1.5),
        [nameof(ErikssonJohnsonController)] = fineness => new ErikssonJohnsonController(0.01 * fineness),
    };

    public static TheoryData<string, string> Pairs()
    {
        var data = new TheoryData<string, string>();
        foreach (string scheme in Catalog.Names)
        {
            foreach (string controller in Controllers.Keys)
            {
                data.Add(scheme, controller);
            }
        }

        return data;
    }

    [Fact]
    public void No_scheme_or_controller_is_left_out()
    {
        Type[] types = [.. typeof(Scheme).Assembly.ExportedTypes.Where(type => !type.IsAbstract)];
        types
            .Where(type => type.IsSubclassOf(typeof(Scheme)))
            .Should()
            .BeSubsetOf(Catalog.All.Select(scheme => scheme.GetType()));
        types
            .Where(type => type.IsSubclassOf(typeof(StepController)))
            .Select(type => type.Name)
            .Should()
            .BeSubsetOf(Controllers.Keys);
    }

    [Theory]
    [MemberData(nameof(Pairs))]
    public void A_pair_converges_or_is_refused_with_one_that_does(string name, string controller)
    {
        Scheme scheme = Catalog.Scheme(name);
        try
        {
            using var stepper = new Stepper(
                Manufactured.Problem(TimeDependence.Constant),
                0,
                1,
                Options(scheme, controller, 1)
            );
        }
        catch (ArgumentException refusal)
        {
            string advice = refusal
                .Message[refusal.Message.IndexOf($"Use {controller} with", StringComparison.Ordinal)..]
                .Split(", or leave")[0]
                .Split(" with ")[1];
            scheme = Catalog
                .All.Where(other => advice.Contains(other.Name, StringComparison.Ordinal))
                .MaxBy(other => other.Name.Length);
        }

        double Error(double fineness)
        {
            Solution solution = Manufactured
                .Problem(TimeDependence.Constant)
                .Solve(0, 1, Options(scheme, controller, fineness));
            return new[] { 0.337, 0.5, 1 }.Max(t => Manufactured.Error(solution, t));
        }

        Error(1.0 / 32).Should().BeLessThan(Error(1) / 8).And.BeLessThan(5e-3);
    }

    private static SolverOptions Options(Scheme scheme, string controller, double fineness) =>
        new()
        {
            Scheme = scheme,
            Controller = Controllers[controller](fineness),
            RelativeTolerance = 1e-3 * fineness * fineness,
            Breakpoints = [0.5],
        };
}
