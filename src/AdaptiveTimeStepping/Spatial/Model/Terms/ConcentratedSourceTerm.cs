namespace AdaptiveTimeStepping;

/// <summary>A source at a point or along a line.</summary>
/// <param name="Region">Where it is.</param>
/// <param name="Dimensions">How many coordinates it was given with.</param>
/// <param name="Strength">What it brings.</param>
internal sealed record ConcentratedSource(Region Region, int Dimensions, Coefficient Strength)
{
    public Coefficient Strength { get; } = Checked(Strength);

    private static Coefficient Checked(Coefficient strength) =>
        Require.NotNull(strength).IsNonlinear || strength.RegionLists.Length > 0
            ? throw new ArgumentException(
                "strength may depend on position and time, but not on the solution or a region.",
                nameof(strength)
            )
            : strength;
}

/// <summary>The gains at points and along lines.</summary>
internal sealed class ConcentratedSourceTerm(IEquation equation) : ITerm
{
    public void AddTo(WeakForm form)
    {
        Add(form, nameof(equation.PointSources), equation.PointSources.Select(point => point.Source));
        Add(form, nameof(equation.LineSources), equation.LineSources.Select(line => line.Source));
    }

    private void Add(WeakForm form, string property, IEnumerable<ConcentratedSource> sources)
    {
        foreach ((int index, ConcentratedSource source) in sources.Index())
        {
            string name = FormattableString.Invariant($"{property}[{index}]");
            if (source.Dimensions != equation.Dimensions)
            {
                string wanted = Point.Names(equation.Dimensions);
                throw new ArgumentException(
                    $"{name} is placed by {Point.Names(source.Dimensions)}, but a position here is {wanted}.",
                    name
                );
            }

            form.AddSource(
                source.Region,
                NamedCoefficient.Signed(name, source.Strength.Within(source.Dimensions, name))
            );
        }
    }
}

internal partial interface IEquation
{
    IReadOnlyList<PointSource> PointSources { get; }

    IReadOnlyList<LineSource> LineSources => [];
}

public sealed partial record Diffusion1D
{
    /// <summary>Sources at points. By default there are none.</summary>
    public IReadOnlyList<PointSource> PointSources
    {
        get;
        init => field = Require.NoNulls(value, nameof(PointSources));
    } = [];
}

public abstract partial record GridEquation
{
    /// <inheritdoc cref="Diffusion1D.PointSources"/>
    public IReadOnlyList<PointSource> PointSources
    {
        get;
        init => field = Require.NoNulls(value, nameof(PointSources));
    } = [];

    /// <summary>Sources along lines. By default there are none.</summary>
    public IReadOnlyList<LineSource> LineSources
    {
        get;
        init => field = Require.NoNulls(value, nameof(LineSources));
    } = [];
}

public sealed partial record MeshDiffusion
{
    /// <inheritdoc cref="Diffusion1D.PointSources"/>
    public IReadOnlyList<PointSource> PointSources
    {
        get;
        init => field = Require.NoNulls(value, nameof(PointSources));
    } = [];

    /// <inheritdoc cref="GridEquation.LineSources"/>
    public IReadOnlyList<LineSource> LineSources
    {
        get;
        init => field = Require.NoNulls(value, nameof(LineSources));
    } = [];
}
