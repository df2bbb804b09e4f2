namespace AdaptiveTimeStepping;

/// <summary>A solution at one time along a line: all of a line's, or a cut through a grid along an axis.</summary>
internal interface ILineSection
{
    Mesh1D Mesh { get; }

    /// <inheritdoc cref="WeakForm.Materials"/>
    Coefficient[] Materials { get; }

    double MaterialAt(Coefficient material, double x);

    /// <summary>Whether a node takes a share of a point source, which gives the solution a corner there.</summary>
    bool HasPointSourceBeside(int node);

    /// <summary>The solution at the two nodes of a cell.</summary>
    (double Left, double Right) Ends(int cell);
}
