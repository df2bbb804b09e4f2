namespace AdaptiveTimeStepping.Tests;

/// <summary>The schemes by name, for theories that hold for all of them.</summary>
internal static class Catalog
{
    private static readonly Dictionary<string, Scheme> Schemes = new()
    {
        ["euler"] = new BackwardEuler(),
        ["cn"] = new CrankNicolson(),
        ["dg0"] = new DiscontinuousGalerkin(0),
        ["dg1"] = new DiscontinuousGalerkin(1),
        ["dg2"] = new DiscontinuousGalerkin(2),
        ["dg3"] = new DiscontinuousGalerkin(3),
        ["bdf"] = new Bdf(),
        ["laguerre"] = new Laguerre(),
        ["zolotarev"] = new ZolotarevCrankNicolson(0.05),
        ["alpha"] = new GeneralizedAlpha(),
        ["chebyshev"] = new RungeKuttaChebyshev(),
    };

    public static TheoryData<string> Names => [.. Schemes.Keys];

    /// <summary>The default method, and a scheme of each family that can take large steps on a fine grid.</summary>
    public static TheoryData<string> Methods => ["default", "bdf", "cn", "dg1", "laguerre", "alpha"];

    /// <summary>The default method and every scheme.</summary>
    public static TheoryData<string> AllMethods => ["default", .. Schemes.Keys];

    public static IEnumerable<Scheme> All => Schemes.Values;

    /// <summary>The schemes that allow M and A to change within a step.</summary>
    public static TheoryData<string> NamesForVaryingMatrices => [.. Schemes.Keys.Where(name => name != "laguerre")];

    /// <summary>Null for "default". A digit after "bdf" is the highest order.</summary>
    public static Scheme Scheme(string name) =>
        name switch
        {
            "default" => null,
            ['b', 'd', 'f', var order] => new Bdf(order - '0'),
            _ => Schemes[name],
        };

    public static SolverOptions Fixed(string name, double step) =>
        new() { Scheme = Scheme(name), Controller = new FixedStepController(step) };
}
