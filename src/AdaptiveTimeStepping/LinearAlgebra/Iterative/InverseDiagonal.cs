using System.Numerics.Tensors;

namespace AdaptiveTimeStepping;

/// <summary>Jacobi's preconditioner, for matrix-free operators that know their diagonal.</summary>
internal sealed class InverseDiagonal(int size) : ShiftedSolver, IEntrySink
{
    private readonly double[] _diagonal = new double[size];
    private double _weight;

    public static bool Handles(LinearOperator matrix) =>
        matrix.HasEntries || matrix is MatrixFreeOperator { Diagonal.IsEmpty: false };

    public override bool Prepare(double shift, LinearOperator mass, LinearOperator stiffness)
    {
        Array.Clear(_diagonal);
        Add(shift, mass);
        Add(1, stiffness);
        _diagonal.AsSpan().Replace(0, VectorMath.MaxMagnitude(_diagonal) is > 0 and var largest ? largest : 1);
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

    public void Add(int row, int column, double value) => _diagonal[row] += row == column ? _weight * value : 0;

    private void Add(double weight, LinearOperator matrix)
    {
        _weight = weight;
        if (matrix is MatrixFreeOperator free)
        {
            VectorMath.AddScaled(weight, free.Diagonal, _diagonal);
        }
        else
        {
            matrix.WriteEntries(this);
        }
    }
}
