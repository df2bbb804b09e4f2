namespace AdaptiveTimeStepping;

/// <summary>A solution as meshes and nodal values, which is all that reading it by position needs.</summary>
internal interface INodalHistory
{
    Diffusion1D Equation { get; }

    /// <summary>What fluxes and totals are read by.</summary>
    WeakForm Form { get; }

    /// <inheritdoc cref="WeakForm.Materials"/>
    Coefficient[] Materials => Form.Materials;

    /// <summary>
    /// Whether the values stand for a function that is linear in each cell, and not for control volumes.
    /// </summary>
    bool HasElements => Equation.Discretization != Discretization.FiniteVolumes;

    Mesh1D MeshAt(double t);

    /// <summary>
    /// The time, within the span, at which to read the user's functions to match the state at <paramref name="t"/>.
    /// </summary>
    double DataTime(double t);

    /// <summary>The values at the nodes from <paramref name="first"/> on, ends included.</summary>
    void Read(double t, int first, Span<double> values);

    /// <summary>The liquid fraction at every node.</summary>
    double[] LiquidFractions(double t) => throw Melting.Missing();

    /// <summary>Set if the storage is nonlinear.</summary>
    NonlinearContent? Content => null;

    /// <summary>Its number among coupled fields.</summary>
    int FieldIndex => 0;

    /// <summary>The history of a field that a <see cref="Variable"/> names.</summary>
    INodalHistory Field(int index) => this;

    /// <summary>The flux through a cell, times its area, that the gradients of other fields drive.</summary>
    double CrossFlux(int cell, double t) => 0;
}
