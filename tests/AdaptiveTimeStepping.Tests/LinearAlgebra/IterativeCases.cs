namespace AdaptiveTimeStepping.Tests;

/// <summary>Finite-volume matrices on the unit square or cube, and solves whose answer is known.</summary>
internal static class IterativeCases
{
    public static (DiagonalOperator Mass, StencilOperator Stiffness) Grid(string kind, params int[] shape)
    {
        bool periodic = kind == "periodic";
        var stiffness = new StencilOperator(shape, [.. shape.Select(_ => periodic)], kind != "flow");
        var mass = new DiagonalOperator(stiffness.Size);
        double Face(int axis, double j) =>
            kind == "graded" ? (Math.Pow(100, j / shape[axis]) - 1) / 99 : j / shape[axis];
        int[] index = new int[shape.Length];
        double[] x = new double[shape.Length];
        for (int i = 0; i < mass.Size; i++)
        {
            double volume = 1;
            for (int axis = 0, rest = i; axis < shape.Length; rest /= shape[axis++])
            {
                index[axis] = rest % shape[axis];
                x[axis] = Face(axis, index[axis] + 0.5);
                volume *= Face(axis, index[axis] + 1) - Face(axis, index[axis]);
            }

            mass.Entries[i] = volume *= kind == "axisymmetric" ? x[0] : 1;
            for (int axis = 0; axis < shape.Length; axis++)
            {
                int j = index[axis];
                double area = volume / (Face(axis, j + 1) - Face(axis, j)),
                    middle = x[axis];
                x[axis] = Face(axis, j + 1);
                double conductivity = kind switch
                {
                    "jump" => Array.TrueForAll(x, at => at is > 0.29 and < 0.68) ? 1000 : 1,
                    "checkers" => x.Sum(at => (int)(at * 4.7)) % 2 == 0 ? 1000 : 1,
                    "anisotropic" => axis == 1 ? 1000 : 1,
                    _ => 1,
                };
                x[axis] = middle;
                double link = conductivity * area / (Face(axis, j + 1.5) - middle),
                    flow = kind == "flow" ? 300 * area : 0;
                bool isLast = j == shape[axis] - 1 && !periodic;
                (stiffness.Upper[axis][i], stiffness.Lower[axis][i]) = isLast ? (0, 0) : (-link, -link - flow);
                stiffness.ColumnSums[i] +=
                    kind is "periodic" or "insulated" ? 0
                    : isLast ? link + flow
                    : j == 0 ? link
                    : 0;
            }
        }

        return (mass, stiffness);
    }

    public static IterativeSolver Suited(LinearOperator stiffness) =>
        stiffness.IsSymmetric ? new ConjugateGradientSolver() : new BiconjugateGradientSolver();

    /// <summary>Recovers a vector with smooth and rough parts from its product.</summary>
    public static (LinearSolveResult Result, double Error) Recover(
        LinearSolver solver,
        double shift,
        LinearOperator mass,
        LinearOperator stiffness,
        double goal,
        double scale = 1
    )
    {
        int size = mass.Size;
        double[] exact =
        [
            .. Enumerable
                .Range(0, size)
                .Select(i => scale * (1 + Math.Sin(3.0 * i / size) + (0.1 * Math.Sin((double)i * i)))),
        ];
        double[] load = new double[size],
            x = new double[size];
        mass.Apply(exact, x);
        stiffness.Apply(exact, load);
        VectorMath.AddScaled(shift, x, load);
        using ShiftedSolver prepared = solver.Create(mass, stiffness, new InnerProduct());
        prepared.Prepare(shift, mass, stiffness);
        LinearSolveResult result = prepared.Solve(load, new LinearSolveGoal { RelativeError = goal }, x);
        return (
            result,
            Math.Sqrt(
                x.Zip(exact, (a, b) => Math.Pow((a - b) / scale, 2)).Sum() / exact.Sum(b => Math.Pow(b / scale, 2))
            )
        );
    }
}
