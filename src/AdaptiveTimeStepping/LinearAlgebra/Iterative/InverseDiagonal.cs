using System.Numerics.Tensors;

namespace AdaptiveTimeStepping;

/// <summary>Jacobi's preconditioner, for matrix-free operators that know their diagonal.</summary>
internal sealed class InverseDiagonal : ShiftedSolver, IEntrySink
{
    private readonly double[] _diagonal;
    private readonly EntryChecker _checker;
    private double _weight;

    public InverseDiagonal(int size)
    {
        _diagonal = new double[size];
        _checker = new EntryChecker(this);
    }

    public static bool Handles(LinearOperator matrix) =>
        matrix.HasEntries || matrix is MatrixFreeOperator { Diagonal.IsEmpty: false };

    public override bool Prepare(double shift, LinearOperator mass, LinearOperator stiffness)
    {
        Array.Clear(_diagonal);
        AddDiagonalOf(mass, shift);
        AddDiagonalOf(stiffness, 1);

        // A zero cannot be inverted, so its row is scaled like the largest.
        double largest = VectorMath.MaxMagnitude(_diagonal);
        _diagonal.AsSpan().Replace(0, largest > 0 ? largest : 1);
        return true;
    }

    public override LinearSolveResult Solve(
        ReadOnlySpan<double> rightHandSide,
        in LinearSolveGoal goal,
        Span<double> solution
    )
    {
        TensorPrimitives.Divide(rightHandSide, _diagonal, solution);
        return LinearSolveResult.Direct;
    }

    public void Add(int row, int column, double value)
    {
        if (row == column)
        {
            _diagonal[row] += _weight * value;
        }
    }

    private void AddDiagonalOf(LinearOperator matrix, double weight)
    {
        if (matrix is MatrixFreeOperator free)
        {
            VectorMath.AddScaled(weight, free.Diagonal, _diagonal);
        }
        else
        {
            _weight = weight;
            _checker.Write(matrix);
        }
    }
}
