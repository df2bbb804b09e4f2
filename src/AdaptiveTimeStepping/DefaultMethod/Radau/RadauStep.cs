using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Stages = System.Runtime.Intrinsics.Vector256<double>;

namespace AdaptiveTimeStepping;

/// <summary>
/// One step of Radau IIA: the polynomial U of degree 4 that meets the equation at four points. Order 7 at the end of
/// the step and 5 within it; L-stable. It needs no history, so a restart costs nothing.
/// </summary>
internal sealed class RadauStep
{
    public const int Degree = 4;

    public static readonly RadauRule Rule = RadauRule.OfDegree(Degree - 1);

    // The weights of the increments in τU′ at the start, and of a cubic's values at the stages in its value there.
    private static readonly Stages StartSlope = SlopeWeightsAtStart();
    private static readonly Stages StartValue = ValueWeightsAtStart();

    // The weights of the increments in the leading coefficient of U.
    private static readonly Stages LeadingWeights = Vector256.Create(Array.ConvertAll(Rule.Points, LeadingWeight));

    private readonly ProblemRun _problem;

    // f − A u₀ at the start and at each stage.
    private readonly double[][] _residuals;
    private readonly Stages[] _increments;
    private readonly double[] _slope;
    private readonly double[] _product;

    /// <param name="problem">The run.</param>
    /// <param name="leader">A step whose matrices and factors this one shares, if any.</param>
    public RadauStep(ProblemRun problem, RadauStep? leader = null)
    {
        _problem = problem;
        Stiffness = leader?.Stiffness ?? new StageStiffness(problem);
        System = leader?.System ?? new RadauSystem(problem, Stiffness);
        _residuals = VectorMath.Allocate(Rule.Nodes.Length, problem.Size);
        _increments = new Stages[problem.Size];
        _slope = new double[problem.Size];
        _product = new double[problem.Size];
        Defect = new double[problem.Size];
        Leading = new double[problem.Size];
        Unresolved = new double[problem.Size];
    }

    /// <summary>If set, it adds the right side in place of f, given the number of a node and its time.</summary>
    public Action<int, double, double[]>? AddLoad { get; init; }

    /// <summary>A in the last attempt.</summary>
    public StageStiffness Stiffness { get; }

    /// <summary>The system of the last attempt, with its factors.</summary>
    public RadauSystem System { get; }

    /// <summary>f − M U′ − A U at the start, where U was not made to meet the equation.</summary>
    public double[] Defect { get; }

    /// <summary>The coefficient of s⁴ in U, with s the fraction of the step.</summary>
    public double[] Leading { get; }

    /// <summary>The part of the defect that is due to data which are no cubic in time.</summary>
    public double[] Unresolved { get; }

    /// <summary>Computes the state at the end. The system must have been prepared for the step.</summary>
    public void Attempt(in TimeStep step, ReadOnlySpan<double> state, Span<double> next)
    {
        ReadResiduals(step, state);
        GatherResiduals();
        System.Solve(_increments);
        ReadEnds(state, next);
        _problem.Mass(0).Apply(_slope, _product);
        VectorMath.Combine(1, _residuals[0], -1 / step.Size, _product, Defect);
    }

    /// <summary>U at a fraction of the last attempt.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Interpolate(double fraction, ReadOnlySpan<double> state, Span<double> result)
    {
        Stages weights = WeightsAt(fraction);
        for (int i = 0; i < _increments.Length; i++)
        {
            result[i] = state[i] + Vector256.Dot(weights, _increments[i]);
        }
    }

    /// <summary>U′ at a fraction of the last attempt, which had the given size.</summary>
    public void ReadSlope(double fraction, double size, Span<double> result)
    {
        Span<double> slopes = stackalloc double[Rule.Nodes.Length];
        Lagrange.Slopes(Rule.Nodes, fraction, slopes);
        Stages weights = Vector256.Create<double>(slopes[1..]) / size;
        for (int i = 0; i < _increments.Length; i++)
        {
            result[i] = Vector256.Dot(weights, _increments[i]);
        }
    }

    /// <summary>U at a stage of the last attempt.</summary>
    public void ReadStage(int stage, ReadOnlySpan<double> state, Span<double> result)
    {
        StageVector.Read(_increments, stage, result);
        VectorMath.AddScaled(1, state, result);
    }

    /// <summary>For each unknown, the least magnitude at the start and the stages; 0 if it changes sign.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void LeastMagnitudes(ReadOnlySpan<double> state, Span<double> result)
    {
        for (int i = 0; i < _increments.Length; i++)
        {
            Stages growth = _increments[i] * double.CopySign(1, state[i]);
            Vector128<double> pair = Vector128.MinNative(growth.GetLower(), growth.GetUpper());
            double least = double.MinNative(double.MinNative(pair[0], pair[1]), 0);
            result[i] = double.MaxNative(Math.Abs(state[i]) + least, 0);
        }
    }

    /// <summary>Tells the meter how well the last stage, which stands for all, meets its equation.</summary>
    public void MeasureResidual(ResidualMeter meter, in TimeStep step)
    {
        Stages endSlope = Vector256.Create(Rule.Derivative[^1]);
        double[] slope = Array.ConvertAll(_increments, stages => Vector256.Dot(endSlope, stages));
        double[] change = Array.ConvertAll(_increments, stages => stages[Degree - 1]);
        meter.Measure(1 / step.Size, _problem.Mass(0), slope, _problem.Stiffness(step.End), change, _residuals[^1]);
    }

    private static Stages WeightsAt(double fraction)
    {
        Span<double> weights = stackalloc double[Rule.Nodes.Length];
        Lagrange.Values(Rule.Nodes, fraction, weights);
        return Vector256.Create<double>(weights[1..]);
    }

    private static double LeadingWeight(double point) =>
        Rule.Nodes.Where(node => node != point).Aggregate(1.0, (weight, node) => weight / (point - node));

    private static Stages SlopeWeightsAtStart()
    {
        double[] weights = new double[Rule.Nodes.Length];
        Lagrange.Slopes(Rule.Nodes, 0, weights);
        return Vector256.Create(weights, index: 1);
    }

    private static Stages ValueWeightsAtStart()
    {
        double[] weights = new double[Rule.Stages];
        Lagrange.Values(Rule.Points, 0, weights);
        return Vector256.Create(weights);
    }

    private void ReadResiduals(in TimeStep step, ReadOnlySpan<double> state)
    {
        Stiffness.ApplyNegated(state, _residuals);
        for (int node = 0; node < _residuals.Length; node++)
        {
            double time = step.At(Rule.Nodes[node]);
            if (AddLoad is null)
            {
                _problem.AddSource(time, 1, _residuals[node]);
            }
            else
            {
                AddLoad(node, time, _residuals[node]);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void GatherResiduals()
    {
        double[][] r = _residuals;
        for (int i = 0; i < _increments.Length; i++)
        {
            Stages residuals = Vector256.Create(r[1][i], r[2][i], r[3][i], r[4][i]);
            _increments[i] = residuals;
            Unresolved[i] = Vector256.Dot(StartValue, Vector256.Create(r[0][i]) - residuals);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void ReadEnds(ReadOnlySpan<double> state, Span<double> next)
    {
        for (int i = 0; i < _increments.Length; i++)
        {
            _slope[i] = Vector256.Dot(StartSlope, _increments[i]);
            Leading[i] = Vector256.Dot(LeadingWeights, _increments[i]);
            next[i] = state[i] + _increments[i][Degree - 1];
        }
    }
}
