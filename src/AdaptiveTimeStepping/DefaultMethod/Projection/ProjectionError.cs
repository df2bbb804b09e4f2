using System.Numerics.Tensors;
using static AdaptiveTimeStepping.VectorMath;

namespace AdaptiveTimeStepping;

/// <summary>Measures a projected solution against one on more vectors, and carries the difference on from step to step.</summary>
internal sealed class ProjectionError(ProblemRun problem, ErrorBudget budget, Projection projection, double[] scratch)
{
    // Rounding, as a share of the values: what no number of vectors gets below, and what is typical.
    private const double WorstRounding = 200 * Epsilon;
    private const double UsualRounding = 8 * Epsilon;

    // An error passed on meets tolerances up to this much tighter, if the solution shrinks or changes sign.
    private const double MostTightening = 100;

    // Two exponentials whose rates differ by a factor 1.4 differ by an eighth of their amplitude at most.
    private const double UnresolvedFactor = 8;

    private PlannedStep _step = null!;
    private double[] _times = [];
    private double[][] _states = [];
    private double[][] _errors = [];
    private ProjectedPath? _sampled;
    private double[][] _fineStates = [];
    private double _gamma;
    private double _lastLength;
    private double _conversion;
    private double _caution = 1;
    private double _worst;
    private double _rounding;
    private bool _isCredible;

    /// <summary>The size of the error in the last comparison, as a share of the change over the step.</summary>
    public double Remainder { get; private set; }

    /// <summary>The size of the solution when it was last measured, in the norm of the tolerances.</summary>
    public double Size { get; private set; }

    /// <summary>The times within the step at which the error is checked.</summary>
    public IReadOnlyList<double> Times => _times;

    private int ReportedCount => _step.EndsAtOutput ? _times.Length : _times.Length - 1;

    public void Begin(PlannedStep step, double gamma)
    {
        (_step, _sampled, _lastLength, _conversion, Remainder) = (step, null, double.NaN, 0, 1);
        (_gamma, _times) = (gamma, step.Checks(gamma / 1e4));
    }

    public bool IsWithinBudget(ProjectedPath coarse, ProjectedPath fine)
    {
        if (_step.Outputs is null && fine.Fastest * _times[0] > 0.3)
        {
            // Every mode that the projection knows must be looked at before it has died away.
            (_times, _sampled) = (_step.Checks(0.05 / fine.Fastest), null);
        }

        _states = coarse == _sampled ? _fineStates : Sample(coarse);
        (_fineStates, _sampled) = (fine == coarse ? _states : Sample(fine), fine);
        _errors = new double[_times.Length][];
        double longest = 0,
            change = 0;
        for (int k = 0; k < _times.Length; k++)
        {
            _errors[k] = [.. _fineStates[k]];
            AddScaled(-1, _states[k], _errors[k].AsSpan(0, coarse.Size));
            if (_times[k] * coarse.Fastest < 3 && fine.Fastest > 1.15 * coarse.Fastest)
            {
                // Neither has found the fastest rates yet, so this early they are wrong nearly alike.
                TensorPrimitives.Multiply(_errors[k], UnresolvedFactor, _errors[k]);
            }

            (longest, change) = (Math.Max(longest, Length(_errors[k])), Math.Max(change, Length(_fineStates[k])));
        }

        if (!double.IsFinite(longest + change))
        {
            return false;
        }

        // Where the differences shrink slowly, the error is the sum of many of them.
        _caution = _lastLength > 0 ? 1 / (1 - Math.Min(longest / _lastLength, 0.8)) : _caution;
        (_lastLength, Remainder) = (longest, change > 0 ? Math.Clamp(longest / change, 1e-16, 1) : 1);
        return longest * _conversion <= 3 * budget.Target && Measure(Math.Max(coarse.Condition, fine.Condition));
    }

    /// <summary>Reports the global error of an accepted step, and carries it to the step's end.</summary>
    /// <param name="unforced">Solves the larger system without its loads, from the coordinates given.</param>
    public void Commit(Func<double[], ProjectedPath?> unforced)
    {
        ProjectedPath fine = _sampled!;
        projection.Peak = Peak();
        ReadOnlySpan<double[]> vectors = projection.Basis.Vectors[..fine.Size];
        if (budget.HasCarried)
        {
            // The part of the old error that the space holds evolves in it. The rest is in faster modes, for which an implicit step is a cautious stand-in.
            double[] parts = new double[fine.Size + 1];
            projection.Basis.Remove(budget.Carried, 0, parts);
            double[][] inherited = unforced(parts[..^1]) is { } path
                ? Sample(path)
                : [.. _times.Select(_ => parts[..^1])];
            double before = problem.Norm.Of(budget.Carried);
            if (!fine.Rings)
            {
                Damp(budget.Carried, before);
            }

            double after = problem.Norm.Of(budget.Carried);
            for (int k = 0; k < _times.Length; k++)
            {
                AddScaled(1, inherited[k], _errors[k]);
            }

            _worst =
                ReportedCount == 0
                    ? 0
                    : double.Hypot(
                        Worst(ReportedCount, double.PositiveInfinity).Error,
                        _times[0] < _gamma ? before : after
                    );
            Accumulate(budget.Carried, 1, _errors[^1], vectors, budget.Carried);
        }
        else if (!_step.EndsRun)
        {
            Combine(_errors[^1], vectors, budget.Carried);
            budget.HasCarried = true;
        }

        budget.Report(ReportedCount == 0 ? 0 : _worst, _rounding);
    }

