using MathNet.Numerics.LinearAlgebra;

namespace AdaptiveTimeStepping;

/// <summary>
/// M(t) u′ + A(t) u = f(t) with its initial state. It is immutable and can be shared between threads.
/// </summary>
public sealed class LinearProblem
{
    private double[] _initial;
    private TimeOperator? _mass;

    /// <summary>The problem u′ + A u = 0, to which the other properties add.</summary>
    public LinearProblem(TimeOperator stiffness, ReadOnlySpan<double> initial)
    {
        Stiffness = Require.NotNull(stiffness);
        Require.Size(initial.Length, stiffness.Size, nameof(initial));
        _initial = Require.FiniteCopy(initial);
        Source = new RightHandSide(Size, []);
    }

    /// <summary>The same from a MathNet matrix and vector, which are copied.</summary>
    public LinearProblem(Matrix<double> stiffness, Vector<double> initial)
        : this(MatrixEntries.ToOperator(stiffness, 1, nameof(stiffness)), Require.NotNull(initial).ToArray()) { }

    /// <summary>The number of unknowns that this process holds.</summary>
    public int Size => _initial.Length;

    /// <summary>The state at the start.</summary>
    public ReadOnlySpan<double> Initial => _initial;

    /// <summary>A(t), positive for diffusion.</summary>
    public TimeOperator Stiffness { get; }

    /// <summary>M(t); by default the identity.</summary>
    public TimeOperator Mass
    {
        get => _mass ??= DiagonalOperator.Identity(Size);
        init
        {
            Require.NotNull(value, nameof(Mass));
            Require.Size(value.Size, Size, nameof(Mass));
            _mass = value;
        }
    }

    /// <summary>f(t); by default zero.</summary>
    public RightHandSide Source
    {
        get;
        init
        {
            Require.NotNull(value, nameof(Source));
            Require.Size(value.Size, Size, nameof(Source));
            field = value;
        }
    }

    /// <summary>The inner product, whose norm the a priori controllers measure in; by default Euclidean.</summary>
    public InnerProduct InnerProduct
    {
        get;
        init
        {
            Require.NotNull(value, nameof(InnerProduct));
            Require.Size(value.Size ?? Size, Size, nameof(InnerProduct));
            field = value;
        }
    } = new();

    /// <summary>Times at which M, A or f jump or have a corner. No step crosses one.</summary>
    public IReadOnlyList<double> Breakpoints
    {
        get;
        init
        {
            double[] times = [.. Require.NotNull(value, nameof(Breakpoints))];
            field = Require.FiniteCopy(times, nameof(Breakpoints)).AsReadOnly();
        }
    } = [];

    /// <summary>
    /// The field of each unknown, numbered from 0; empty for one field. Each field has its own scale, and all count
    /// equally in the error norm.
    /// </summary>
    public IReadOnlyList<int> Fields
    {
        get;
        init
        {
            int[] fields = [.. Require.NotNull(value, nameof(Fields))];
            if (fields.Length > 0)
            {
                Require.Size(fields.Length, Size, nameof(Fields));
            }

            foreach (int index in fields)
            {
                Require.InRange(index, 0, ushort.MaxValue, nameof(Fields));
            }

            field = fields.AsReadOnly();
        }
    } = [];

    /// <summary>Set if this is only the linear part of a problem.</summary>
    internal INonlinearTerms? Nonlinear { get; private set; }

    /// <summary>Whether the unknowns are what is stored, which may stand still while the solution does not.</summary>
    internal bool HasConservedStates { get; init; }

    /// <summary>Those listed, and those of every <see cref="TimeSeries"/> among the weights.</summary>
    internal IEnumerable<double> AllBreakpoints
    {
        get
        {
            IEnumerable<Func<double, double>?> ofMatrices = MatrixTerms.Select(term => term.Weight);
            IEnumerable<Func<double, double>?> ofSource = Source.Terms.Select(term => term.Weight);
            return ofMatrices.Concat(ofSource).Distinct().SelectMany(TimeSeries.BreakpointsOf).Concat(Breakpoints);
        }
    }

    internal bool HasConstantMatrices =>
        Mass.Dependence == TimeDependence.Constant && Stiffness.Dependence == TimeDependence.Constant;

    /// <summary>Whether no data change with time.</summary>
    internal bool IsConstant =>
        HasConstantMatrices && Source.Dependence == TimeDependence.Constant && !NonlinearPartVaries;

    internal bool HasGeneralPart =>
        Mass.Dependence == TimeDependence.General
        || Stiffness.Dependence == TimeDependence.General
        || Source.Dependence == TimeDependence.General
        || Nonlinear is { HasGeneralPart: true };

    /// <summary>The functions of time that multiply the terms of M, A, f and then the nonlinear part.</summary>
    internal IEnumerable<Func<double, double>> Weights
    {
        get
        {
            IEnumerable<Func<double, double>> ofMatrices = MatrixTerms
                .Where(term => term.Weight is not null)
                .Select(term => (Func<double, double>)term.WeightAt);
            IEnumerable<Func<double, double>> ofSource = Source
                .Terms.Where(term => term.Weight is not null)
                .Select(term => (Func<double, double>)term.WeightAt);
            return ofMatrices.Concat(ofSource).Concat(Nonlinear?.Weights ?? []);
        }
    }

    private bool NonlinearPartVaries => Nonlinear is { } terms && (terms.HasGeneralPart || terms.Weights.Any());

    private IEnumerable<OperatorTerm> MatrixTerms => Mass.Terms.Concat(Stiffness.Terms);

    /// <summary>Itself, if users may have it.</summary>
    internal LinearProblem IfLinear() =>
        Nonlinear is null
            ? this
            : throw new InvalidOperationException(
                "The equation is nonlinear, so it has no form M u′ + A u = f. Use its own Solve or CreateStepper."
            );

    /// <summary>The same problem with terms that depend on the solution.</summary>
    internal LinearProblem With(INonlinearTerms terms)
    {
        var copy = (LinearProblem)MemberwiseClone();
        copy.Nonlinear = terms;
        return copy;
    }

    /// <summary>The same problem with another M.</summary>
    internal LinearProblem WithMass(TimeOperator mass)
    {
        var copy = (LinearProblem)MemberwiseClone();
        copy._mass = mass;
        return copy;
    }

    /// <summary>The same problem with another initial state.</summary>
    internal LinearProblem StartingFrom(ReadOnlySpan<double> state)
    {
        var copy = (LinearProblem)MemberwiseClone();
        copy._initial = state.ToArray();
        return copy;
    }
}
