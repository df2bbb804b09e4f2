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

    /// <summary>The two ends, or two opposite faces, are one. Both must be given this condition.</summary>
    public static Boundary Periodic { get; } = new(new PeriodicCondition());

    internal BoundaryCondition Condition { get; }

    /// <summary>The solution is held at a value.</summary>
    public static Boundary Dirichlet(double value) => new(new DirichletCondition(Require.Finite(value)));

    /// <summary>
    /// The solution follows a function of <b>time</b>, even on a face and whatever its argument is called. For a value
    /// that varies along a face, write <c>Dirichlet(Coefficient.OfSpace((x, y) => …))</c>.
    /// </summary>
    public static Boundary Dirichlet(Func<double, double> value) => new(new DirichletCondition(OfTime(value)));

    /// <summary>
    /// The solution follows a function of position and time. It takes all the coordinates of the grid, not only those
    /// along the face.
    /// </summary>
    [OverloadResolutionPriority(-1)]
    public static Boundary Dirichlet(Coefficient value) => new(new DirichletCondition(Require.NotNull(value)));

    /// <summary>A given flux enters.</summary>
    public static Boundary Flux(double inflow) => new(new FluxCondition(Require.Finite(inflow)));

    /// <summary>
    /// A flux enters that is a function of <b>time</b>, even on a face and whatever its argument is called. For a flux
    /// that varies along a face, write <c>Flux(Coefficient.OfSpace((x, y) => …))</c>.
    /// </summary>
    public static Boundary Flux(Func<double, double> inflow) => new(new FluxCondition(OfTime(inflow)));

    /// <summary>A flux enters that is a function of position and time.</summary>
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

    /// <summary>Itself, if it needs no more than so many coordinates.</summary>
    internal Boundary Within(int dimensions, string name)
    {
        foreach (Coefficient data in Condition.Data)
        {
            data.Within(dimensions, name);
        }

        return this;
    }

    private static Coefficient OfTime(
        Func<double, double> function,
        [CallerArgumentExpression(nameof(function))] string name = ""
    ) => Coefficient.OfTime(Require.NotNull(function, name));
}
