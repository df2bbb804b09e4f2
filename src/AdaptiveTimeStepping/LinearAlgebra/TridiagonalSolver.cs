namespace AdaptiveTimeStepping;

/// <summary>The direct solver for diagonal and tridiagonal matrices.</summary>
public sealed class TridiagonalSolver : LinearSolver
{
    /// <summary>The width in bits of the vectors that the solver uses on this machine; 0 for scalar code.</summary>
    public static int VectorBits => 0;

    /// <inheritdoc/>
    public override ShiftedSolver Create(LinearOperator mass, LinearOperator stiffness, InnerProduct innerProduct) => new Thomas(mass.Size);

    internal static bool Handles(LinearOperator matrix) => matrix is DiagonalOperator or TridiagonalOperator;

    private sealed class Thomas(int n) : ShiftedSolver
    {
        private readonly double[] _l = new double[n], _u = new double[n], _d = new double[n];

        public override bool Prepare(double shift, LinearOperator mass, LinearOperator stiffness)
        {
            Array.Clear(_l);
            Array.Clear(_u);
            Array.Clear(_d);
            Add(shift, mass);
            Add(1, stiffness);
            double s = 0;
            for (int i = 0; i < n; i++)
            {
                s = _d[i] - (i > 0 ? _u[i - 1] * s / _d[i - 1] : 0);
                _d[i] = s - _l[i];
            }

            return Array.IndexOf(_d, 0) < 0;
        }

        public override LinearSolveResult Solve(ReadOnlySpan<double> rightHandSide, in LinearSolveGoal goal, Span<double> solution)
        {
            for (int i = 0; i < n; i++)
            {
                solution[i] = (rightHandSide[i] - (i > 0 ? _l[i - 1] * solution[i - 1] : 0)) / _d[i];
            }

            for (int i = n - 2; i >= 0; i--)
            {
                solution[i] -= _u[i] * solution[i + 1] / _d[i];
            }

            return LinearSolveResult.Direct;
        }

        private void Add(double weight, LinearOperator matrix)
        {
            if (matrix is TridiagonalOperator t)
            {
                VectorMath.AddScaled(weight, t.Lower, _l);
                VectorMath.AddScaled(weight, t.Upper, _u);
            }

            VectorMath.AddScaled(weight, (matrix as TridiagonalOperator)?.ColumnSums ?? ((DiagonalOperator)matrix).Entries, _d);
        }
    }
}