    private double[][] Sample(ProjectedPath response)
    {
        double[][] samples = Allocate(_times.Length, response.Size);
        for (int k = 0; k < samples.Length; k++)
        {
            response.Evaluate(_times[k], samples[k]);
        }

        return samples;
    }

    /// <summary>The test in the norm of the tolerances, which takes passes over whole vectors.</summary>
    private bool Measure(double condition)
    {
        _isCredible = Remainder < 0.3 && condition < 1e12;
        if (!problem.Norm.HasScale && _fineStates.Any(state => Length(state) > 0))
        {
            if (!_isCredible)
            {
                return false;
            }

            WeighAt(_fineStates.MaxBy(state => Length(state))!);
        }

        WeighAt(_states[^1]);
        double size = Size = LargestNorm(),
            end = problem.Norm.Of(_errors[^1], projection.Basis.Vectors);
        double target = Math.Max(budget.Target / _caution, WorstRounding * size);
        if (WorstRounding * size > budget.Target && problem.Norm.Of(scratch) < 1e-3 * size)
        {
            // The solution has decayed into the rounding of its start, which a shorter step avoids.
            return false;
        }

        if (DrownsSmallEntries(size))
        {
            return false;
        }

        if (condition > 1e12 || (condition > 100 && Epsilon * condition * size > target))
        {
            // Flow has made the modes so nearly dependent that rounding spoils them, perhaps in both solutions alike.
            return false;
        }

        (double worst, int index) = end > target ? (end, _times.Length - 1) : Worst(_times.Length, target);
        if (worst > target)
        {
            _conversion = worst * budget.Target / (target * Math.Max(Length(_errors[index]), _lastLength));
            return false;
        }

        _worst =
            ReportedCount == 0 || index < ReportedCount ? worst : Worst(ReportedCount, double.PositiveInfinity).Error;
        _rounding = Math.Max(UsualRounding, 0.1 * Epsilon * condition) * size;
        return _step.EndsRun
            || Math.Min(Strictest(_errors[^1]), MostTightening * end)
                <= Math.Max(
                    budget.EndTarget(_step.Size),
                    ((MostTightening * WorstRounding) + (UsualRounding * condition)) * size
                );
    }

    private double[] Peak() => _states.Append(projection.Peak).MaxBy(state => Length(state))!;

    /// <summary>The size of what the state last weighed was summed from: the base, and any swell that has passed since.</summary>
    private double LargestNorm()
    {
        double[] peak = Peak();
        double swell = Length(peak) > 100 * Length(_states[^1]) ? problem.Norm.Of(peak, projection.Basis.Vectors) : 0;
        return Math.Max(Math.Max(problem.Norm.Of(projection.Base), problem.Norm.Of(scratch)), swell);
    }

    /// <summary>Whether the rounding of the largest entry of the state last weighed, which a basis spreads over all the others, passes their tolerances. Stepping keeps them apart.</summary>
    private bool DrownsSmallEntries(double size)
    {
        Array.Fill(scratch, Epsilon * problem.Problem.InnerProduct.Largest(MaxMagnitude(scratch)));
        return problem.Norm.HasScale && problem.Norm.Of(scratch) > Math.Max(1, 1e3 * Epsilon * size);
    }

    /// <summary>The largest error at the first <paramref name="count"/> times, or the first that is found above <paramref name="enough"/>.</summary>
    private (double Error, int Index) Worst(int count, double enough)
    {
        int[] order = [.. Enumerable.Range(0, count)];
        double[] lengths = Array.ConvertAll(order, k => -Length(_errors[k]));
        Array.Sort(lengths, order);
        (double Error, int Index) worst = (0, order[0]);
        double bound = double.PositiveInfinity;
        for (int i = 0; i < count && lengths[i] < 0 && worst.Error <= enough; i++)
        {
            // The absolute tolerance alone bounds the errors that are left. The largest need only be known within a factor.
            bound = i == 1 ? Strictest(_errors[order[0]]) / -lengths[0] : bound;
            if (-lengths[i] * bound < Math.Min(2 * Math.Max(worst.Error, budget.Worst), budget.Target))
            {
                break;
            }

            WeighAt(_states[order[i]]);
            double error = problem.Norm.Of(_errors[order[i]], projection.Basis.Vectors);

            // Between the times checked, a wave takes each entry through zero, where only the absolute tolerance is left.
            error =
                _step.Outputs is null && _sampled!.Rings
                    ? Math.Min(Strictest(_errors[order[i]]), MostTightening * error)
                    : error;
            worst = error > worst.Error ? (error, order[i]) : worst;
        }

        return worst;
    }

    private double Strictest(double[] error)
    {
        Array.Clear(scratch);
        problem.Norm.Weigh(scratch);
        return problem.Norm.Of(error, projection.Basis.Vectors);
    }

    private void WeighAt(double[] coordinates)
    {
        projection.Expand(coordinates, scratch);
        problem.Norm.Weigh(scratch, _isCredible);
    }

    private void Damp(double[] rest, double norm)
    {
        if (norm < 1e-3 * budget.Worst)
        {
            Array.Clear(rest);
            return;
        }

        double share = _step.Size / _gamma;
        for (int solves = 0; solves < (share >= 8 && problem.Stiffness(_step.Start).IsSymmetric ? 2 : 1); solves++)
        {
            double[] damped = projection.Basis.Candidate;
            problem.Mass(_step.Start).Apply(rest, scratch);
            problem.Solve(_step.Start, 1 / _gamma, scratch, new LinearSolveGoal { RelativeError = 0.05 }, damped);
            Combine(1 - Math.Min(share, 1), rest, Math.Min(share, 1) / _gamma, damped, rest);
        }
    }
}
