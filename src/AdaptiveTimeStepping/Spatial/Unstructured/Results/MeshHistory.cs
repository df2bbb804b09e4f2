using System.Collections.Concurrent;

namespace AdaptiveTimeStepping;

/// <summary>
/// The unknowns of a run on a mesh, with what is worked out once for reading them. Threads can share it.
/// </summary>
/// <param name="Layout">Where the unknowns sit.</param>
/// <param name="Span">The times that have been reached.</param>
/// <param name="Duration">The length of the whole run.</param>
/// <param name="Read">Reads the unknowns.</param>
internal sealed record MeshHistory(MeshLayout Layout, ITrajectory Span, double Duration, StateReader Read)
    : StateHistory(Span, Duration, Read)
{
    private readonly ConcurrentDictionary<string, BoundaryBalance> _boundaries = [];
    private readonly ConcurrentDictionary<string, MeshRegion> _regions = [];

    /// <summary>The equation with its boundary data as the run saw them.</summary>
    public WeakForm Form { get; } = Layout.Form.Replayed(Span.History);

    /// <summary>Whether it reads a stepper's state, and not the record of the run.</summary>
    public bool IsPresentState { get; init; }

    /// <summary>Null if values are shown as they are.</summary>
    public Cutoff? Cutoff { get; init; }

    public HeldBalance Held => field ??= new HeldBalance(Layout, Form, Context);

    /// <summary>For a nonlinear storage.</summary>
    public NonlinearContent Content
    {
        get
        {
            int[] nodes = Layout.Space.EveryNode;
            return field ??= new NonlinearContent(
                Form,
                Layout.Space.PointOf,
                new NodalMeans(Layout.Interior, nodes, nodes),
                Whole.Weights
            );
        }
    }

    private MeshRegion Whole => field ??= new MeshRegion(Layout, null);

    public MeshProfile At(double t) => new(this, t, DataTime(t));

    public BoundaryBalance Boundary(string name) =>
        _boundaries.GetOrAdd(Require.NotNull(name, "boundary"), boundary => new BoundaryBalance(
            Layout,
            Form,
            Context,
            boundary
        ));

    /// <summary>With no name, the whole mesh.</summary>
    public MeshRegion Region(string? name) =>
        name is null ? Whole : _regions.GetOrAdd(name, region => new MeshRegion(Layout, region));
}
