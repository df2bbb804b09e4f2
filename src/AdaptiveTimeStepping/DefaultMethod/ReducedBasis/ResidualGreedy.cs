namespace AdaptiveTimeStepping;

/// <summary>Grows a basis by the errors that the residual causes at the times when it is largest.</summary>
internal sealed class ResidualGreedy(ProblemRun problem, Projection projection, ReducedSystem system, double[] scratch)
{
    private readonly double[] _loadWeights = new double[problem.Problem.Source.Terms.Length];
    private readonly double[] _residual = GC.AllocateUninitializedArray<double>(problem.Size);

    /// <summary>Adds up to <paramref name="count"/> vectors, from times whose residuals differ from one another.</summary>
    /// <param name="step">The step.</param>
    /// <param name="path">The solution on all the vectors so far.</param>
    /// <param name="lead">The time before which errors count for less.</param>
    /// <param name="count">How many to add.</param>
    public void Enrich(PlannedStep step, CollocationPath path, double lead, int count)
    {
        // At the Radau points the residual is that of the projection alone, with no part from the integration.
        List<(double Time, double Scale, double[] Sketch)> samples = [];
        foreach (CollocationPath.Interval interval in path.Intervals)
        {
            foreach (int stage in (ReadOnlySpan<int>)[1, 2, 3, ReducedIntegrator.Stages - 1])
            {
                double time = interval.Start + (ReducedIntegrator.Rule.Points[stage] * interval.Size);
                samples.Add(
                    (
                        time,
                        Math.Min(time, Math.Max(interval.Size / 2, system.ProbeScale)),
                        Sketch(step, path, time, Math.Min(time / lead, 1))
                    )
                );
            }
        }

        for (int added = 0; added < count && system.Size < ReducedSystem.MostVectors; added++)
        {
            (double time, double scale, double[] sketch) = samples.MaxBy(sample => VectorMath.Length(sample.Sketch));
            double length = VectorMath.Length(sketch);
            if (!(length > 0))
            {
                return;
            }

            Add(step, path, time, scale);
            double[] direction = Array.ConvertAll(sketch, value => value / length);
            samples.ForEach(sample =>
                VectorMath.AddScaled(-VectorMath.LocalDot(direction, sample.Sketch), direction, sample.Sketch)
            );
        }
    }

    private double[] Sketch(PlannedStep step, CollocationPath path, double time, double weight)
    {
        Span<double> value = stackalloc double[path.Size],
            slope = stackalloc double[path.Size],
            mass = stackalloc double[path.Size],
            stiffness = stackalloc double[path.Size];
        path.Evaluate(time, value);
        path.Slope(time, slope);
        system.SetTime(step.Start + time, _loadWeights);
        double[] sketch = new double[ReducedSystem.Probes];
        for (int k = 0; k < sketch.Length; k++)
        {
            sketch[k] =
                weight
                * (
                    system.Row(k, _loadWeights, mass, stiffness)
                    - VectorMath.LocalDot(mass, slope)
                    - VectorMath.LocalDot(stiffness, value)
                );
        }

        return sketch;
    }

    private void Add(PlannedStep step, CollocationPath path, double time, double scale)
    {
        OrthonormalBasis basis = projection.Basis;
        Span<double> coordinates = stackalloc double[path.Size];
        path.Evaluate(time, coordinates);
        projection.Expand(coordinates, scratch);
        problem.Residual(step.Start + time, scratch, _residual);
        path.Slope(time, coordinates);
        VectorMath.Combine(coordinates, basis.Vectors, basis.Candidate);
        problem.Mass(step.Start + time).Apply(basis.Candidate, scratch);
        VectorMath.AddScaled(-1, scratch, _residual);

        // The next round takes the residual afresh, so a rough solve will do.
        problem.Solve(
            step.Start + time,
            1 / scale,
            _residual,
            new LinearSolveGoal { RelativeError = 1e-3 },
            basis.Candidate
        );
        basis.AddScaled();
        if (basis.Count > system.Size)
        {
            system.Extend();
        }
    }
}
