namespace AdaptiveTimeStepping;

/// <summary>Grows a basis by the errors that the residual causes at the times when it is largest.</summary>
internal sealed class ResidualGreedy(ProblemRun problem, Projection projection, ReducedSystem system, double[] scratch)
{
    // The next round takes the residual afresh, so a rough solve will do.
    private const double SolveAccuracy = 1e-3;

    // An early residual is large, but lies in fast modes that have died when the error counts. So it is weighed by this
    // power of its time. With a lower one, vectors are spent on the first transient, and the error stalls unseen.
    private const double EarlyFading = 3;

    private readonly double[] _residual = GC.AllocateUninitializedArray<double>(problem.Size);

    // At the Radau points the residual is that of the projection alone, with no part from the integration. These four
    // are spread about evenly over an interval.
    private static ReadOnlySpan<int> SampledStages => [1, 2, 3, ReducedIntegrator.Stages - 1];

    /// <summary>Adds up to <paramref name="count"/> vectors, from times whose residuals differ.</summary>
    /// <param name="step">The step.</param>
    /// <param name="path">The solution on all the vectors so far.</param>
    /// <param name="timeScale">The time before which errors count for less.</param>
    /// <param name="count">How many to add.</param>
    public void Enrich(PlannedStep step, CollocationPath path, double timeScale, int count)
    {
        List<Sample> samples = SampleResiduals(step, path, timeScale);
        for (int added = 0; added < count; added++)
        {
            Sample largest = samples.MaxBy(sample => VectorMath.Length(sample.Sketch))!;
            double length = VectorMath.Length(largest.Sketch);
            bool canAdd = length > 0 && system.Size < ReducedSystem.MostVectors;
            if (!canAdd)
            {
                return;
            }

            AddErrorAt(step, path, largest);

            // What the new vector accounts for no longer counts at the other times.
            double[] direction = Array.ConvertAll(largest.Sketch, value => value / length);
            foreach (Sample sample in samples)
            {
                VectorMath.AddScaled(-VectorMath.LocalDot(direction, sample.Sketch), direction, sample.Sketch);
            }
        }
    }

    private List<Sample> SampleResiduals(PlannedStep step, CollocationPath path, double timeScale)
    {
        List<Sample> samples = [];
        foreach (CollocationPath.Interval interval in path.Intervals)
        {
            foreach (int stage in SampledStages)
            {
                double time = interval.Start + (ReducedIntegrator.Rule.Points[stage] * interval.Size);
                double duration = Math.Min(time, Math.Max(interval.Size / 2, system.ProbeScale));
                double weight = Math.Pow(Math.Min(time / timeScale, 1), EarlyFading);
                samples.Add(new Sample(time, duration, Sketch(step, path, time, weight)));
            }
        }

        return samples;
    }

    private double[] Sketch(PlannedStep step, CollocationPath path, double time, double weight)
    {
        Span<double> value = stackalloc double[path.Size];
        Span<double> slope = stackalloc double[path.Size];
        Span<double> mass = stackalloc double[path.Size];
        Span<double> stiffness = stackalloc double[path.Size];
        path.Evaluate(time, value);
        path.Slope(time, slope);
        system.SetTime(step.Start + time);
        double[] sketch = new double[ReducedSystem.Probes];
        for (int probe = 0; probe < sketch.Length; probe++)
        {
            double load = system.Row(probe, mass, stiffness);
            sketch[probe] = weight * (load - VectorMath.LocalDot(mass, slope) - VectorMath.LocalDot(stiffness, value));
        }

        return sketch;
    }

    /// <summary>Adds (M/γ + A)⁻¹(f − Au − Mu′), with the sample's duration for γ.</summary>
    private void AddErrorAt(PlannedStep step, CollocationPath path, Sample sample)
    {
        OrthonormalBasis basis = projection.Basis;
        double time = step.Start + sample.Time;
        Span<double> coordinates = stackalloc double[path.Size];
        path.Evaluate(sample.Time, coordinates);
        projection.Expand(coordinates, scratch);
        problem.Residual(time, scratch, _residual);

        path.Slope(sample.Time, coordinates);
        VectorMath.Combine(coordinates, basis.Vectors, basis.Candidate);
        problem.Mass(time).Apply(basis.Candidate, scratch);
        VectorMath.AddScaled(-1, scratch, _residual);

        var goal = new LinearSolveGoal { RelativeError = SolveAccuracy };
        problem.Solve(time, 1 / sample.Duration, _residual, goal, basis.Candidate);
        basis.AddScaled();
        if (basis.Count > system.Size)
        {
            system.Extend();
        }
    }

    /// <summary>The residual at a time within the step, as the probes see it, and about how long it acts.</summary>
    private sealed record Sample(double Time, double Duration, double[] Sketch);
}
