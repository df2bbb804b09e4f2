namespace AdaptiveTimeStepping;

/// <summary>
/// Galerkin's form of the flux on the cells of one level, by Gauss's rule. Only a contact has a fitted flux: elsewhere
/// the mesh is refined until it resolves the flow.
/// </summary>
internal sealed class LevelLinks(Mesh1D mesh, IReadOnlyList<Contact> contacts) : ILinks
{
    private readonly GaussPoints _points = new(mesh);

    public ISites Sites => _points;

    public bool HasContacts => contacts.Count > 0;

    public void Write(Samples conductivities, Samples velocities, bool withContacts, MatrixArrays matrix)
    {
        for (int cell = 0; cell < mesh.Cells; cell++)
        {
            if (mesh.Width(cell) > 0)
            {
                AddCell(cell, conductivities, velocities, matrix);
            }
            else if (withContacts)
            {
                AddContact(cell, velocities[GaussPoints.PerCell * cell], matrix);
            }
        }
    }

    // The slope of a hat function is ±1 over the width.
    private void AddCell(int cell, Samples conductivities, Samples velocities, MatrixArrays matrix)
    {
        double slope = 1 / mesh.Width(cell);
        (double left, double right, _) = _points.Moments(cell, conductivities);
        double conductance = (left + right) * slope * slope;
        (left, right, _) = velocities.IsZero ? default : _points.Moments(cell, velocities);
        double flow = (left + right) * slope;
        RowSumMatrix.AddCell(matrix, cell, (right * slope) - conductance, -(left * slope) - conductance, flow, -flow);
    }

    private void AddContact(int cell, double velocity, MatrixArrays matrix)
    {
        double x = mesh.Nodes[cell];
        Contact contact = contacts.MinBy(other => Math.Abs(other.Position - x))!;
        double flow = mesh.Area(x) * velocity;
        var flux = CellFlux.Fitted(mesh.Area(x) * contact.Conductance, flow);
        RowSumMatrix.AddCell(matrix, cell, -flux.Backward, -flux.Forward, flow, -flow);
    }
}
