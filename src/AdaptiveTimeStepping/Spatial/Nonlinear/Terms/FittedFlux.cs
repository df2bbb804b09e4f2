namespace AdaptiveTimeStepping;

/// <summary>
/// The flux of <see cref="CellFlux.Fitted"/> as a formula in the mean and the slope of u on a link. It is the central
/// flux with the conductivity a · coth(a/k), where a is the velocity times half the width.
/// </summary>
internal static class FittedFlux
{
    // Below this ratio a/k the series are exact to rounding, and above the second the flux is the upwind one.
    private const double SeriesLimit = 1e-3;
    private const double UpwindLimit = 25;

    private static readonly Operation Conductivity = new FittedConductivity();
    private static readonly Operation ByConductivity = new Lambda(values => Fit(values[0], values[1]).ByConductivity);
    private static readonly Operation ByFlow = new Lambda(values => Fit(values[0], values[1]).ByFlow);

    public static Formula Of(Transport transport, Mesh1D mesh, int axis)
    {
        Formula conductivity = transport.Conductivity.Coefficient.AsFormula();
        Formula velocity = transport.Velocity.Coefficient.AsFormula();
        if (transport.HasFlow)
        {
            conductivity = Conductivity.Of(conductivity, velocity * HalfWidths(mesh, axis));
        }

        Formula carried = transport.Flux.Coefficient.AsFormula() + (velocity * Coefficient.Solution.AsFormula());
        return carried - (conductivity * Coefficient.Gradient.AsFormula());
    }

    private static Formula HalfWidths(Mesh1D mesh, int axis)
    {
        Coefficient halves = axis switch
        {
            0 => Coefficient.OfSpace(HalfWidthAt),
            1 => Coefficient.OfSpace((_, y) => HalfWidthAt(y)),
            _ => Coefficient.OfSpace((_, _, z) => HalfWidthAt(z)),
        };
        return halves.AsFormula();

        double HalfWidthAt(double x) => 0.5 * mesh.Width(mesh.Locate(x, Side.Right).Cell);
    }

    private static (double Value, double ByConductivity, double ByFlow) Fit(double k, double a)
    {
        if (Math.Abs(a) >= UpwindLimit * k)
        {
            return (Math.Abs(a), a == 0 ? 1 : 0, a == 0 ? 0 : Math.CopySign(1, a));
        }

        double z = a / k;
        if (Math.Abs(z) < SeriesLimit)
        {
            double square = z * z;
            return (k * (1 + (square * (1 - (square / 15)) / 3)), 1 - (square / 3), 2 * z / 3);
        }

        double coth = 1 / Math.Tanh(z);
        double cosechSquared = (coth * coth) - 1;
        return (a * coth, z * z * cosechSquared, coth - (z * cosechSquared));
    }

    private sealed class FittedConductivity : Operation
    {
        public override double Apply(ReadOnlySpan<double> arguments) => Fit(arguments[0], arguments[1]).Value;

        public override Formula Partial(Call call, int argument) =>
            (argument == 0 ? ByConductivity : ByFlow).Of(call.Arguments);
    }
}
