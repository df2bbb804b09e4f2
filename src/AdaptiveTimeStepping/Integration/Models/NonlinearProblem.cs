using static System.FormattableString;

namespace AdaptiveTimeStepping;

/// <summary>
/// A system M u′ = F(t, u) of your own, with its initial state. It is immutable, and can be shared between threads if
/// its functions can.
/// </summary>
public sealed class NonlinearProblem
{
    // Beyond this a full Jacobian by differences would only seem to hang.
    private const int MostSizeWithoutSparsity = 1000;

    private readonly Action<double, ReadOnlySpan<double>, Span<double>> _function;
    private readonly double[] _initial;

    /// <summary>The system u′ = F(t, u), to which the other properties add.</summary>
    /// <param name="function">
    /// Gets t, u and a zeroed vector, to which it writes F. Where F is not defined it may write NaN, and a shorter step
    /// is then tried.
    /// </param>
    /// <param name="initial">The state at the start.</param>
    public NonlinearProblem(Action<double, ReadOnlySpan<double>, Span<double>> function, ReadOnlySpan<double> initial)
    {
        _function = Require.NotNull(function);
        Require.AtLeast(initial.Length, 1, "initial.Length");
        _initial = Require.FiniteCopy(initial);
    }

    /// <summary>M(t); by default the identity. A zero row makes its equation algebraic.</summary>
    public TimeOperator? Mass { get; init; }

    /// <summary>
    /// Gives ∂F/∂u for t and u. It need only be roughly right. By default it is found by differences.
    /// </summary>
    public Func<double, ReadOnlySpan<double>, LinearOperator>? Jacobian { get; init; }

    /// <summary>
    /// In place of <see cref="Jacobian"/>, a matrix that stores an entry wherever ∂F/∂u may have one. Its values and
    /// its diagonal do not matter. With neither, the Jacobian is taken to be full.
    /// </summary>
    public LinearOperator? Sparsity { get; init; }

    /// <inheritdoc cref="LinearProblem.Fields"/>
    public IReadOnlyList<int> Fields
    {
        get;
        init => field = [.. Require.NotNull(value, nameof(Fields))];
    } = [];

    /// <inheritdoc cref="Solver.Solve"/>
    public Solution Solve(double start, double end, SolverOptions? options = null) =>
        ToProblem().Solve(start, end, options);

    /// <summary>Checks the input and sets up a run that the caller advances.</summary>
    /// <exception cref="ArgumentException">The input is invalid.</exception>
    public Stepper CreateStepper(double start, double end, SolverOptions? options = null) =>
        new(ToProblem(), start, end, options);

    private LinearProblem ToProblem()
    {
        var linear = new LinearProblem(new DiagonalOperator(_initial.Length), _initial)
        {
            Mass = Mass ?? DiagonalOperator.Identity(_initial.Length),
            Fields = Fields,
        };
        return linear.With(new SystemTerms(_function, Jacobian, Jacobian is null ? new ColumnGroups(Pattern()) : null));
    }

    private SparseOperator Pattern()
    {
        int size = _initial.Length;
        if (Sparsity is not null)
        {
            Require.Size(Sparsity.Size, size, nameof(Sparsity));
            return Sparsity.HasEntries
                ? SparsePattern.Of([Sparsity], isSymmetric: false)
                : throw Require.Must(nameof(Sparsity), "have known entries");
        }

        return size <= MostSizeWithoutSparsity
            ? SparsePattern.Of(size, WriteAll)
            : throw Require.Must(
                nameof(Sparsity),
                Invariant($"be given, or else {nameof(Jacobian)}, for more than {MostSizeWithoutSparsity} unknowns")
            );

        void WriteAll(IEntrySink pattern)
        {
            for (int entry = 0; entry < size * size; entry++)
            {
                pattern.Add(entry / size, entry % size, 0);
            }
        }
    }
}
