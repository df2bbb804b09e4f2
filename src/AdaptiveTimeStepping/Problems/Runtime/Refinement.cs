using System.Numerics.Tensors;
using static AdaptiveTimeStepping.VectorMath;

namespace AdaptiveTimeStepping;

/// <summary>
/// Refines the solves of a very stiff problem. Forming and factoring σM + A disturbs every rate by about ε times the
/// fastest. Over a run that can ruin the slow modes, and no comparison of two solutions shows it, since both have it.
/// A residual from <see cref="PreciseProduct"/> is free of it.
/// </summary>
internal sealed class Refinement(ProblemRun problem)
{
    // Over the whole run, the disturbance may amount to this share of the least error that matters.
    private const double HarmlessShare = 0.1;

    // No correction is sought below the rounding of the solution itself.
    private const double LeastCorrection = 4 * Epsilon;

    // Corrections that do not fall by this factor have reached rounding, unless they are still above the limit. Then
    // the factors hold too little of σM, and the step must be shorter.
    private const double SlowestFall = 0.5;
    private const double LargestRoundingCorrection = 1e-9;

    // What an iterative solver is asked for in each correction.
    private const double CorrectionAccuracy = 1e-4;

    private readonly double _start = problem.Origin;
    private (long Mass, long Stiffness) _stamps;
    private double _fastestRate;

    private PreciseProduct Product => field ??= new PreciseProduct(problem.Size);

    private double[] Residual => field ??= new double[problem.Size];

    private double[] Correction => field ??= new double[problem.Size];

    /// <summary>The disturbance of the rates that does no harm.</summary>
    private double HarmlessRate => HarmlessShare * problem.Norm.Resolution / (problem.Segment.End - _start);

    /// <summary>
    /// Whether the matrices at a time are stiff enough for their rounding to matter. Newton's method refines by itself.
    /// </summary>
    public bool IsNeededAt(double time) =>
        !problem.HasCheapSolves && !problem.IsNonlinear && Epsilon * FastestRate(time) > HarmlessRate;

    /// <summary>Computes A u, precisely if need be.</summary>
    public void ApplyStiffness(double time, ReadOnlySpan<double> state, Span<double> result)
    {
        if (IsNeededAt(time))
        {
            Product.Apply(problem.Stiffness(time), state, result);
        }
        else
        {
            problem.Stiffness(time).Apply(state, result);
        }
    }

    /// <summary>Corrects a solution of (σM + A) x = b until what is left of the disturbance is harmless.</summary>
    public void Refine(
        ShiftedSolver solver,
        double time,
        double shift,
        ReadOnlySpan<double> rightHandSide,
        in LinearSolveGoal goal,
        Span<double> solution
    )
    {
        bool iteratesOnGrid =
            solver is SwitchingWorkspace { IsFactored: false } && problem.Stiffness(time) is StencilOperator;
        if (iteratesOnGrid || !IsNeededAt(time))
        {
            return;
        }

        // A disturbance δ of the rates is a relative error δ/σ in a solve.
        double allowed = Math.Max(Math.Max(HarmlessRate / shift, goal.RelativeError), LeastCorrection);
        double errorLeft = Epsilon * FastestRate(time) / shift;
        double lastCorrection = 1;
        while (errorLeft > allowed)
        {
            double correction = Correct(solver, time, shift, rightHandSide, solution);
            double fall = correction / lastCorrection;
            if (fall > SlowestFall)
            {
                RequireRounding(correction);
                return;
            }

            errorLeft = fall * correction;
            lastCorrection = correction;
        }
    }

    private static void RequireRounding(double correction)
    {
        if (correction > LargestRoundingCorrection)
        {
            const string Message = "A linear solve did not converge: σM is lost in the rounding of A.";
            throw new StepFailureException(FailureCause.LinearSolveFailed, Message);
        }
    }

    /// <summary>Makes one correction, and returns its size as a share of the solution's.</summary>
    private double Correct(
        ShiftedSolver solver,
        double time,
        double shift,
        ReadOnlySpan<double> rightHandSide,
        Span<double> solution
    )
    {
        Product.Apply(problem.Stiffness(time), solution, Residual);
        problem.Mass(time).Apply(solution, Correction);
        TensorPrimitives.Subtract(rightHandSide, Residual, Residual);
        AddScaled(-shift, Correction, Residual);
        problem.Check(solver.Solve(Residual, new LinearSolveGoal { RelativeError = CorrectionAccuracy }, Correction));
        AddScaled(1, Correction, solution);
        double size = MaxMagnitude(solution);
        return size > 0 ? MaxMagnitude(Correction) / size : 0;
    }

    /// <summary>The largest ratio of a row of |A| to that of |M|; 0 if the entries are not known.</summary>
    private double FastestRate(double time)
    {
        StampedOperator mass = problem.StampedMass(time);
        StampedOperator stiffness = problem.StampedStiffness(time);
        if (_stamps != (mass.Stamp, stiffness.Stamp))
        {
            _stamps = (mass.Stamp, stiffness.Stamp);
            _fastestRate = MeasureFastestRate(mass.Matrix, stiffness.Matrix);
        }

        return _fastestRate;
    }

    private double MeasureFastestRate(LinearOperator mass, LinearOperator stiffness)
    {
        // An iteration on a grid's matrix never forms the diagonal.
        bool isFormed =
            stiffness.HasEntries
            && !(
                stiffness is StencilOperator
                && problem.LinearSolver is ConjugateGradientSolver or BiconjugateGradientSolver
            );
        if (!isFormed || !mass.HasEntries || problem.Problem.InnerProduct.IsDistributed)
        {
            return 0;
        }

        using var masses = new Borrowed(problem.Size);
        using var rates = new Borrowed(problem.Size);
        RowSizes(mass, masses.Span);
        RowSizes(stiffness, rates.Span);
        double fastest = 0;
        for (int row = 0; row < problem.Size; row++)
        {
            double rate = masses.Span[row] > 0 ? rates.Span[row] / masses.Span[row] : 0;
            fastest = Math.Max(fastest, rate);
        }

        return fastest;
    }

    private static void RowSizes(LinearOperator matrix, Span<double> sizes)
    {
        if (matrix is not StencilOperator stencil)
        {
            matrix.TryGetAbsoluteRowSums(sizes);
            return;
        }

        // The links to the next points stand for those to the previous ones, and for the diagonal.
        const double EntriesPerLink = 4;
        TensorPrimitives.Abs(stencil.ColumnSums, sizes);
        foreach (double[] links in stencil.Upper)
        {
            AddScaled(-EntriesPerLink, links, sizes);
        }
    }
}
