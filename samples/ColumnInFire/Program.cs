using AdaptiveTimeStepping;
using static System.FormattableString;

// A concrete column, 0.2 m square and at 0 °C, stands in a fire at 1000 °C. Its conductivity falls as it heats up.
// By symmetry a quarter will do, with the centre at the origin and the fire on the right and the top.
const double HalfWidth = 0.1;
const double Fire = 1000;
(int Minutes, double Celsius)[] known = [(30, 34.3), (60, 134.6), (90, 243.8), (120, 364.4), (180, 560.8)];

var side = Grid1D.Uniform(0, HalfWidth, cells: 50);
Boundary flames =
    Boundary.Robin(transfer: 10, Fire) + Boundary.Radiation(emissivity: 0.8, Fire, TemperatureScale.Celsius);
var column = new Diffusion2D(side, side)
{
    Capacity = 2.4e6,
    Conductivity = Coefficient.Table(Coefficient.Solution, [0, 200, 1000], [1.5, 0.7, 0.5]),
    Right = flames,
    Top = flames,
};
double[] times = [.. known.Select(row => 60.0 * row.Minutes)];
Solution2D solution = column.Solve(0, times[^1], new SolverOptions { RelativeTolerance = 1e-4, OutputTimes = times });

Console.WriteLine("A column in a fire, in °C");
Console.WriteLine("minutes  corner  centre  known centre");
foreach (((int minutes, double celsius), double t) in known.Zip(times))
{
    double corner = solution.ValueAt(HalfWidth, HalfWidth, t);
    Console.WriteLine(Invariant($"{minutes, 7} {corner, 7:F1} {solution.ValueAt(0, 0, t), 7:F1} {celsius, 13:F1}"));
}

SolverStatistics work = solution.Statistics;
Console.WriteLine($"{work.AcceptedSteps} steps, {work.NewtonIterations} Newton iterations, {work.Jacobians} Jacobians");
