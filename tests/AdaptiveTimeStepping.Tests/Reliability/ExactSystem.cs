#nullable disable

namespace AdaptiveTimeStepping.Tests;

/// <summary>
/// M u′ + A u = a + b sin(ωt + φ) with small constant matrices, solved with none of the library's methods. Three more
/// unknowns generate the source. The flow of the whole is backward Euler on 2⁶⁰ equal steps, by repeated squaring in
/// 32 digits, which is right to about 13. M may be singular, and A stiff, defective or badly scaled.
/// </summary>
internal sealed class ExactSystem
{
    private const int Halvings = 60;

    // The solution is given at 64 even times, and before the first of them at times that halve down to 2⁻¹⁸.
    private const int EvenHalvings = 6;
    private const int EarliestHalving = 18;

    private readonly int _size;
    private readonly Precise[] _initial;

    /// <summary>Reads the entries of a problem whose source has only constant terms and multiples of the wave.</summary>
    public ExactSystem(LinearProblem problem, Wave wave)
    {
        _size = problem.Size;
        (int one, int sine, int cosine) = (_size, _size + 1, _size + 2);
        _initial = [.. problem.Initial, 1, Math.Sin(wave.Phase), Math.Cos(wave.Phase)];
        Mass = Entries(problem.Mass);
        Stiffness = Entries(problem.Stiffness);
        Mass[one, one] = Mass[sine, sine] = Mass[cosine, cosine] = 1;
        Stiffness[sine, cosine] = -wave.Frequency;
        Stiffness[cosine, sine] = wave.Frequency;
        foreach (SourceTerm term in problem.Source.Terms)
        {
            for (int i = 0; i < term.Entries.Length; i++)
            {
                Stiffness[term.Offset + i, term.Weight is null ? one : sine] -= term.Entries[i];
            }
        }
    }

    /// <summary>The fractions of the span at which <see cref="Solve"/> gives the solution.</summary>
    public static double[] Fractions { get; } =
    [
        .. Enumerable.Range(0, EarliestHalving - EvenHalvings).Select(k => Math.ScaleB(1, k - EarliestHalving)),
        .. Enumerable.Range(1, 1 << EvenHalvings).Select(k => Math.ScaleB(k, -EvenHalvings)),
    ];

    public PreciseMatrix Mass { get; }

    public PreciseMatrix Stiffness { get; }

    public double[][] Solve(double end)
    {
        List<double[]> states = [];
        PreciseMatrix flow = OneStep(Math.ScaleB(end, -Halvings));
        for (int halvings = Halvings; halvings > EvenHalvings; halvings--)
        {
            if (halvings <= EarliestHalving)
            {
                states.Add(Rounded(flow.Times(_initial)));
            }

            flow = flow.Squared();
        }

        Precise[] state = _initial;
        while (states.Count < Fractions.Length)
        {
            state = flow.Times(state);
            states.Add(Rounded(state));
        }

        return [.. states];
    }

    private double[] Rounded(Precise[] state) => [.. state.Take(_size).Select(value => value.High)];

    /// <summary>(M + τA)⁻¹M.</summary>
    private PreciseMatrix OneStep(double size)
    {
        var left = new PreciseMatrix(Mass.Size);
        var right = new PreciseMatrix(Mass.Size);
        for (int i = 0; i < Mass.Size; i++)
        {
            for (int j = 0; j < Mass.Size; j++)
            {
                left[i, j] = Mass[i, j] + (size * Stiffness[i, j]);
                right[i, j] = Mass[i, j];
            }
        }

        left.SolveInPlace(right);
        return right;
    }

    private PreciseMatrix Entries(TimeOperator constant)
    {
        var entries = new PreciseMatrix(_initial.Length);
        LinearOperator matrix = constant.CreateAssembler()(0);
        matrix.WriteEntries(entries);

        // A grid's matrix is defined by its column sums, and the diagonal that it writes is rounded.
        if (matrix is StencilOperator stencil)
        {
            for (int j = 0; j < _size; j++)
            {
                Precise sum = Enumerable.Range(0, _size).Aggregate(default(Precise), (sum, i) => sum + entries[i, j]);
                entries[j, j] += stencil.ColumnSums[j] - sum;
            }
        }

        return entries;
    }
}
