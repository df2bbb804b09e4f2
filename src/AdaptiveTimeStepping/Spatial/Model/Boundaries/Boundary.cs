using System.Runtime.CompilerServices;

namespace AdaptiveTimeStepping;

/// <summary>
/// A boundary condition. Fluxes are per unit area, count diffusion and flow together, and are positive into the domain.
/// It is immutable.
/// </summary>
public sealed class Boundary
{
    internal Boundary(BoundaryCondition condition) => Condition = condition;

    /// <summary>Nothing crosses the boundary, by diffusion or by flow.</summary>
    public static Boundary Insulated { get; } = new(new FluxCondition(0));

    /// <summary>Nothing diffuses across the boundary, and the flow carries out what reaches it.</summary>
    public static Boundary Outflow { get; } = new(new OutflowCondition());

    /// <summary>
    /// The two ends, two opposite faces, or two boundaries of a mesh that differ by a shift, are one. Both must be
    /// given this condition.
    /// </summary>
    public static Boundary Periodic { get; } = new(new PeriodicCondition());

    /// <summary>
    /// ∂²u/∂n² = 0: the solution goes on as a straight line, as the price of an option does far from the strike. It is
    /// for <see cref="EquationForm.NonDivergence"/> on lines and grids.
    /// </summary>
    public static Boundary ZeroCurvature { get; } = new(new ZeroCurvatureCondition());

    internal BoundaryCondition Condition { get; }

    /// <summary>The fluxes of both conditions enter. Neither may be Dirichlet, mixed or periodic.</summary>
    public static Boundary operator +(Boundary left, Boundary right) =>
        new(new SumCondition(Require.NotNull(left).AsFlux(nameof(left)), Require.NotNull(right).AsFlux(nameof(right))));

    /// <summary>The solution is held at a value.</summary>
    public static Boundary Dirichlet(double value) => new(new DirichletCondition(Require.Finite(value)));

    /// <summary>
    /// The solution follows a function of <b>time</b>, even on a face and whatever its argument is called. For a value
    /// that varies along a face, write <c>Dirichlet(Coefficient.OfSpace((x, y) => …))</c>.
    /// </summary>
    public static Boundary Dirichlet(Func<double, double> value) => new(new DirichletCondition(OfTime(value)));

    /// <summary>
    /// The solution follows a function of position and time. It takes all the coordinates of the grid, not only those
    /// along the face. On a line it may depend on the solution too, as on another field.
    /// </summary>
    [OverloadResolutionPriority(-1)]
    public static Boundary Dirichlet(Coefficient value) =>
        new(Require.NotNull(value).IsNonlinear ? new PinnedCondition(value) : new DirichletCondition(value));

    /// <summary>A given flux enters.</summary>
    public static Boundary Flux(double inflow) => new(new FluxCondition(Require.Finite(inflow)));

    /// <summary>
    /// A flux enters that is a function of <b>time</b>, even on a face and whatever its argument is called. For a flux
    /// that varies along a face, write <c>Flux(Coefficient.OfSpace((x, y) => …))</c>.
    /// </summary>
    public static Boundary Flux(Func<double, double> inflow) => new(new FluxCondition(OfTime(inflow)));

    /// <summary>A flux enters that is a function of position, time and the solution.</summary>
    [OverloadResolutionPriority(-1)]
    public static Boundary Flux(Coefficient inflow) => new(new FluxCondition(Require.NotNull(inflow)));

    /// <summary>
    /// The flux <paramref name="transfer"/> · (<paramref name="ambient"/> − u) enters. The transfer coefficient must
    /// not be negative.
    /// </summary>
    public static Boundary Robin(double transfer, double ambient) =>
        new(new RobinCondition(Require.NotNegative(transfer), Require.Finite(ambient)));

    /// <summary>
    /// The flux <paramref name="transfer"/> · (<paramref name="ambient"/> − u) enters. The transfer coefficient must
    /// not be negative. A function is one of <b>time</b>, even on a face and whatever its argument is called. For data
    /// that vary along a face, write <c>Robin(transfer, Coefficient.OfSpace((x, y) => …))</c>.
    /// </summary>
    public static Boundary Robin(double transfer, Func<double, double> ambient) =>
        new(new RobinCondition(Require.NotNegative(transfer), OfTime(ambient)));

    /// <inheritdoc cref="Robin(double, Func{double, double})"/>
    public static Boundary Robin(Func<double, double> transfer, double ambient) =>
        new(new RobinCondition(OfTime(transfer), Require.Finite(ambient)));

    /// <inheritdoc cref="Robin(double, Func{double, double})"/>
    public static Boundary Robin(Func<double, double> transfer, Func<double, double> ambient) =>
        new(new RobinCondition(OfTime(transfer), OfTime(ambient)));

