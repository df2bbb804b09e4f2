// Integrates E x' = A x + B u from rest with all inputs 1, and prints y = C x as CSV.
using System.Globalization;
using AdaptiveTimeStepping;
using MathNet.Numerics.LinearAlgebra;

const int Intervals = 100;
const string Usage =
    "Usage: StateSpace E.mtx A.mtx B.mtx C.mtx END\nWith no arguments it runs a small model of a heated rod.";

double end = 1;
if (args is ["--help" or "-h"])
{
    Console.WriteLine(Usage);
    return 0;
}

if (args.Length is not (0 or 5))
{
    return Fail(2, $"Expected 5 arguments, but got {args.Length}.\n{Usage}");
}

if (
    args.Length == 5
    && !(
        double.TryParse(args[4], NumberStyles.Float, CultureInfo.InvariantCulture, out end)
        && end > 0
        && double.IsFinite(end)
    )
)
{
    return Fail(2, $"END must be a positive number such as 4500 or 0.5, but is \"{args[4]}\".\n{Usage}");
}

try
{
    StateSpaceModel model =
        args.Length == 0
            ? Rod(cells: 50)
            : new(
                massMatrix: Read(args[0]),
                stateMatrix: Read(args[1]),
                inputMatrix: Read(args[2]),
                outputMatrix: Read(args[3])
            );
    model = model with { Inputs = [.. model.Inputs.Select(_ => 1.0)] };
    double[] times = [.. Enumerable.Range(0, Intervals).Select(i => end * i / Intervals), end];
    Solution solution = model.Solve(0, end, new SolverOptions { RelativeTolerance = 1e-8, OutputTimes = times });

    Console.WriteLine(string.Join(',', Enumerable.Range(1, model.Outputs.Count).Select(i => $"y{i}").Prepend("t")));
    foreach (double t in times)
    {
        Console.WriteLine(
            string.Join(
                ',',
                solution.OutputsAt(t).Prepend(t).Select(value => value.ToString(CultureInfo.InvariantCulture))
            )
        );
    }

    return 0;
}
catch (SolverException error) when (error.Cause == FailureCause.BlowUp)
{
    return Fail(
        1,
        $"The solution grows without bound by t = {error.Time}. Check the order of the files and the sign of A: the model is E x' = A x + B u."
    );
}
catch (Exception error)
    when (error is IOException or UnauthorizedAccessException or FormatException or ArgumentException or SolverException
    )
{
    return Fail(1, error.Message);
}

static Matrix<double> Read(string path) =>
    Directory.Exists(path)
        ? throw new IOException($"{path} is a directory, not a Matrix Market file.")
        : MatrixMarket.Read(path);

static int Fail(int exitCode, string message)
{
    Console.Error.WriteLine(message);
    return exitCode;
}

// Linear elements on a unit rod: heat flows in at x = 0, and x = 1 is held at zero. The outputs are the temperatures at x = 0 and 0.5.
static StateSpaceModel Rod(int cells)
{
    Matrix<double> Assemble(double own, double neighbour) => CreateMatrix.Sparse(cells, cells, (i, j) => i == j
                ? (i == 0 ? own : 2 * own)
            : Math.Abs(i - j) == 1 ? neighbour
            : 0);

    double h = 1.0 / cells;
    return new StateSpaceModel(
        stateMatrix: Assemble(-1 / h, 1 / h),
        inputMatrix: CreateMatrix.SparseOfIndexed(cells, 1, [(0, 0, 1.0)]),
        outputMatrix: CreateMatrix.SparseOfIndexed(2, cells, [(0, 0, 1.0), (1, cells / 2, 1.0)]),
        massMatrix: Assemble(h / 3, h / 6)
    );
}
