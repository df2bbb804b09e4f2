using MathNet.Numerics.LinearAlgebra;
using static System.FormattableString;

namespace AdaptiveTimeStepping;

/// <summary>
/// E x′ = A x + B u(t) with outputs y = C x. It copies its matrices and is immutable; <c>with</c> gives it other inputs
/// at no cost.
/// </summary>
public sealed record StateSpaceModel
{
    private readonly LinearOperator _stiffness;
    private readonly LinearOperator? _mass;
    private readonly ILookup<int, (int Row, int Column, double Value)> _inputColumns;
    private readonly int _inputCount;

    /// <summary>A model at rest, with all inputs zero.</summary>
    /// <param name="stateMatrix">A, negative for diffusion.</param>
    /// <param name="inputMatrix">B, with a column for each input.</param>
    /// <param name="outputMatrix">C, with a row for each output.</param>
    /// <param name="massMatrix">E; by default the identity.</param>
    public StateSpaceModel(
        Matrix<double> stateMatrix,
        Matrix<double> inputMatrix,
        Matrix<double> outputMatrix,
        Matrix<double>? massMatrix = null
    )
    {
        _stiffness = MatrixEntries.ToOperator(stateMatrix, -1, nameof(stateMatrix));
        CheckFits(Require.NotNull(inputMatrix).RowCount, "rows", inputMatrix, "B", nameof(inputMatrix));
        CheckFits(Require.NotNull(outputMatrix).ColumnCount, "columns", outputMatrix, "C", nameof(outputMatrix));
        if (massMatrix is not null)
        {
            CheckFits(massMatrix.RowCount, "rows", massMatrix, "E", nameof(massMatrix));
            _mass = MatrixEntries.ToOperator(massMatrix, 1, nameof(massMatrix));
        }

        _inputColumns = MatrixEntries.Of(inputMatrix, nameof(inputMatrix)).ToLookup(entry => entry.Column);
        _inputCount = inputMatrix.ColumnCount;

        // Reading the entries refuses a bad one under this parameter's name.
        _ = MatrixEntries.Of(outputMatrix, nameof(outputMatrix)).Count();
        Outputs = OutputMap.FromMatrix(outputMatrix);
        Inputs = [.. Enumerable.Repeat<InputSignal>(0, _inputCount)];
        Initial = new double[_stiffness.Size];
    }

    /// <summary>u(t), one for each column of B; by default zero.</summary>
    public IReadOnlyList<InputSignal> Inputs
    {
        get;
        init
        {
            Require.Size(Require.NotNull(value, nameof(Inputs)).Count, _inputCount, nameof(Inputs));
            field = value.Select(input => Require.NotNull(input, nameof(Inputs))).ToArray().AsReadOnly();
        }
    }

    /// <summary>x at the start; by default zero.</summary>
    public IReadOnlyList<double> Initial
    {
        get;
        init
        {
            Require.Size(Require.NotNull(value, nameof(Initial)).Count, _stiffness.Size, nameof(Initial));
            field = Require.FiniteCopy([.. value], nameof(Initial)).AsReadOnly();
        }
    }

    /// <summary>y = C x, for <see cref="SolverOptions.Outputs"/>.</summary>
    public OutputMap Outputs { get; }

    /// <summary>The problem E x′ + (−A) x = B u, for a stepper or for a run that keeps whole states.</summary>
    public LinearProblem ToProblem()
    {
        int size = _stiffness.Size;
        return new LinearProblem(_stiffness, [.. Initial])
        {
            Mass = _mass ?? DiagonalOperator.Identity(size),
            Source = new RightHandSide(size, [.. ConstantInputs().Terms, .. VaryingInputs()]),
        };
    }

    /// <summary>
    /// Integrates, and keeps only y unless the options name other outputs. Read it with
    /// <see cref="Solution.OutputsAt"/>.
    /// </summary>
    /// <exception cref="SolverException">The run failed on the way.</exception>
    public Solution Solve(double start, double end, SolverOptions? options = null) =>
        ToProblem().Solve(start, end, (options ?? new()) with { Outputs = options?.Outputs ?? Outputs });

    /// <summary>B u for the inputs that are numbers.</summary>
    private RightHandSide ConstantInputs()
    {
        double[] sum = new double[_stiffness.Size];
        foreach ((int row, int input, double value) in _inputColumns.SelectMany(column => column))
        {
            sum[row] += Inputs[input].Value * value;
        }

        return RightHandSide.Constant(sum);
    }

    /// <summary>A term for each input that is a function: that function times its column of B.</summary>
    private IEnumerable<SourceTerm> VaryingInputs()
    {
        double[] vector = new double[_stiffness.Size];
        foreach (IGrouping<int, (int Row, int Column, double Value)> column in _inputColumns)
        {
            if (Inputs[column.Key].Function is not { } function)
            {
                continue;
            }

            Array.Clear(vector);
            foreach ((int row, _, double value) in column)
            {
                vector[row] = value;
            }

            yield return RightHandSide.Scaled(function, vector).Terms.Single();
        }
    }

    private void CheckFits(int actual, string what, Matrix<double> matrix, string letter, string name)
    {
        if (actual != _stiffness.Size)
        {
            string shape = Invariant($"{matrix.RowCount} by {matrix.ColumnCount}");
            string message = Invariant($"{letter} must have {_stiffness.Size} {what}, as A has, but is {shape}.");
            throw new ArgumentException(message, name);
        }
    }
}
