using static AdaptiveTimeStepping.VectorMath;

namespace AdaptiveTimeStepping;

/// <summary>
/// Measures a projected solution (coarse) against one on more vectors (fine), and carries the difference on from step
/// to step. A length is that of coordinates, and is cheap. A norm is that of the tolerances, and takes whole vectors.
/// </summary>
internal sealed class ProjectionError(ProblemRun problem, ErrorBudget budget, Projection projection, double[] scratch)
{
    // Rounding as a share of the values: what no number of vectors gets below, what is typical, and what is typical for
    // each unit of a path's condition number.
    private const double WorstRounding = 200 * Epsilon;
    private const double UsualRounding = 8 * Epsilon;
    private const double RoundingPerCondition = 0.1 * Epsilon;

    // Up to the first condition number the modes add no rounding of note. From the second on they are useless.
    private const double HarmlessCondition = 100;
    private const double HopelessCondition = 1e12;

    // Between the two, the difference of two solutions may be mostly rounding. It is then one random draw, which tells
    // the size of the error but not how much of it later steps will amplify.
    private const double MarginOfNoise = 3;

    // With dense output the first check is at γ over this.
    private const double GammaOverFirstCheck = 1e4;

    // No norm is taken while the length puts the error above this many times the target.
    private const double FarFromTarget = 3;

    // No comparison shows an error below the rounding of the coordinates.
    private const double LeastRemainder = 1e-16;

    // With a larger remainder, the solution may be far off.
    private const double CredibleRemainder = 0.3;

    // At a tight tolerance, a step may not decay to less than this share of the values that it is summed from.
    private const double DeepestDecay = 1e-3;

    // Earlier coordinates count toward the rounding if they were this many times longer than the last.
    private const double PeakOverEnd = 100;

    // The largest error need only be known within this factor.
    private const double WorstErrorSlack = 2;

    // An old error below this share of the worst so far is dropped, which saves its solves.
    private const double NegligibleOldError = 1e-3;

    // The error that is carried on shows how it grows, but not quite how much of it lies in the modes that do.
    private const double MostMarginForGrowth = 100;

    private readonly ProjectionNorm _norm = new(problem, projection, scratch);
    private readonly ErrorDamping _damping = new(problem, projection, scratch);
    private PlannedStep _step = null!;
    private double _gamma;

    // The times of the checks, and the coordinates at each.
    private double[] _times = [];
    private double[][] _coarseStates = [];
    private double[][] _fineStates = [];
    private double[][] _errors = [];
    private ProjectedPath? _fine;

    // The longest error of the last comparison, and how length turned into norm when a norm was last too large.
    private double _errorLength;
    private double _normPerLength;

    // What Commit reports.
    private double _errorAtOutputs;
    private double _rounding;

    /// <summary>The length of the error in the last comparison, as a share of the change over the step.</summary>
    public double Remainder { get; private set; }

    /// <summary>The norm of the solution when it was last measured.</summary>
    public double SolutionNorm { get; private set; }

    /// <inheritdoc cref="GrowthWatch.Rate"/>
    public double GrowthRate => budget.Growth.Rate;

    /// <summary>
    /// Whether growth can raise the rounding that a basis spreads over all unknowns to an error that matters.
    /// </summary>
    public bool IsRoundingAmplified => GrowthRate > 0 && problem.Norm.Resolution < WorstRounding;

    /// <summary>The times within the step at which the error is checked.</summary>
    public IReadOnlyList<double> Times => _times;

    /// <summary>By how much an error at the end may grow later, up to a limit.</summary>
    private double MarginForGrowth =>
        GrowthRate > 0
            ? Math.Min(Math.Exp(GrowthRate * budget.TimeLeft(_step.Start + _step.Size)), MostMarginForGrowth)
            : 1;

    /// <summary>The number of checks at which the error is reported: all, or all but the end.</summary>
    private int ReportedCount => _step.EndsAtOutput ? _times.Length : _times.Length - 1;

    /// <summary>Starts on a step whose basis is made by solves with M/γ + A.</summary>
    public void Begin(PlannedStep step, double gamma)
    {
        _step = step;
        _gamma = gamma;
        _times = step.Checks(gamma / GammaOverFirstCheck);
        _fine = null;
        _normPerLength = 0;
        Remainder = 1;
    }

    /// <summary>Whether the coarse solution is good enough at the outputs, and to be passed on at the end.</summary>
    public bool IsWithinBudget(ProjectedPath coarse, ProjectedPath fine)
    {
        SampleBoth(coarse, fine);
        FormErrors();
        _errorLength = Longest(_errors);
        double change = Longest(_fineStates);
        if (!double.IsFinite(_errorLength + change))
        {
            return false;
        }

        Remainder = change > 0 ? Math.Clamp(_errorLength / change, LeastRemainder, 1) : 1;
        bool isWorthMeasuring = _errorLength * _normPerLength <= FarFromTarget * budget.Target;
        return isWorthMeasuring && MeetsTargets(Math.Max(coarse.Condition, fine.Condition));
    }

