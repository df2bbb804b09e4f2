namespace AdaptiveTimeStepping;

/// <summary>
/// Samples the data of a problem up to a time, for a <see cref="RunDigest"/>. Functions cannot be compared otherwise.
/// </summary>
internal sealed class DataSamples(LinearProblem problem, Timeline timeline, SolverOptions options, double end)
{
    // Functions of time alone are read at so many times. What is general or nonlinear is read at fewer, and between so
    // many of the breakpoints.
    private const int ScalarSamples = 1024;
    private const int VectorSamples = 16;
    private const int MostSegments = 64;

    // The laws of a nonlinear problem are read at so many states that are spread over its range.
    private const int SpreadStates = 4;

    // Near a steady state the gains are differences of far larger terms, whose rounding a little unevenness drowns.
    private const double Unevenness = 1e-3;

    // Multiples of this fill the unit interval evenly, and in step with nothing.
    private const double GoldenSection = 0.6180339887498949;

    /// <summary>Those that the run has passed.</summary>
    public double[] Breakpoints { get; } =
    [.. timeline.Breakpoints.Where(time => time >= timeline.Start && time < end).Distinct()];

    /// <summary>A positive vector that follows no pattern.</summary>
    public double[] Uneven { get; } = [.. Enumerable.Range(1, problem.Size).Select(i => 1 + Spread(i))];

    private ProblemRun Run =>
        field ??= new ProblemRun(
            problem,
            Segment.Inside(timeline.Start, timeline.Start, end),
            new BandedSolver(),
            RoutingPolicy.Instance,
            options.CreateNorm(problem),
            new WorkCounters(),
            solves: false
        );

    public static double Spread(int index) => index * GoldenSection % 1;

    /// <param name="state">The state reached.</param>
    /// <param name="scales">The largest magnitude of each field so far.</param>
    public IEnumerable<double[]> Vectors(double[] state, double[] scales)
    {
        double[] scalarTimes = [.. Times(ScalarSamples, int.MaxValue).Select(Run.Segment.DataTime)];
        IEnumerable<double[]> weights = problem.Weights.Select(weight => scalarTimes.Select(weight).ToArray());
        IEnumerable<double[]> matrixTerms = problem
            .Mass.Terms.Concat(problem.Stiffness.Terms)
            .Select(term => Product(term.Matrix));
        IEnumerable<double[]> sourceTerms = problem.Source.Terms.Select(term =>
            new double[term.Offset]
                .Concat(term.Entries)
                .ToArray()
        );

        double[] times = [.. problem.IsConstant ? Times(1, 0) : Times(VectorSamples, MostSegments)];
        IEnumerable<double[]> general = problem.HasGeneralPart ? times.SelectMany(LinearPartAt) : [];
        IEnumerable<(double Time, double[] State)> trials = times
            .Select(time => (time, state))
            .Concat(OtherStates(state, scales).Select(other => (times[0], other)));
        IEnumerable<double[]> laws = Run.IsNonlinear ? trials.SelectMany(trial => LawsAt(trial.Time, trial.State)) : [];
        return weights.Concat(matrixTerms).Concat(sourceTerms).Concat(general).Concat(laws);
    }

    /// <summary>
    /// Counted from the start: some that are spread over the whole time, and one after each of some breakpoints.
    /// </summary>
    private IEnumerable<double> Times(int spread, int mostSegments)
    {
        int stride = 1 + (Breakpoints.Length / Math.Max(mostSegments, 1));
        IEnumerable<double> inSegments = Breakpoints.Zip(Breakpoints.Skip(1).Append(end), (from, to) =>
            double.Lerp(from, to, GoldenSection) - timeline.Start
        );
        return Enumerable
            .Range(1, spread)
            .Select(i => Spread(i) * Run.Duration)
            .Concat(inSegments.Where((_, i) => i % stride == 0).Take(mostSegments));
    }

    /// <summary>
    /// States that the run may have passed through: between its first and its last, and between zero and each scale.
    /// </summary>
    private IEnumerable<double[]> OtherStates(double[] state, double[] scales)
    {
        double[] initial = problem.Initial.ToArray();
        for (int trial = 0; trial < SpreadStates; trial++)
        {
            double[] shares = [.. Enumerable.Range(trial * problem.Size, problem.Size).Select(Spread)];
            yield return [.. shares.Select((share, i) => double.Lerp(initial[i], state[i], share))];
            yield return [.. shares.Select((share, i) => Math.CopySign(share * scales[Run.Norm.FieldOf(i)], state[i]))];
        }
    }

    private double[] Product(LinearOperator matrix)
    {
        double[] product = new double[problem.Size];
        matrix.Apply(Uneven, product);
        return product;
    }

    private double[][] LinearPartAt(double time)
    {
        double[] source = new double[problem.Size];
        Run.Source.Add(Run.Segment.DataTime(time), 1, source);
        return [Product(Run.LinearMass(time).Matrix), Product(Run.LinearStiffness(time).Matrix), source];
    }

    private double[][] LawsAt(double elapsed, double[] state)
    {
        INonlinearTermsRun terms = Run.Nonlinear!.Terms;
        double time = Run.Segment.DataTime(elapsed);
        (double[] stored, double[] capacities, double[] gains) = (
            new double[problem.Size],
            new double[problem.Size],
            new double[problem.Size]
        );
        try
        {
            double[] values = Run.Nonlinear.ValuesOf(state).ToArray();
            terms.Storage?.Store(state, stored);
            terms.WriteCapacities(time, values, capacities);
            terms.AddGain(time, [.. values.Zip(Uneven, (value, factor) => value * (1 - (Unevenness * factor)))], gains);
            (double[] lower, double[] upper) = terms.Bounds?.At(time) ?? ([], []);
            return [values, stored, capacities, gains, [.. lower], [.. upper]];
        }
        catch (Exception failure) when (failure is not OutOfMemoryException)
        {
            // A state that the run never had may lie outside the domain of a law. It then does so for the saved run
            // too.
            return [];
        }
    }
}
