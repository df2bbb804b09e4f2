namespace AdaptiveTimeStepping;

/// <summary>Whatever gain or loss it takes to keep the solution between two bounds.</summary>
internal sealed class BoundsTerm(Coefficient? lower, Coefficient? upper) : ITerm
{
    public void AddTo(WeakForm form) => form.Bounds = lower is null && upper is null ? null : new Bounds(lower, upper);

    public static Coefficient? Checked(Coefficient? bound, int dimensions, string name) =>
        bound is { IsNonlinear: true }
            ? throw new ArgumentException($"{name} may depend on position and time, but not on the solution.", name)
            : bound?.Within(dimensions, name);
}

internal partial interface IEquation
{
    Coefficient? LowerBound { get; }

    Coefficient? UpperBound { get; }
}

public sealed partial record Diffusion1D
{
    /// <summary>
    /// An obstacle that the solution rests on where the equation would take it lower, such as the payoff of an American
    /// option. Elsewhere the equation holds. It may be −∞ in places. By default there is none.
    /// </summary>
    public Coefficient? LowerBound
    {
        get;
        init => field = BoundsTerm.Checked(value, 1, nameof(LowerBound));
    }

    /// <summary>The same from above.</summary>
    public Coefficient? UpperBound
    {
        get;
        init => field = BoundsTerm.Checked(value, 1, nameof(UpperBound));
    }
}

public abstract partial record GridEquation
{
    /// <inheritdoc cref="Diffusion1D.LowerBound"/>
    public Coefficient? LowerBound
    {
        get;
        init => field = BoundsTerm.Checked(value, Dimensions, nameof(LowerBound));
    }

    /// <inheritdoc cref="Diffusion1D.UpperBound"/>
    public Coefficient? UpperBound
    {
        get;
        init => field = BoundsTerm.Checked(value, Dimensions, nameof(UpperBound));
    }
}

public sealed partial record MeshDiffusion
{
    /// <inheritdoc cref="Diffusion1D.LowerBound"/>
    public Coefficient? LowerBound
    {
        get;
        init => field = BoundsTerm.Checked(value, Mesh.Dimensions, nameof(LowerBound));
    }

    /// <inheritdoc cref="Diffusion1D.UpperBound"/>
    public Coefficient? UpperBound
    {
        get;
        init => field = BoundsTerm.Checked(value, Mesh.Dimensions, nameof(UpperBound));
    }
}
