using AdaptiveTimeStepping;

// A brick wall at 20 °C meets cold air on one side, while the other is held at 20 °C. Two sensors tell its
// conductivity and the transfer coefficient. The data in logger.csv are synthetic; its title says how they were made.
if (args.Length > 1)
{
    Console.Error.WriteLine("Usage: FitWall [LOGGER.csv]");
    return 2;
}

string file = args.FirstOrDefault() ?? Path.Combine(AppContext.BaseDirectory, "logger.csv");
TimeSeries air;
Reading[] readings;
try
{
    air = TimeSeries.ReadCsv(file, time: "Date", value: "Air");
    readings =
    [
        .. Reading.ReadCsv(file, time: "Date", value: "Surface", x: 0),
        .. Reading.ReadCsv(file, time: "Date", value: "Depth 80 mm", x: 0.08),
    ];
}
catch (Exception fault) when (fault is IOException or FormatException)
{
    Console.Error.WriteLine(fault.Message);
    return 1;
}

var conductivity = new Parameter("conductivity", 1.5) { Minimum = 0.01 };
var transfer = new Parameter("transfer", 8) { Minimum = 0.1 };
var wall = new Diffusion1D(Grid1D.Uniform(0, 0.24, cells: 96))
{
    Capacity = 1.6e6,
    Conductivity = conductivity,
    Left = Boundary.Robin(transfer, air),
    Right = Boundary.Dirichlet(20),
    Initial = _ => 20,
};

FitResult fit = wall.Fit(start: 0, [conductivity, transfer], readings);
Console.WriteLine(fit);
Console.WriteLine(
    $"Correlation {fit.CorrelationOf(conductivity, transfer):F2}, scatter {fit.Scatter:F3} K, {fit.Runs} runs"
);

string path = Path.Combine("artifacts", "fit-wall.svg");
fit.PlotFit().Save(path);
Console.WriteLine($"The plot is in {path}");
return fit.HasConverged ? 0 : 1;
