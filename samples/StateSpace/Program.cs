// Integrates E x' = A x + B u from rest with all inputs 1, and prints y = C x as CSV.
using System.Globalization;
using AdaptiveTimeStepping;
using MathNet.Numerics.LinearAlgebra;

const int Intervals = 100;
const int Failure = 1;
const int BadArguments = 2;
const string Usage =
    "Usage: StateSpace E.mtx A.mtx B.mtx C.mtx END\nWith no arguments it runs a small model of a heated rod.";

if (args is ["--help" or "-h"])
{
    Console.WriteLine(Usage);
    return 0;
}

if (args.Length is not (0 or 5))
{
    return Fail(BadArguments, $"Expected 5 arguments, but got {args.Length}.\n{Usage}");
}

bool hasFiles = args.Length == 5;
double end = 1;
if (hasFiles && !TryParsePositive(args[4], out end))
{
    return Fail(BadArguments, $"END must be a positive number such as 4500 or 0.5, but is \"{args[4]}\".\n{Usage}");
}

try
{
    StateSpaceModel model = hasFiles ? ReadModel(args) : Rod(cells: 50);
    model = model with { Inputs = [.. model.Inputs.Select(_ => 1.0)] };
    double[] times = [.. Enumerable.Range(0, Intervals).Select(i => end * i / Intervals), end];
    Solution solution = model.Solve(0, end, new SolverOptions { RelativeTolerance = 1e-8, OutputTimes = times });
    PrintCsv(solution, times, model.Outputs.Count);
    return 0;
}
catch (SolverException error) when (error.Cause == FailureCause.BlowUp)
{
    const string Advice = "Check the order of the files and the sign of A: the model is E x' = A x + B u.";
    return Fail(Failure, $"The solution grows without bound by t = {error.Time}. {Advice}");
}
catch (Exception error) when (IsCausedByInput(error))
{
    return Fail(Failure, error.Message);
}

static bool TryParsePositive(string text, out double value)
{
    bool isNumber = double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out value);
    return isNumber && value is > 0 and < double.PositiveInfinity;
}

static StateSpaceModel ReadModel(string[] paths) =>
    new(
        massMatrix: Read(paths[0]),
        stateMatrix: Read(paths[1]),
        inputMatrix: Read(paths[2]),
        outputMatrix: Read(paths[3])
    );

static Matrix<double> Read(string path) =>
    Directory.Exists(path)
        ? throw new IOException($"{path} is a directory, not a Matrix Market file.")
        : MatrixMarket.Read(path);

static void PrintCsv(Solution solution, double[] times, int outputCount)
{
    string[] header = ["t", .. Enumerable.Range(1, outputCount).Select(i => $"y{i}")];
    Console.WriteLine(string.Join(',', header));
    foreach (double t in times)
    {
        double[] row = [t, .. solution.OutputsAt(t)];
        Console.WriteLine(string.Join(',', row.Select(value => value.ToString(CultureInfo.InvariantCulture))));
    }
}

static bool IsCausedByInput(Exception error) =>
    error is IOException or UnauthorizedAccessException or FormatException or ArgumentException or SolverException;

static int Fail(int exitCode, string message)
{
    Console.Error.WriteLine(message);
    return exitCode;
}

// Linear elements on a unit rod: heat flows in at x = 0, and x = 1 is held at zero. The outputs are the temperatures at
// x = 0 and 0.5.
static StateSpaceModel Rod(int cells)
{
    double h = 1.0 / cells;
    return new StateSpaceModel(
        stateMatrix: Assemble(own: -1 / h, neighbour: 1 / h),
        inputMatrix: CreateMatrix.SparseOfIndexed(cells, 1, [(0, 0, 1.0)]),
        outputMatrix: CreateMatrix.SparseOfIndexed(2, cells, [(0, 0, 1.0), (1, cells / 2, 1.0)]),
        massMatrix: Assemble(own: h / 3, neighbour: h / 6)
    );

    // Each element adds to the rows of its two nodes. The last node is held, so it has no row.
    Matrix<double> Assemble(double own, double neighbour)
    {
        Matrix<double> matrix = CreateMatrix.Sparse<double>(cells + 1, cells + 1);
        for (int i = 0; i < cells; i++)
        {
            matrix[i, i] += own;
            matrix[i, i + 1] += neighbour;
            matrix[i + 1, i] += neighbour;
            matrix[i + 1, i + 1] += own;
        }

        return matrix.SubMatrix(0, cells, 0, cells);
    }
}
