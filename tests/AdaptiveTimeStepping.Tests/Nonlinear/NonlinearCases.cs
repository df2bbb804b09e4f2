namespace AdaptiveTimeStepping.Tests;

/// <summary>What the tests of nonlinear problems share.</summary>
internal static class NonlinearCases
{
    /// <summary>The root of √π λ exp(λ²) erf λ = 1. The front of <see cref="Stefan"/> is at 2λ√t.</summary>
    public const double StefanRoot = 0.620063;

    public static Coefficient U => Coefficient.Solution;

    public static Grid1D Unit(int cells) => Grid1D.Uniform(0, 1, cells);

    public static SolverOptions Within(double tolerance, string scheme = "default") =>
        new()
        {
            RelativeTolerance = tolerance,
            AbsoluteTolerance = tolerance,
            Scheme = Catalog.Scheme(scheme),
        };

    /// <summary>Fixed steps, in which Newton's method leaves next to no error.</summary>
    public static SolverOptions TightSteps(string scheme, double step) =>
        Within(1e-11, scheme) with
        {
            Controller = new FixedStepController(step),
        };

    /// <summary>An insulated body that stays uniform, so that u′ is the source.</summary>
    public static Diffusion1D Lump(Coefficient source, double initial) =>
        new(Unit(4)) { Source = source, Initial = _ => initial };

    /// <summary>u′ = −u² from 1, so u = 1/(1 + t).</summary>
    public static Diffusion1D Decay() => Lump(-U * U, 1);

    /// <summary>A wall with k = 1 + 4u² and a swinging left end.</summary>
    public static Diffusion1D Hot(int cells) =>
        new(Unit(cells))
        {
            Conductivity = 1 + (4 * U * U),
            Left = Boundary.Dirichlet(t => Math.Pow(Math.Sin(5 * Math.PI * t), 2)),
            Right = Boundary.Dirichlet(0),
        };

    /// <summary>A solid at its melting point, with a wall at 1.</summary>
    public static Diffusion1D Stefan(int cells) =>
        new(Unit(cells)) { PhaseChange = new PhaseChange(0, 0, 1), Left = Boundary.Dirichlet(1) };

    public static double LargestError(Solution1D solution, double t, Func<double, double> exact) =>
        solution.NodesAt(t).Zip(solution.ValuesAt(t), (x, u) => Math.Abs(u - exact(x))).Max();

    /// <summary>A central difference, which can be nested once and still give about seven digits.</summary>
    public static double Slope(Func<double, double> function, double at) =>
        (function(at + 1e-4) - function(at - 1e-4)) / 2e-4;
}
