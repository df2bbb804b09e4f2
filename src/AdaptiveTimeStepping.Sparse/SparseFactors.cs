using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using CSparse;
using CSparse.Double;
using CSparse.Double.Factorization;
using CSparse.Ordering;
using static System.FormattableString;

namespace AdaptiveTimeStepping;

/// <summary>The workspace of <see cref="SparseDirectSolver"/>.</summary>
/// <remarks>
/// CSparse reads our rows as columns, so it factors the transpose. Its pivots are then chosen within a row of σM + A,
/// and do not depend on the units of the equations.
/// </remarks>
internal sealed class SparseFactors(int size) : ShiftedSolver
{
    // The diagonal, for which the ordering was made, stays the pivot while it is this share of the largest entry.
    private const double PivotThreshold = 0.1;

    private readonly SparseSum _sum = new();
    private SparseOperator? _pattern;
    private SparseMatrix? _transpose;
    private SparseCholesky? _cholesky;
    private SparseLU? _pivoted;

    public int[] Order { get; private set; } = [];

    /// <summary>Whether the last matrix was factored by LU.</summary>
    public bool IsPivoted => _pivoted is not null;

    public void Check(LinearOperator matrix, [CallerArgumentExpression(nameof(matrix))] string name = "")
    {
        ArgumentNullException.ThrowIfNull(matrix, name);
        CheckSize(matrix.Size, name);
        if (!SparseSum.Handles(matrix))
        {
            throw new ArgumentException(
                $"SparseDirectSolver needs the entries of {name}, but a {matrix.GetType().Name} has none. Use an iterative solver.",
                name
            );
        }
    }

    public override bool Prepare(double shift, LinearOperator mass, LinearOperator stiffness)
    {
        Check(mass);
        Check(stiffness);
        (_cholesky, _pivoted) = (null, null);
        SparseOperator matrix = _sum.Form([shift, 1], [mass, stiffness]);
        if (size == 0 || !TensorPrimitives.IsFiniteAll(matrix.Values))
        {
            return size == 0;
        }

        if (matrix != _pattern)
        {
            (_pattern, _transpose) = (
                matrix,
                new SparseMatrix(
                    size,
                    size,
                    new double[matrix.Values.Length],
                    matrix.Columns.ToArray(),
                    matrix.RowStarts.ToArray()
                )
            );
            Order = AMD.Generate(_transpose, ColumnOrdering.MinimumDegreeAtPlusA)[..size];
        }

        matrix.Values.CopyTo(_transpose!.Values);
        _cholesky = matrix.IsSymmetric ? UnlessPivotFails(() => SparseCholesky.Create(_transpose, Order)) : null;
        _pivoted = _cholesky is null
            ? UnlessPivotFails(() => SparseLU.Create(_transpose, Order, PivotThreshold))
            : null;
        return _cholesky is not null || _pivoted is not null;
    }

    public override LinearSolveResult Solve(
        ReadOnlySpan<double> rightHandSide,
        in LinearSolveGoal goal,
        Span<double> solution
    )
    {
        CheckSize(rightHandSide.Length, nameof(rightHandSide));
        CheckSize(solution.Length, nameof(solution));
        if (size > 0 && _cholesky is null && _pivoted is null)
        {
            throw new InvalidOperationException("Solve needs a successful Prepare first.");
        }

        _cholesky?.Solve(rightHandSide, solution);
        _pivoted?.SolveTranspose(rightHandSide, solution);
        return LinearSolveResult.Direct;
    }

    // CSparse reports a failed pivot by throwing Exception itself. Any derived exception is a fault, and passes.
    private static T? UnlessPivotFails<T>(Func<T> factor)
        where T : class
    {
        try
        {
            return factor();
        }
        catch (Exception failure) when (failure.GetType() == typeof(Exception))
        {
            return null;
        }
    }

    private void CheckSize(int actual, string name)
    {
        if (actual != size)
        {
            throw new ArgumentException(Invariant($"{name} must have size {size}, but has size {actual}."), name);
        }
    }
}
