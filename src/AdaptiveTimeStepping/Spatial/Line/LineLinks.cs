using System.Numerics.Tensors;

namespace AdaptiveTimeStepping;

/// <summary>
/// The cells of a line, as links between their two nodes. They leave the interior column sums exactly zero.
/// </summary>
internal sealed class LineLinks(Mesh1D mesh, AxisUnknowns axis) : ILinks
{
    public ISites Sites { get; } = new CellMiddles(mesh);

    public bool HasContacts => mesh.Contacts.Count > 0;

    public void Write(Samples conductivities, Samples velocities, bool withContacts, MatrixArrays matrix)
    {
        Span<double> lower = matrix.Lower[0].AsSpan(0, axis.Links);
        WriteConductances(conductivities, withContacts, lower);
        if (matrix.IsSymmetric)
        {
            TensorPrimitives.Negate<double>(lower, lower);
        }
        else
        {
            WriteFitted(velocities, lower, matrix.Upper[0]);
        }

        // What flows to a held end leaves the unknowns.
        if (axis.IsFirstHeld)
        {
            matrix.Sums[0] += FluxOf(0, conductivities, velocities).Backward;
        }

        if (axis.IsLastHeld)
        {
            matrix.Sums[^1] += FluxOf(mesh.Cells - 1, conductivities, velocities).Forward;
        }
    }

    private void WriteConductances(Samples conductivities, bool withContacts, Span<double> links)
    {
        conductivities.CopyTo(axis.First, links);
        mesh.MultiplyByShapes(axis.First, links);
        if (withContacts && HasContacts)
        {
            foreach ((int cell, double conductance) in mesh.Contacts)
            {
                links[cell - axis.First] = conductance * mesh.Area(mesh.Middle(cell));
            }
        }
    }

    // On entry the lower entries hold the conductances.
    private void WriteFitted(Samples velocities, Span<double> lower, Span<double> upper)
    {
        for (int i = 0; i < lower.Length; i++)
        {
            var flux = CellFlux.Fitted(lower[i], FlowOf(axis.First + i, velocities));
            lower[i] = -flux.Forward;
            upper[i] = -flux.Backward;
        }
    }

    private CellFlux FluxOf(int cell, Samples conductivities, Samples velocities) =>
        CellFlux.Fitted(conductivities[cell] * mesh.Shape(cell), FlowOf(cell, velocities));

    private double FlowOf(int cell, Samples velocities) => velocities[cell] * mesh.Area(mesh.Middle(cell));
}
