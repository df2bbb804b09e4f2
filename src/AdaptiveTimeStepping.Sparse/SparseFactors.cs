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

    private bool HasFactors => _cholesky is not null || _pivoted is not null;

    public void Check(LinearOperator matrix, [CallerArgumentExpression(nameof(matrix))] string name = "")
    {
        ArgumentNullException.ThrowIfNull(matrix, name);
        CheckSize(matrix.Size, name);
        if (!matrix.HasEntries)
        {
            throw new ArgumentException(
                $"SparseDirectSolver needs the entries of {name}, but a {matrix.GetType().Name} has none. "
                    + "Use an iterative solver.",
                name
            );
        }
    }

    public override bool Prepare(double shift, LinearOperator mass, LinearOperator stiffness)
    {
        Check(mass);
        Check(stiffness);
        _cholesky = null;
        _pivoted = null;
        SparseOperator matrix = _sum.Form([shift, 1], [mass, stiffness]);
        if (size == 0)
        {
            return true;
        }

        if (!TensorPrimitives.IsFiniteAll(matrix.Values))
        {
            return false;
        }

        SparseMatrix transpose = matrix == _pattern ? _transpose! : Analyse(matrix);
        matrix.Values.CopyTo(transpose.Values);
        if (matrix.IsSymmetric)
        {
            _cholesky = UnlessPivotFails(() => SparseCholesky.Create(transpose, Order));
        }

        if (_cholesky is null)
        {
            _pivoted = UnlessPivotFails(() => SparseLU.Create(transpose, Order, PivotThreshold));
        }

        return HasFactors;
    }

    public override LinearSolveResult Solve(
        ReadOnlySpan<double> rightHandSide,
        in LinearSolveGoal goal,
        Span<double> solution
    )
    {
        CheckSize(rightHandSide.Length, nameof(rightHandSide));
        CheckSize(solution.Length, nameof(solution));
        if (size > 0 && !HasFactors)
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

    /// <summary>Copies a new pattern into CSparse's form, and orders its unknowns by minimum degree.</summary>
    private SparseMatrix Analyse(SparseOperator matrix)
    {
        double[] values = new double[matrix.Values.Length];
        _pattern = matrix;
        _transpose = new SparseMatrix(size, size, values, matrix.Columns.ToArray(), matrix.RowStarts.ToArray());
        Order = AMD.Generate(_transpose, ColumnOrdering.MinimumDegreeAtPlusA)[..size];
        return _transpose;
    }

    private void CheckSize(int actual, string name)
    {
        if (actual != size)
        {
            throw new ArgumentException(Invariant($"{name} must have size {size}, but has size {actual}."), name);
        }
    }
}
