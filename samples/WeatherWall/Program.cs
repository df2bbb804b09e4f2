using System.Diagnostics;
using AdaptiveTimeStepping;
using MathNet.Numerics.Integration;
using WeatherWall;
using static WeatherWall.Weather;

// A square metre of insulated wall and the room behind it, heated by a thermostat through years of hourly weather.
const double Power = 16,
    Transfer = 25,
    Outside = 0.45;
int years = 1;
if (args.Length > 0 && !(int.TryParse(args[0], out years) && years is >= 1 and <= 100))
{
    Console.Error.WriteLine(
        $"YEARS must be a whole number from 1 to 100, but is \"{args[0]}\".\nUsage: WeatherWall [YEARS]"
    );
    return 2;
}

var weather = new Weather(years);
double end = years * Year,
    heating = 0;

// The first layer stands for the room's air and furniture. Then come brick, mineral wool and render.
double[] edges = [0, 0.1, 0.3, 0.43, Outside];
var wall = new Diffusion1D(Grid1D.Layered(edges, [2, 30, 20, 6]))
{
    Capacity = Coefficient.Layered(edges, [2e5, 1.5e6, 3e4, 1.8e6]),
    Conductivity = Coefficient.Layered(edges, [100, 0.8, 0.04, 0.9]),
    Contacts = [new Contact(position: 0.1, conductance: 8)],
    Left = Boundary.Flux(_ => heating),
    Right = Boundary.Robin(Transfer, weather.Air),
    Initial = x => double.Lerp(20.5, weather.Temperatures[0], Math.Clamp((x - 0.3) / 0.13, 0, 1)),
};

double supplied = 0,
    lastSwitch = 0;
void Switch(double time, double power) =>
    (supplied, lastSwitch, heating) = (supplied + (heating * (time - lastSwitch)), time, power);

// Each output is used as it comes: for Gauss's rule on the outer face's temperature in each hour, and for the daily means of the first year.
var rule = new GaussLegendreRule(0, Hour, order: 4);
int seen = 0;
double faceIntegral = 0;
double[] room = new double[365],
    face = new double[365];
void Read(double time, ReadOnlySpan<double> probes)
{
    double weight = rule.GetWeight(seen++ % rule.Order);
    faceIntegral += weight * probes[1];
    if (time < Year)
    {
        room[(int)(time / Day)] += weight * probes[0] / Day;
        face[(int)(time / Day)] += weight * probes[1] / Day;
    }
}

var clock = Stopwatch.StartNew();
using Stepper1D stepper = wall.CreateStepper(
    0,
    end,
    new SolverOptions
    {
        RelativeTolerance = 1e-8,
        AbsoluteTolerance = 1e-7,
        OutputTimes =
        [
            .. Enumerable
                .Range(0, (weather.Hours.Length - 1) * rule.Order)
                .Select(k => weather.Hours[k / rule.Order] + rule.GetAbscissa(k % rule.Order)),
        ],
        Outputs = wall.Probes(0, Outside),
        OnOutput = Read,
        Events =
        [
            wall.Crossing(0, level: 19.5) with
            {
                Direction = EventDirection.Falling,
                Change = (time, _) => Switch(time, Power),
            },
            wall.Crossing(0, level: 22) with
            {
                Direction = EventDirection.Rising,
                Change = (time, _) => Switch(time, 0),
            },
        ],
        Progress = new ProgressLine(),
    }
);
double before = stepper.Content();
stepper.AdvanceTo(Day);
long firstMemory = GC.GetTotalMemory(forceFullCollection: true);
stepper.AdvanceTo(end);
Switch(end, 0);

double stored = stepper.Content() - before,
    lost = Transfer * (faceIntegral - weather.Integral),
    imbalance = Math.Abs(supplied - lost - stored) / supplied;
SolverStatistics work = stepper.Solution.Statistics;
Console.WriteLine(
    $"{years} year(s) in {clock.Elapsed.TotalSeconds:F2} s: {work.Scheme}, {work.AcceptedSteps} steps, {work.LinearSolves} solves, {stepper.Solution.Events.Count} thermostat events"
);
Console.WriteLine(
    $"Memory held: {firstMemory / 1048576.0:F1} MiB after the first day, {GC.GetTotalMemory(forceFullCollection: true) / 1048576.0:F1} MiB at the end"
);
Console.WriteLine(
    $"kWh/m²: {supplied / 3.6e6:F5} supplied, {lost / 3.6e6:F5} lost, {stored / 3.6e6:F5} stored; the balance closes to {imbalance:0.0e+0}"
);

string path = Path.Combine("artifacts", "weather-wall.svg");
double[] days = [.. Enumerable.Range(1, 365).Select(day => (double)day)];
new Chart("Daily means of the first year", "day", "°C")
    .Line("room", days, room)
    .Line("outer face", days, face)
    .Save(path);
Console.WriteLine($"The plot is in {path}");
return imbalance < 1e-6 ? 0 : 1;
