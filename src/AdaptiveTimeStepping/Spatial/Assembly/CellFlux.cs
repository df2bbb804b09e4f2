namespace AdaptiveTimeStepping;

/// <summary>The flux through a cell toward larger x, times its area: <paramref name="Forward"/> · u(left) − <paramref name="Backward"/> · u(right).</summary>
/// <param name="Forward">The weight of the left node; never negative.</param>
/// <param name="Backward">The weight of the right node; never negative.</param>
internal readonly record struct CellFlux(double Forward, double Backward)
{
    /// <summary>Scharfetter–Gummel: the flux of the exact steady solution with the cell's constant conductance and flow.</summary>
    public static CellFlux Fitted(double conductance, double flow)
    {
        double diffusion =
            flow == 0 ? conductance
            : conductance > 0 ? conductance * Bernoulli(Math.Abs(flow) / conductance)
            : 0;
        return new CellFlux(diffusion + Math.Max(flow, 0), diffusion + Math.Max(-flow, 0));
    }

    /// <summary>The flux of one cell at a time.</summary>
    public static CellFlux Of(Diffusion1D equation, Mesh1D mesh, int cell, double t)
    {
        double x = mesh.Middle(cell),
            area = mesh.Area(x);
        double conductance = mesh.Contacts.TryGetValue(cell, out double contact)
            ? contact * area
            : equation.Conductivity.ValueAt(x, t) * mesh.Shape(cell);
        return Fitted(conductance, equation.Velocity.ValueAt(x, t) * area);
    }

    public double Between(double left, double right) => (Backward * (left - right)) + ((Forward - Backward) * left);

    // z / (eᶻ − 1) for z ≥ 0; by its series where the difference would cancel.
    private static double Bernoulli(double z)
    {
        double square = z * z;
        return z < 0.1
                ? 1
                    - (z / 2)
                    + (
                        square
                        * ((1.0 / 12) - (square * ((1.0 / 720) - (square * ((1.0 / 30240) - (square / 1209600))))))
                    )
            : z < 700 ? z / (Math.Exp(z) - 1)
            : 0;
    }
}
