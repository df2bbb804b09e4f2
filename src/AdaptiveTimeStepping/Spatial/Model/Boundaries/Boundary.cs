using System.Runtime.CompilerServices;

namespace AdaptiveTimeStepping;

/// <summary>A boundary condition. Fluxes are per unit area, count diffusion and flow together, and are positive into the domain. It is immutable.</summary>
public sealed class Boundary
{
    private Boundary(BoundaryKind kind, Coefficient? value = null, Coefficient? transfer = null) =>
        (Kind, Value, Transfer) = (kind, value ?? 0, transfer ?? 0);

    /// <summary>Nothing crosses the boundary, by diffusion or by flow.</summary>
    public static Boundary Insulated { get; } = new(BoundaryKind.Flux);

    /// <summary>Nothing diffuses across the boundary, and the flow carries out what reaches it.</summary>
    public static Boundary Outflow { get; } = new(BoundaryKind.Outflow);

    /// <summary>The two ends, or two opposite faces, are one. Both must be given this condition.</summary>
    public static Boundary Periodic { get; } = new(BoundaryKind.Periodic);

    internal BoundaryKind Kind { get; }

    /// <summary>The prescribed value, the inflow or the ambient value.</summary>
    internal Coefficient Value { get; }

    internal Coefficient Transfer { get; }

    /// <summary>The solution is held at a value.</summary>
    public static Boundary Dirichlet(double value) => new(BoundaryKind.Dirichlet, Require.Finite(value));

    /// <summary>The solution follows a function of time.</summary>
    public static Boundary Dirichlet(Func<double, double> value) =>
        new(BoundaryKind.Dirichlet, OfTime(value, nameof(value)));

    /// <summary>A given flux enters.</summary>
    public static Boundary Flux(double inflow) => new(BoundaryKind.Flux, Require.Finite(inflow));

    /// <summary>A flux enters that is a function of time.</summary>
    public static Boundary Flux(Func<double, double> inflow) => new(BoundaryKind.Flux, OfTime(inflow, nameof(inflow)));

    /// <summary>The flux <paramref name="transfer"/> · (<paramref name="ambient"/> − u) enters. The transfer coefficient must not be negative.</summary>
    public static Boundary Robin(double transfer, double ambient) =>
        new(BoundaryKind.Robin, Require.Finite(ambient), Require.NotNegative(transfer));

    /// <inheritdoc cref="Robin(double, double)"/>
    public static Boundary Robin(double transfer, Func<double, double> ambient) =>
        new(BoundaryKind.Robin, OfTime(ambient, nameof(ambient)), Require.NotNegative(transfer));

    /// <inheritdoc cref="Robin(double, double)"/>
    public static Boundary Robin(Func<double, double> transfer, double ambient) =>
        new(BoundaryKind.Robin, Require.Finite(ambient), OfTime(transfer, nameof(transfer)));

    /// <inheritdoc cref="Robin(double, double)"/>
    public static Boundary Robin(Func<double, double> transfer, Func<double, double> ambient) =>
        new(BoundaryKind.Robin, OfTime(ambient, nameof(ambient)), OfTime(transfer, nameof(transfer)));

    /// <summary>The solution follows a function of position and time. It takes all the coordinates of the grid, not only those along the face.</summary>
    [OverloadResolutionPriority(-1)]
    public static Boundary Dirichlet(Coefficient value) => new(BoundaryKind.Dirichlet, Require.NotNull(value));

    /// <summary>A flux enters that is a function of position and time.</summary>
    [OverloadResolutionPriority(-1)]
    public static Boundary Flux(Coefficient inflow) => new(BoundaryKind.Flux, Require.NotNull(inflow));

    /// <inheritdoc cref="Robin(double, double)"/>
    [OverloadResolutionPriority(-1)]
    public static Boundary Robin(Coefficient transfer, Coefficient ambient) =>
        new(BoundaryKind.Robin, Require.NotNull(ambient), Require.NotNull(transfer));

    /// <summary>Itself, if it needs no more than so many coordinates.</summary>
    internal Boundary Within(int dimensions, string name)
    {
        Value.Within(dimensions, name);
        Transfer.Within(dimensions, name);
        return this;
    }

    /// <inheritdoc cref="Coefficient.Replayed"/>
    internal Boundary Replayed(RunHistory history) =>
        Value.Dependence == TimeDependence.Constant && Transfer.Dependence == TimeDependence.Constant
            ? this
            : new(Kind, Value.Replayed(history), Transfer.Replayed(history));

    /// <summary>The condition at one end of a line, with numbers or single functions of time.</summary>
    internal Boundary At(double x) => new(Kind, Value.At(x), Transfer.At(x));

    private static Coefficient OfTime(Func<double, double> function, string name) =>
        Coefficient.OfTime(Require.NotNull(function, name));
}