    /// <summary>Whether an error with these coordinates would be within the target at the end of the step.</summary>
    public bool IsNegligibleAtEnd(double[] error)
    {
        _norm.WeighAt(_coarseStates[^1]);
        return _norm.Of(error) <= budget.Target / MarginForGrowth;
    }

    /// <summary>Reports the global error of an accepted step, and carries it to the step's end.</summary>
    /// <param name="unforced">Solves the larger system without its loads, from the coordinates given.</param>
    public void Commit(Func<double[], ProjectedPath?> unforced)
    {
        projection.Peak = Peak();
        ReadOnlySpan<double[]> vectors = projection.Basis.Vectors[.._fine!.Size];
        double[] ownError = [.. _errors[^1]];
        if (budget.HasCarried)
        {
            AddOldError(unforced);
            Accumulate(budget.Carried, 1, _errors[^1], vectors, budget.Carried);
        }
        else if (!_step.EndsRun)
        {
            Combine(_errors[^1], vectors, budget.Carried);
            budget.HasCarried = true;
        }

        if (!_step.EndsRun && _fine.Condition > HarmlessCondition)
        {
            Accumulate(budget.Carried, MarginOfNoise - 1, ownError, vectors, budget.Carried);
        }

        budget.Report(ReportedCount == 0 ? 0 : _errorAtOutputs, _rounding);
    }

    private static double Longest(double[][] coordinates)
    {
        double longest = 0;
        foreach (double[] point in coordinates)
        {
            longest = Math.Max(longest, Length(point));
        }

        return longest;
    }

    private void SampleBoth(ProjectedPath coarse, ProjectedPath fine)
    {
        // As the basis grows, the fine solution of one comparison is the coarse one of the next.
        _coarseStates = coarse == _fine ? _fineStates : Sample(coarse);
        _fineStates = fine == coarse ? _coarseStates : Sample(fine);
        _fine = fine;
    }

    private double[][] Sample(ProjectedPath path)
    {
        double[][] samples = Allocate(_times.Length, path.Size);
        for (int k = 0; k < samples.Length; k++)
        {
            path.Evaluate(_times[k], samples[k]);
        }

        return samples;
    }

    private void FormErrors()
    {
        _errors = new double[_times.Length][];
        for (int k = 0; k < _times.Length; k++)
        {
            _errors[k] = [.. _fineStates[k]];
            AddScaled(-1, _coarseStates[k], _errors[k].AsSpan(0, _coarseStates[k].Length));
        }
    }

    /// <summary>The test in the norm of the tolerances.</summary>
    private bool MeetsTargets(double condition)
    {
        if (!TryWeighEnd(condition))
        {
            return false;
        }

        SolutionNorm = NormOfSummands();
        double errorAtEnd = _norm.Of(_errors[^1]);
        double target = Math.Max(budget.Target, WorstRounding * SolutionNorm);
        if (IsSpoiltByRounding(condition, target))
        {
            return false;
        }

        (double worst, int index) =
            errorAtEnd > target ? (errorAtEnd, _times.Length - 1) : WorstError(_times.Length, enough: target);
        if (worst > target)
        {
            // Scaled, so that it can be compared with the budget's own target.
            _normPerLength = worst * budget.Target / (target * Math.Max(Length(_errors[index]), _errorLength));
            return false;
        }

        bool isWorstReported = ReportedCount == 0 || index < ReportedCount;
        _errorAtOutputs = isWorstReported ? worst : WorstError(ReportedCount).Error;
        _rounding = Math.Max(UsualRounding, RoundingPerCondition * condition) * SolutionNorm;
        return _step.EndsRun || CanPassOn(errorAtEnd, condition);
    }

    /// <summary>Weighs the state at the end. It fails if a field at rest has no scale, and none is credible.</summary>
    private bool TryWeighEnd(double condition)
    {
        _norm.IsCredible = Remainder < CredibleRemainder && condition < HopelessCondition;
        if (!problem.Norm.HasScale && Longest(_fineStates) > 0)
        {
            if (!_norm.IsCredible)
            {
                return false;
            }

            _norm.WeighAt(_fineStates.MaxBy(state => Length(state))!);
        }

        _norm.WeighAt(_coarseStates[^1]);
        return true;
    }

    private double[] Peak() => _coarseStates.Append(projection.Peak).MaxBy(state => Length(state))!;

