namespace AdaptiveTimeStepping;

/// <summary>The flux εσ(T⁴ of the surroundings − T⁴) enters.</summary>
internal sealed class RadiationCondition(Coefficient emissivity, Coefficient ambient, TemperatureScale scale)
    : BoundaryCondition(nameof(Boundary.Radiation), ambient, emissivity)
{
    // In W/(m² K⁴).
    private const double StefanBoltzmann = 5.670374419e-8;
    private const double AbsoluteZeroInCelsius = -273.15;

    private readonly Coefficient _emissivity = emissivity;
    private readonly Coefficient _ambient = ambient;
    private readonly TemperatureScale _scale = scale;
    private readonly double _absoluteZero = AbsoluteZero(scale);

    public static double AbsoluteZero(TemperatureScale scale) =>
        scale switch
        {
            TemperatureScale.Kelvin => 0,
            TemperatureScale.Celsius => AbsoluteZeroInCelsius,
            _ => throw Require.OutOfRange(nameof(scale), (int)scale, "Kelvin or Celsius"),
        };

    // As an exchange, the difference of fourth powers does not cancel near equilibrium.
    public override void AddTo(WeakForm form, BoundaryPart part)
    {
        Coefficient own = Coefficient.Solution - _absoluteZero;
        Coefficient other = _ambient - _absoluteZero;
        Coefficient transfer = StefanBoltzmann * _emissivity * ((own * own) + (other * other)) * (own + other);
        const string Part =
            "The radiative transfer coefficient, from the emissivity and the absolute temperatures, of ";
        form.AddExchange(
            Region.On(part),
            new NamedCoefficient(transfer, new DataRule(part.Name, IsSigned: false, Part)),
            NamedCoefficient.Signed(part.Name, _ambient)
        );
    }

    public override BoundaryCondition Map(DataMap map) =>
        new RadiationCondition(map.Of(_emissivity), map.Of(_ambient), _scale);
}
