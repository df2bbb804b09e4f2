using static System.FormattableString;

namespace AdaptiveTimeStepping;

/// <summary>The ways to give the start that every kind of equation has, beside its own <c>Initial</c>.</summary>
internal static class InitialData
{
    public static InitialSampling Checked(InitialSampling sampling) =>
        Enum.IsDefined(sampling)
            ? sampling
            : throw Require.OutOfRange(nameof(InitialSampling), (int)sampling, "AtNodes or CellAverages");

    public static IReadOnlyList<double>? Checked(IReadOnlyList<double>? values) =>
        values is null ? null : Array.AsReadOnly(Require.FiniteCopy([.. values], nameof(IEquation.InitialValues)));

    /// <summary>Values by node cannot be taken to other nodes, so there must be none.</summary>
    public static IReadOnlyList<double>? ForOtherNodes(IReadOnlyList<double>? values) =>
        values is null
            ? null
            : throw Require.Must(
                nameof(IEquation.InitialValues),
                "be null on a grid that is refined. Give Initial instead"
            );

    /// <summary>Gives each unknown the value of its first node. Those of held nodes are not needed.</summary>
    public static void FromNodes(
        IReadOnlyList<double> values,
        int nodes,
        Func<int, int> unknownAt,
        Span<double> result,
        string name = nameof(IEquation.InitialValues)
    )
    {
        if (values.Count != nodes)
        {
            throw new ArgumentException(
                Invariant(
                    $"{name} must have a value for each of the {nodes} nodes, held ones too, but has {values.Count}. "
                ) + "For a solution on other nodes, set Initial to a function that calls its ValueAt.",
                name
            );
        }

        for (int node = nodes - 1; node >= 0; node--)
        {
            if (unknownAt(node) is >= 0 and int unknown)
            {
                result[unknown] = values[node];
            }
        }
    }
}

internal partial interface IEquation
{
    InitialSampling InitialSampling { get; }

    IReadOnlyList<double>? InitialValues { get; }
}

public sealed partial record Diffusion1D
{
    /// <summary>How <c>Initial</c> and doses become values at the nodes. By default they are read there.</summary>
    public InitialSampling InitialSampling
    {
        get;
        init => field = InitialData.Checked(value);
    }

    /// <summary>
    /// The solution at the start at every node, in the order of <see cref="SpatialSolution.ValuesAt"/>. If it is given,
    /// it replaces <c>Initial</c>.
    /// </summary>
    public IReadOnlyList<double>? InitialValues
    {
        get;
        init => field = InitialData.Checked(value);
    }
}

public abstract partial record GridEquation
{
    /// <inheritdoc cref="Diffusion1D.InitialSampling"/>
    public InitialSampling InitialSampling
    {
        get;
        init => field = InitialData.Checked(value);
    }

    /// <inheritdoc cref="Diffusion1D.InitialValues"/>
    public IReadOnlyList<double>? InitialValues
    {
        get;
        init => field = InitialData.Checked(value);
    }
}

public sealed partial record MeshDiffusion
{
    /// <inheritdoc cref="Diffusion1D.InitialSampling"/>
    public InitialSampling InitialSampling
    {
        get;
        init => field = InitialData.Checked(value);
    }

    /// <inheritdoc cref="Diffusion1D.InitialValues"/>
    public IReadOnlyList<double>? InitialValues
    {
        get;
        init => field = InitialData.Checked(value);
    }
}