    /// <inheritdoc cref="Robin(double, double)"/>
    [OverloadResolutionPriority(-1)]
    public static Boundary Robin(Coefficient transfer, Coefficient ambient) =>
        new(new RobinCondition(Require.NotNull(transfer), Require.NotNull(ambient)));

    /// <inheritdoc cref="Robin(double, Func{double, double})"/>
    [OverloadResolutionPriority(-2)]
    public static Boundary Robin(Coefficient transfer, Func<double, double> ambient) =>
        Robin(transfer, OfTime(ambient));

    /// <summary>
    /// The general linear condition a u + b ∂u/∂n = g, where n is the outward normal: on the left, ∂u/∂n is −uₓ. The
    /// data may have any sign. Unlike the other conditions it is on the gradient, so the conductivity is not in it.
    /// </summary>
    /// <param name="a">The weight of the value.</param>
    /// <param name="b">
    /// The weight of the gradient. It is either the number 0, which holds the value, or nowhere 0.
    /// </param>
    /// <param name="g">The right-hand side.</param>
    public static Boundary Mixed(Coefficient a, Coefficient b, Coefficient g)
    {
        Require.NotNull(a);
        Require.NotNull(g);
        if (!Require.NotNull(b).IsZero)
        {
            return new(new MixedCondition(a, b, g));
        }

        return a.IsZero ? throw new ArgumentException("a and b must not both be 0.", nameof(b)) : Dirichlet(g / a);
    }

    /// <summary>
    /// A well-mixed store, such as a tank or a gas volume, whose value the whole boundary shares. It gains what leaves
    /// the domain there, and whatever a condition brings that is added to it. <c>Content</c> includes the store, so
    /// <c>BoundaryFlux</c> is what enters the store from outside.
    /// </summary>
    /// <param name="capacity">What it holds per unit of the solution and unit area of the boundary.</param>
    /// <param name="initial">Its value at the start.</param>
    public static Boundary Store(double capacity, double initial) =>
        new(new StoreCondition(Require.NotNegative(capacity), Require.Finite(initial)));

    /// <summary>
    /// A grey surface radiates to its surroundings: the flux εσ(T⁴ of the surroundings − T⁴) enters, in W/m².
    /// </summary>
    /// <param name="emissivity">ε, from 0 to 1.</param>
    /// <param name="ambient">The temperature of the surroundings.</param>
    /// <param name="scale">The unit of that temperature and of the solution.</param>
    public static Boundary Radiation(double emissivity, double ambient, TemperatureScale scale)
    {
        double absoluteZero = RadiationCondition.AbsoluteZero(scale);
        return Require.Finite(ambient) >= absoluteZero
            ? new(new RadiationCondition(Require.InRange(emissivity, 0, 1), ambient, scale))
            : throw Require.OutOfRange(nameof(ambient), ambient, $"no lower than absolute zero in {scale}");
    }

    /// <summary>
    /// A grey surface radiates to surroundings whose temperature is a function of <b>time</b>, even on a face and
    /// whatever its argument is called. For one that varies along a face, write <c>Radiation(emissivity,
    /// Coefficient.OfSpace((x, y) => …), scale)</c>.
    /// </summary>
    public static Boundary Radiation(double emissivity, Func<double, double> ambient, TemperatureScale scale) =>
        new(new RadiationCondition(Require.InRange(emissivity, 0, 1), OfTime(ambient), scale));

    /// <inheritdoc cref="Radiation(double, double, TemperatureScale)"/>
    [OverloadResolutionPriority(-1)]
    public static Boundary Radiation(Coefficient emissivity, Coefficient ambient, TemperatureScale scale)
    {
        if (Require.NotNull(emissivity).AsFormula() is Number number)
        {
            Require.InRange(number.Value, 0, 1, nameof(emissivity));
        }

        return new(new RadiationCondition(emissivity, Require.NotNull(ambient), scale));
    }

    /// <summary>Itself, if it needs no more than so many coordinates.</summary>
    internal Boundary Within(int dimensions, string name)
    {
        foreach (Coefficient data in Condition.Data)
        {
            data.Within(dimensions, name);
        }

        return this;
    }

    private BoundaryCondition AsFlux(string name) =>
        Condition
            is DirichletCondition
                or PinnedCondition
                or PeriodicCondition
                or MixedCondition
                or ZeroCurvatureCondition
            ? throw new ArgumentException(
                $"Only conditions on the flux can be added, but one is {Condition.Name}.",
                name
            )
            : Condition;

    private static Coefficient OfTime(
        Func<double, double> function,
        [CallerArgumentExpression(nameof(function))] string name = ""
    ) => Coefficient.OfTime(Require.NotNull(function, name));
}
