namespace AdaptiveTimeStepping.Tests;

/// <summary>Sizes in a mesh, as a user can read them from a solution.</summary>
internal static class MeshMeasures
{
    private const double Instant = 1e-9;

    /// <summary>The volume or the area of the whole.</summary>
    public static double Volume(this ElementMesh mesh) =>
        new MeshDiffusion(mesh) { Initial = 1 }
            .Solve(0, Instant)
            .Integral(0);

    /// <summary>The mean of x over a region.</summary>
    public static double CentreX(this ElementMesh mesh, string region) =>
        new MeshDiffusion(mesh)
        {
            Initial = Coefficient.OfSpace(x => x),
            Discretization = Discretization.FiniteElements,
        }
            .Solve(0, Instant)
            .Mean(0, region);

    /// <summary>The area or the length of a boundary.</summary>
    public static double Area(this ElementMesh mesh, string boundary) =>
        new MeshDiffusion(mesh) { Boundaries = [(boundary, Boundary.Flux(1))] }
            .Solve(0, Instant)
            .BoundaryFlux(boundary, Instant);
}
