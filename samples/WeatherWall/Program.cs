using System.Diagnostics;
using AdaptiveTimeStepping;
using WeatherWall;
using static WeatherWall.Weather;

// A square metre of insulated wall and the room behind it, heated by a thermostat through years of hourly weather.
const double HeaterPower = 16; // W/m²
const double Transfer = 25; // W/m²K, from the outer face to the air
const double Outside = 0.45; // m, the position of the outer face
const double KilowattHour = 3.6e6; // J

string yearsText = args.FirstOrDefault() ?? "1";
if (!int.TryParse(yearsText, out int years) || years is < 1 or > 100)
{
    Console.Error.WriteLine($"YEARS must be a whole number from 1 to 100, but is \"{yearsText}\".");
    Console.Error.WriteLine("Usage: WeatherWall [YEARS]");
    return 2;
}

double end = years * Year;
var weather = new Weather(years);
var heater = new Heater();
var temperatures = new TemperatureRecord();

// The first layer stands for the room's air and furniture. Then come brick, mineral wool and render.
double[] edges = [0, 0.1, 0.3, 0.43, Outside];
var wall = new Diffusion1D(Grid1D.Layered(edges, [2, 30, 20, 6]))
{
    Capacity = Coefficient.Layered(edges, [2e5, 1.5e6, 3e4, 1.8e6]),
    Conductivity = Coefficient.Layered(edges, [100, 0.8, 0.04, 0.9]),
    Contacts = [new Contact(position: 0.1, conductance: 8)],
    Left = Boundary.Flux(_ => heater.Power),
    Right = Boundary.Robin(Transfer, weather.Air),

    // At first the whole fall in temperature is across the wool.
    Initial = x => double.Lerp(20.5, weather.Temperatures[0], Math.Clamp((x - 0.3) / 0.13, 0, 1)),
};

SolverEvent tooCold = wall.Crossing(x: 0, level: 19.5) with
{
    Direction = EventDirection.Falling,
    Change = (time, _) => heater.Switch(time, HeaterPower),
};
SolverEvent tooWarm = wall.Crossing(x: 0, level: 22) with
{
    Direction = EventDirection.Rising,
    Change = (time, _) => heater.Switch(time, 0),
};

var clock = Stopwatch.StartNew();
var options = new SolverOptions
{
    RelativeTolerance = 1e-8,
    AbsoluteTolerance = 1e-7,
    OutputTimes = temperatures.OutputTimes(weather.Hours),
    Outputs = wall.Probes(0, Outside),
    OnOutput = (time, probes) => temperatures.Add(time, room: probes[0], face: probes[1]),
    Events = [tooCold, tooWarm],
    Progress = new ProgressLine(),
};
using Stepper1D stepper = wall.CreateStepper(0, end, options);
double initialContent = stepper.Content();
stepper.AdvanceTo(Day);
double firstMemory = MebibytesHeld();
stepper.AdvanceTo(end);
heater.Switch(end, 0);

SolverStatistics work = stepper.Solution.Statistics;
int switches = stepper.Solution.Events.Count;
Console.Write($"{years} year(s) in {clock.Elapsed.TotalSeconds:F2} s: ");
Console.WriteLine(
    $"{work.Scheme}, {work.AcceptedSteps} steps, {work.LinearSolves} solves, {switches} thermostat events"
);
Console.WriteLine($"Memory held: {firstMemory:F1} MiB after the first day, {MebibytesHeld():F1} MiB at the end");

// What the heater supplied has either left through the outer face or stayed in the wall.
double supplied = heater.Supplied;
double lost = Transfer * (temperatures.FaceIntegral - weather.Integral);
double stored = stepper.Content() - initialContent;
double imbalance = Math.Abs(supplied - lost - stored) / supplied;
Console.Write($"kWh/m²: {supplied / KilowattHour:F5} supplied, {lost / KilowattHour:F5} lost, ");
Console.WriteLine($"{stored / KilowattHour:F5} stored; the balance closes to {imbalance:0.0e+0}");

string path = Path.Combine("artifacts", "weather-wall.svg");
double[] days = [.. Enumerable.Range(1, DaysInYear)];
new Chart("Daily means of the first year", "day", "°C")
    .Line("room", days, temperatures.RoomMeans)
    .Line("outer face", days, temperatures.FaceMeans)
    .Save(path);
Console.WriteLine($"The plot is in {path}");
return imbalance < 1e-6 ? 0 : 1;

static double MebibytesHeld() => GC.GetTotalMemory(forceFullCollection: true) / (1024.0 * 1024);