    /// <summary>The largest norm of the state at the end, the base that it is summed from, and a peak since.</summary>
    private double NormOfSummands()
    {
        double[] peak = Peak();
        double normOfPeak = Length(peak) > PeakOverEnd * Length(_coarseStates[^1]) ? _norm.Of(peak) : 0;
        return Math.Max(Math.Max(problem.Norm.Of(projection.Base), _norm.OfWeighedState()), normOfPeak);
    }

    private bool IsSpoiltByRounding(double condition, double target)
    {
        bool isNearRounding = WorstRounding * SolutionNorm > budget.Target;
        if (isNearRounding && _norm.OfWeighedState() < DeepestDecay * SolutionNorm)
        {
            // The solution has decayed into the rounding of its start, which a shorter step avoids.
            return true;
        }

        if (_norm.LosesSmallEntries(SolutionNorm))
        {
            return true;
        }

        // Flow can make the modes so nearly dependent that rounding spoils them, perhaps in both solutions alike.
        bool passesTarget = condition > HarmlessCondition && Epsilon * condition * SolutionNorm > target;
        return passesTarget || condition > HopelessCondition;
    }

    private bool CanPassOn(double errorAtEnd, double condition)
    {
        double rounding = (ProjectionNorm.MostTightening * WorstRounding) + (UsualRounding * condition);
        double target = Math.Max(budget.EndTarget(_step.Size) / MarginForGrowth, rounding * SolutionNorm);
        return _norm.Tightened(_errors[^1], errorAtEnd) <= target;
    }

    /// <summary>The largest error at the first <paramref name="count"/> checks, or any that is large enough.</summary>
    private (double Error, int Index) WorstError(int count, double enough = double.PositiveInfinity)
    {
        int[] order = LongestErrorsFirst(count);
        (double Error, int Index) worst = (0, order[0]);
        double mostNormPerLength = double.PositiveInfinity;
        for (int rank = 0; rank < count; rank++)
        {
            int check = order[rank];
            double length = Length(_errors[check]);
            bool canBeWorse = length > 0 && worst.Error <= enough;
            if (!canBeWorse)
            {
                break;
            }

            if (rank == 1)
            {
                // The absolute tolerance alone bounds the errors that are left.
                mostNormPerLength = _norm.Strictest(_errors[order[0]]) / Length(_errors[order[0]]);
            }

            double tooSmallToMatter = Math.Min(WorstErrorSlack * Math.Max(worst.Error, budget.Worst), budget.Target);
            if (length * mostNormPerLength < tooSmallToMatter)
            {
                break;
            }

            double error = ErrorAt(check);
            worst = error > worst.Error ? (error, check) : worst;
        }

        return worst;
    }

    private int[] LongestErrorsFirst(int count)
    {
        int[] order = new int[count];
        double[] keys = new double[count];
        for (int k = 0; k < count; k++)
        {
            order[k] = k;
            keys[k] = -Length(_errors[k]);
        }

        Array.Sort(keys, order);
        return order;
    }

    private double ErrorAt(int check)
    {
        _norm.WeighAt(_coarseStates[check]);
        double error = _norm.Of(_errors[check]);

        if (_step.Outputs is not null)
        {
            return error;
        }

        // Where an entry passes zero between the checks, only the absolute tolerance is left. An oscillation takes all
        // of them through it.
        double[] before = _coarseStates[Math.Max(check - 1, 0)];
        double[] after = _coarseStates[Math.Min(check + 1, _times.Length - 1)];
        return _fine!.Oscillates
            ? _norm.Tightened(_errors[check], error)
            : _norm.AcrossZeros(_errors[check], error, [before, after]);
    }

    /// <summary>
    /// Splits the error of earlier steps. The part that the basis holds evolves in it, and joins this step's errors.
    /// The rest is damped, and stays in <see cref="ErrorBudget.Carried"/>.
    /// </summary>
    private void AddOldError(Func<double[], ProjectedPath?> unforced)
    {
        double[] parts = new double[_fine!.Size + 1];
        projection.Basis.Remove(budget.Carried, 0, parts);
        double[] inside = parts[..^1];
        double[][]? evolved = unforced(inside) is { } path ? Sample(path) : null;
        for (int k = 0; k < _times.Length; k++)
        {
            AddScaled(1, evolved?[k] ?? inside, _errors[k]);
        }

        if (GrowthRate > 0)
        {
            _damping.Grow(_step, GrowthRate, budget.Carried);
        }
        else if (!_fine.Oscillates)
        {
            DampOutside();
        }

        if (ReportedCount > 0)
        {
            double outside = problem.Norm.Of(budget.Carried);
            _errorAtOutputs = double.Hypot(WorstError(ReportedCount).Error, outside);
        }
    }

    private void DampOutside()
    {
        if (problem.Norm.Of(budget.Carried) < NegligibleOldError * budget.Worst)
        {
            Array.Clear(budget.Carried);
        }
        else
        {
            _damping.Damp(_step, _gamma, budget.Carried);
        }
    }
}
