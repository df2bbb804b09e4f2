namespace AdaptiveTimeStepping;

/// <summary>
/// Integrates a <see cref="ReducedSystem"/> by Radau collocation of high degree, which suits a system so small that
/// solves are cheap.
/// </summary>
internal sealed class ReducedIntegrator(ProblemRun problem, ReducedSystem system)
{
    public const int Stages = 6;

    // A step that needs more is better cut, or left to BDF.
    private const int MostAttempts = 300;

    // The size of an interval is controlled as that of a step is: by the error, with a safety factor and within limits.
    private const double Safety = 0.85;
    private const double MostCut = 0.1;
    private const double MostGrowth = 5;

    // The intervals to a stop are stretched by up to this share of one rather than add another.
    private const double Stretch = 0.1;
    private const double MostIntervalsToStop = 1e9;

    // The Legendre coefficients are not trusted to fall faster than by this factor from one to the next.
    private const double FastestDecay = 0.03;

    // The matrix is allocated with room for so many more vectors, since the basis is growing.
    private const int SpareVectors = 6;

    public static readonly RadauRule Rule = RadauRule.OfDegree(Stages - 1);

    // The weights of the highest Legendre coefficient of the polynomial through the nodes, and of the one two below.
    private static readonly double[] Highest = LegendreWeights(Stages);
    private static readonly double[] Lower = LegendreWeights(Stages - 2);

    private double[][] _rows = [];

    /// <summary>The solution over a step, or null if it takes too many intervals.</summary>
    /// <param name="step">The step.</param>
    /// <param name="initial">The coordinates at its start.</param>
    /// <param name="isForced">False to leave out the loads.</param>
    /// <param name="firstSize">The first interval to try.</param>
    /// <param name="absolute">The error allowed in each interval, in the length of the coordinates.</param>
    /// <param name="relative">The error allowed on top of that, as a share of the coordinates.</param>
    public CollocationPath? Solve(
        PlannedStep step,
        double[] initial,
        bool isForced,
        double firstSize,
        double absolute,
        double relative
    )
    {
        Reserve(initial.Length);
        List<CollocationPath.Interval> intervals = [];
        double[] state = initial;
        double time = 0;
        double wanted = firstSize;
        double largest = 0;
        for (int attempts = 0; time < step.Size; attempts++)
        {
            problem.CancellationToken.ThrowIfCancellationRequested();

            // The weights are smooth on a piece, so an interval no longer than that misses nothing.
            double stop = EndOfPieceAt(step, time);
            int intervalsToStop = (int)Math.Min(Math.Ceiling(((stop - time) / wanted) - Stretch), MostIntervalsToStop);
            double size = (stop - time) / Math.Max(intervalsToStop, 1);
            double[][] values = Collocate(step.Start + time, size, state, isForced);
            largest = Math.Max(largest, VectorMath.Length(values[^1]));
            double allowed = absolute + (relative * largest) + double.Epsilon;
            double error = ShareLeftAtOutputs(step, time + size) * Error(values) / allowed;
            if (attempts > MostAttempts || double.IsNaN(error))
            {
                return null;
            }

            wanted = size * Math.Clamp(Safety * Math.Pow(error, -1.0 / Stages), MostCut, MostGrowth);
            if (error <= 1)
            {
                intervals.Add(new CollocationPath.Interval(time, size, values));
                time = intervalsToStop <= 1 ? stop : time + size;
                state = values[^1];
            }
        }

        return new CollocationPath(initial.Length, Rule, [.. intervals]);
    }

    /// <summary>Long before the first output only an interval's end matters, which is of far higher order.</summary>
    private static double ShareLeftAtOutputs(PlannedStep step, double time) =>
        step.Outputs is [double first, ..] ? Math.Min(time / first, 1) : 1;

    private static double EndOfPieceAt(PlannedStep step, double time)
    {
        foreach (LoadPiece piece in step.Pieces)
        {
            if (piece.Start > time)
            {
                return piece.Start;
            }
        }

        return step.Size;
    }

    private static double[] LegendreWeights(int degree)
    {
        var gauss = new MathNet.Numerics.Integration.GaussLegendreRule(0, 1, Stages + 1);
        double[] weights = new double[Stages + 1];
        double[] values = new double[Stages + 1];
        for (int k = 0; k < gauss.Order; k++)
        {
            double point = gauss.GetAbscissa(k);
            double weight = ((2 * degree) + 1) * gauss.GetWeight(k) * RadauRule.Legendre(degree, point);
            Lagrange.Values(Rule.Nodes, point, values);
            VectorMath.AddScaled(weight, values, weights);
        }

        return weights;
    }

    /// <summary>The next Legendre coefficient, if they go on falling as they have.</summary>
    private static double Error(double[][] values)
    {
        Span<double> coefficient = stackalloc double[values[0].Length];
        VectorMath.Combine(Highest, values, coefficient);
        double highest = VectorMath.Length(coefficient);
        VectorMath.Combine(Lower, values, coefficient);
        double decay = Math.Sqrt(highest / VectorMath.Length(coefficient));
        return highest == 0 ? 0 : highest * Math.Clamp(decay, FastestDecay, 1);
    }

    private void Reserve(int vectors)
    {
        if (_rows.Length < Stages * vectors)
        {
            int unknowns = Stages * (vectors + SpareVectors);
            _rows = VectorMath.Allocate(unknowns, unknowns + 1);
        }
    }

    /// <summary>The coordinates at the start of an interval and at its stages.</summary>
    private double[][] Collocate(double start, double size, double[] initial, bool isForced)
    {
        int vectors = initial.Length;
        Span<double> increments = stackalloc double[Stages * vectors];
        Assemble(start, size, initial, isForced);
        DenseElimination.Solve(_rows.AsSpan(0, increments.Length), increments);
        double[][] values = VectorMath.Allocate(Stages + 1, vectors);
        values[0] = initial;
        for (int stage = 0; stage < Stages; stage++)
        {
            VectorMath.Combine(1, initial, 1, increments[(stage * vectors)..], values[stage + 1]);
        }

        return values;
    }

    /// <summary>Writes the equations for the increments of the stages, each with its right side at its end.</summary>
    private void Assemble(double start, double size, double[] initial, bool isForced)
    {
        int vectors = initial.Length;
        Span<double> mass = stackalloc double[vectors];
        Span<double> stiffness = stackalloc double[vectors];
        for (int stage = 0; stage < Stages; stage++)
        {
            system.SetTime(start + (Rule.Points[stage] * size));
            for (int test = 0; test < vectors; test++)
            {
                double[] row = _rows[(stage * vectors) + test];
                double load = system.Row(ReducedSystem.Probes + test, mass, stiffness);
                for (int other = 0; other < Stages; other++)
                {
                    double massWeight = Rule.Derivative[stage][other] / size;
                    Span<double> block = row.AsSpan(other * vectors, vectors);
                    VectorMath.Combine(massWeight, mass, other == stage ? 1 : 0, stiffness, block);
                }

                row[Stages * vectors] = (isForced ? load : 0) - VectorMath.LocalDot(stiffness, initial);
            }
        }
    }
}
