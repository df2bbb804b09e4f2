using System.Numerics.Tensors;

namespace AdaptiveTimeStepping;

/// <summary>
/// The equation of a nonlinear problem in one run: its linear part and its <see cref="INonlinearTerms"/> together.
/// Times count from the last restart.
/// </summary>
internal sealed class NonlinearRun
{
    private readonly ProblemRun _problem;
    private readonly double[] _values;
    private readonly double[] _product;

    public NonlinearRun(ProblemRun problem, INonlinearTerms terms)
    {
        _problem = problem;
        Terms = terms.Start(problem.Norm);
        _values = new double[States is null ? 0 : problem.Size];
        _product = new double[problem.Size];
        ActiveSet = Terms.Bounds is { } bounds ? new ActiveSet(bounds, problem.Size) : null;
        problem.Norm.WriteSizes ??= States is null ? null : States.WriteSizes;
        Linearization = new Linearization(problem, this);
    }

    public INonlinearTermsRun Terms { get; }

    public Linearization Linearization { get; }

    /// <summary>Null if there are no bounds.</summary>
    public ActiveSet? ActiveSet { get; }

    /// <inheritdoc cref="IStorageLaw.States"/>
    public IStateMap? States => Terms.Storage?.States;

    public bool HasNonlinearStorage => Terms.Storage is not null || Terms.HasCapacities;

    /// <summary>Whether the run has shown that the equation is not smooth, as at the corner of a table.</summary>
    public bool HasMetKink
    {
        get => field || Terms.HasMetKink;
        set;
    }

    /// <summary>Whether the Jacobian may differ much between two states that are close.</summary>
    public bool MayHaveKinks => HasMetKink || ActiveSet is not null || States is not null;

    /// <summary>u for a state. It holds until the next call.</summary>
    public ReadOnlySpan<double> ValuesOf(ReadOnlySpan<double> state)
    {
        if (States is null)
        {
            return state;
        }

        States.WriteValues(state, _values);
        return _values;
    }

    /// <summary>Computes f + N − A u, whatever the bounds.</summary>
    public void Residual(double time, ReadOnlySpan<double> state, Span<double> result)
    {
        double dataTime = _problem.Segment.DataTime(time);
        ReadOnlySpan<double> values = ValuesOf(state);
        _problem.Work.Residuals++;
        _problem.LinearStiffness(time).Matrix.Apply(values, result);
        TensorPrimitives.Negate(result, result);
        _problem.Source.Add(dataTime, 1, result);
        Terms.AddGain(dataTime, values, result);
    }

    /// <summary>Subtracts (M + C) q′ from a residual, given <paramref name="rate"/> for q′.</summary>
    public void SubtractStorage(double time, ReadOnlySpan<double> state, ReadOnlySpan<double> rate, Span<double> result)
    {
        LinearOperator mass = _problem.LinearMass(time).Matrix;
        if (mass is DiagonalOperator diagonal)
        {
            VectorMath.AddProduct(-1, diagonal.Entries, rate, result);
        }
        else
        {
            mass.Apply(rate, _product);
            VectorMath.AddScaled(-1, _product, result);
        }

        if (Terms.HasCapacities)
        {
            Terms.WriteCapacities(_problem.Segment.DataTime(time), ValuesOf(state), _product);
            VectorMath.AddProduct(-1, _product, rate, result);
        }
    }

    /// <summary>
    /// Takes out of a residual what the bounds bear, and makes solves leave those unknowns alone. Returns whether they
    /// are others than before.
    /// </summary>
    public bool HoldPressed(double time, ReadOnlySpan<double> state, Span<double> residual)
    {
        bool hasChanged = ActiveSet?.Update(_problem.Segment.DataTime(time), state, residual) ?? false;
        if (hasChanged)
        {
            Linearization.HoldActiveSet();
        }

        return hasChanged;
    }

    /// <summary>Moves a state into the bounds, if there are any.</summary>
    public void Project(double time, Span<double> state) => ActiveSet?.Project(_problem.Segment.DataTime(time), state);
}
