namespace AdaptiveTimeStepping;

/// <summary>Integrates a <see cref="ReducedSystem"/> by Radau collocation of high degree, which suits a system so small that solves are cheap.</summary>
internal sealed class ReducedIntegrator(ProblemRun problem, ReducedSystem system)
{
    public const int Stages = 6;
    private const int MostIntervals = 300;

    public static readonly RadauRule Rule = RadauRule.OfDegree(Stages - 1);

    // The weights of the highest Legendre coefficient of the polynomial through the nodes, and of the one two below.
    private static readonly double[] Highest = LegendreWeights(Stages);
    private static readonly double[] Lower = LegendreWeights(Stages - 2);

    private readonly double[] _loadWeights = new double[problem.Problem.Source.Terms.Length];
    private double[][] _rows = [];

    /// <summary>The solution over a step, or null if it takes too many intervals.</summary>
    /// <param name="step">The step.</param>
    /// <param name="initial">The coordinates at its start.</param>
    /// <param name="isForced">False to leave out the loads.</param>
    /// <param name="firstSize">The first interval to try.</param>
    /// <param name="tolerance">The error allowed in each interval, in the length of the coordinates.</param>
    /// <param name="relative">The error allowed on top of that, as a share of the coordinates.</param>
    public CollocationPath? Solve(
        PlannedStep step,
        double[] initial,
        bool isForced,
        double firstSize,
        double tolerance,
        double relative
    )
    {
        List<CollocationPath.Interval> intervals = [];
        if (_rows.Length < Stages * initial.Length)
        {
            _rows = VectorMath.Allocate(Stages * (initial.Length + 6), (Stages * (initial.Length + 6)) + 1);
        }

        double time = 0,
            wanted = firstSize,
            largest = 0;
        for (int attempts = 0, piece = 0; time < step.Size; attempts++)
        {
            problem.CancellationToken.ThrowIfCancellationRequested();

            // The weights are smooth on a piece, so an interval no longer than that misses nothing.
            piece += piece + 1 < step.Pieces.Length && time >= step.Pieces[piece + 1].Start ? 1 : 0;
            double stop = piece + 1 < step.Pieces.Length ? step.Pieces[piece + 1].Start : step.Size;
            int parts = (int)Math.Min(Math.Ceiling(((stop - time) / wanted) - 0.1), 1e9);
            double size = (stop - time) / Math.Max(parts, 1);
            double[][] values = Collocate(step.Start + time, size, initial, isForced);
            largest = Math.Max(largest, VectorMath.Length(values[^1]));
            double error = Error(values) / (tolerance + (relative * largest) + double.Epsilon);
            if (attempts > MostIntervals || double.IsNaN(error))
            {
                return null;
            }

            double factor = Math.Clamp(0.85 * Math.Pow(error, -1.0 / Stages), 0.1, 5);
            wanted = error <= 1 && size < wanted / 2 ? wanted : size * factor;
            if (error <= 1)
            {
                intervals.Add(new(time, size, values));
                (time, initial) = (parts <= 1 ? stop : time + size, values[^1]);
            }
        }

        return new CollocationPath(initial.Length, Rule, [.. intervals]);
    }

    private static double[] LegendreWeights(int degree)
    {
        var gauss = new MathNet.Numerics.Integration.GaussLegendreRule(0, 1, Stages + 1);
        double[] weights = new double[Stages + 1],
            values = new double[Stages + 1];
        for (int k = 0; k < gauss.Order; k++)
        {
            Lagrange.Values(Rule.Nodes, gauss.GetAbscissa(k), values);
            VectorMath.AddScaled(
                ((2 * degree) + 1) * gauss.GetWeight(k) * RadauRule.Legendre(degree, gauss.GetAbscissa(k)),
                values,
                weights
            );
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
        return highest == 0 ? 0 : highest * Math.Clamp(Math.Sqrt(highest / VectorMath.Length(coefficient)), 0.03, 1);
    }

    private double[][] Collocate(double start, double size, double[] initial, bool isForced)
    {
        int m = initial.Length,
            order = Stages * m;
        Span<double> mass = stackalloc double[m],
            stiffness = stackalloc double[m],
            increments = stackalloc double[order];
        for (int i = 0; i < Stages; i++)
        {
            system.SetTime(start + (Rule.Points[i] * size), _loadWeights);
            for (int r = 0; r < m; r++)
            {
                double[] row = _rows[(i * m) + r];
                double load = system.Row(ReducedSystem.Probes + r, _loadWeights, mass, stiffness);
                for (int j = 0; j < Stages; j++)
                {
                    VectorMath.Combine(
                        Rule.Derivative[i][j] / size,
                        mass,
                        i == j ? 1 : 0,
                        stiffness,
                        row.AsSpan(j * m, m)
                    );
                }

                row[order] = (isForced ? load : 0) - VectorMath.LocalDot(stiffness, initial);
            }
        }

        DenseElimination.Solve(_rows.AsSpan(0, order), increments);
        double[][] values = VectorMath.Allocate(Stages + 1, m);
        values[0] = initial;
        for (int i = 0; i < Stages; i++)
        {
            VectorMath.Combine(1, initial, 1, increments[(i * m)..], values[i + 1]);
        }

        return values;
    }
}
