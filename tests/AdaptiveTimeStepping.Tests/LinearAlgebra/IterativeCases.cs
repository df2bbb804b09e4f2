namespace AdaptiveTimeStepping.Tests;

/// <summary>Finite-volume matrices on the unit square or cube, and solves whose answer is known.</summary>
internal static class IterativeCases
{
    public static (DiagonalOperator Mass, StencilOperator Stiffness) Grid(string kind, params int[] shape)
    {
        bool periodic = kind == "periodic";
        bool isClosed = periodic || kind == "insulated";
        var stiffness = new StencilOperator(shape, [.. shape.Select(_ => periodic)], kind != "flow");
        var mass = new DiagonalOperator(stiffness.Size);
        int[] index = new int[shape.Length];
        double[] x = new double[shape.Length];
        for (int i = 0; i < mass.Size; i++)
        {
            mass.Entries[i] = LocateCell(i);
            for (int axis = 0; axis < shape.Length; axis++)
            {
                LinkToNext(i, axis);
            }
        }

        return (mass, stiffness);

        double Face(int axis, double j) =>
            kind == "graded" ? (Math.Pow(100, j / shape[axis]) - 1) / 99 : j / shape[axis];

        // Sets the indices and the centre of a cell, and returns its volume.
        double LocateCell(int cell)
        {
            double volume = 1;
            for (int axis = 0; axis < shape.Length; axis++)
            {
                (cell, index[axis]) = Math.DivRem(cell, shape[axis]);
                x[axis] = Face(axis, index[axis] + 0.5);
                volume *= Face(axis, index[axis] + 1) - Face(axis, index[axis]);
            }

            return kind == "axisymmetric" ? volume * x[0] : volume;
        }

        void LinkToNext(int cell, int axis)
        {
            int j = index[axis];
            double area = mass.Entries[cell] / (Face(axis, j + 1) - Face(axis, j));
            double[] onFace = [.. x];
            onFace[axis] = Face(axis, j + 1);
            double link = Conductivity(kind, onFace, axis) * area / (Face(axis, j + 1.5) - x[axis]);
            double flow = kind == "flow" ? 300 * area : 0;
            bool isLast = j == shape[axis] - 1 && !periodic;
            stiffness.Upper[axis][cell] = isLast ? 0 : -link;
            stiffness.Lower[axis][cell] = isLast ? 0 : -link - flow;
            if (!isClosed && (isLast || j == 0))
            {
                stiffness.ColumnSums[cell] += isLast ? link + flow : link;
            }
        }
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
        double Exact(int i) => scale * (1 + Math.Sin(3.0 * i / size) + (0.1 * Math.Sin((double)i * i)));
        double[] exact = [.. Enumerable.Range(0, size).Select(Exact)];
        double[] load = new double[size];
        double[] x = new double[size];
        mass.Apply(exact, x);
        stiffness.Apply(exact, load);
        VectorMath.AddScaled(shift, x, load);

        using ShiftedSolver prepared = solver.Create(mass, stiffness, new InnerProduct());
        prepared.Prepare(shift, mass, stiffness);
        LinearSolveResult result = prepared.Solve(load, new LinearSolveGoal { RelativeError = goal }, x);

        double squaredError = x.Zip(exact, (a, b) => Math.Pow((a - b) / scale, 2)).Sum();
        double squaredSize = exact.Sum(b => Math.Pow(b / scale, 2));
        return (result, Math.Sqrt(squaredError / squaredSize));
    }

    private static double Conductivity(string kind, double[] x, int axis)
    {
        bool isHigh = kind switch
        {
            "jump" => Array.TrueForAll(x, at => at is > 0.29 and < 0.68),
            "checkers" => x.Sum(at => (int)(at * 4.7)) % 2 == 0,
            "anisotropic" => axis == 1,
            _ => false,
        };
        return isHigh ? 1000 : 1;
    }
}
