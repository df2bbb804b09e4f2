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

    /// <summary>From k and a: how far the fitted flux reads upstream of the middle, from −1 to 1 half cells.</summary>
    public static Operation UpwindShare { get; } = new Share();

    public static Formula Of(Transport transport, Mesh1D mesh, int axis)
    {
        Formula velocity = transport.Velocity.Coefficient.AsFormula();
        Formula conductivity = ConductivityOf(transport, mesh, axis);
        Formula carried = transport.Flux.Coefficient.AsFormula() + (velocity * Coefficient.Solution.AsFormula());
        return carried - (conductivity * Coefficient.Gradient.AsFormula());
    }

    /// <summary>The conductivity with which the central flux is the fitted one.</summary>
    public static Formula ConductivityOf(Transport transport, Mesh1D mesh, int axis)
    {
        Formula own = transport.Conductivity.Coefficient.AsFormula();
        return transport.HasFlow
            ? Conductivity.Of(own, transport.Velocity.Coefficient.AsFormula() * HalfWidths(mesh, axis))
            : own;
    }

    public static Formula HalfWidths(Mesh1D mesh, int axis) =>
        Coefficient.Along(axis, x => 0.5 * mesh.Width(mesh.Locate(x, Side.Right).Cell)).AsFormula();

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

    // Without conductivity it jumps where the flow turns, so Newton's method does better with no derivative.
    private sealed class Share : Operation
    {
        public override double Apply(ReadOnlySpan<double> arguments) =>
            arguments[1] == 0 ? 0 : (Fit(arguments[0], arguments[1]).Value - arguments[0]) / arguments[1];

        public override Formula Partial(Call call, int argument) => 0;
    }

    private sealed class FittedConductivity : Operation
    {
        public override double Apply(ReadOnlySpan<double> arguments) => Fit(arguments[0], arguments[1]).Value;

        public override Formula Partial(Call call, int argument) =>
            (argument == 0 ? ByConductivity : ByFlow).Of(call.Arguments);
    }
}
