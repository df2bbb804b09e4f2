#nullable disable

namespace AdaptiveTimeStepping.Tests;

/// <summary>
/// A seeded problem from one of the <see cref="Families"/>, with random tolerances and outputs. Some hide their source
/// in a general function, and some run on a clock of their own, which makes the mass change with time. So every route
/// of the default method is met.
/// </summary>
internal sealed class RandomSystem
{
    private static readonly (string Name, Func<Draws, Wave, KnownProblem> Draw)[] Makers =
    [
        ("Large 2D and 3D grids", (draw, wave) => new GridFamilies(draw, wave).Product()),
        ("Blocks in 2D and 3D", (draw, wave) => new GridFamilies(draw, wave).Patchwork()),
        ("Fields with equal rates", (draw, wave) => new CoupledFamilies(draw, wave).EqualRates()),
        ("Cross-diffusion", (draw, wave) => new CoupledFamilies(draw, wave).CrossDiffusion()),
        ("Stiff exchange", (draw, wave) => new CoupledFamilies(draw, wave).StiffExchange()),
        ("Algebraic fields", (draw, wave) => new CoupledFamilies(draw, wave).Algebraic()),
        ("Growing fields", (draw, wave) => new CoupledFamilies(draw, wave).GrowingField()),
        ("Non-normal matrices", (draw, wave) => new MatrixFamilies(draw, wave).NonNormal()),
        ("Stiff triangular matrices", (draw, wave) => new MatrixFamilies(draw, wave).StiffTriangular()),
        ("Growing matrices", (draw, wave) => new MatrixFamilies(draw, wave).Growing()),
        ("Unstable paths", (draw, wave) => new MatrixFamilies(draw, wave).Unstable()),
        ("Badly scaled matrices", (draw, wave) => new MatrixFamilies(draw, wave).BadlyScaled()),
        ("Singular mass matrices", (draw, wave) => new MatrixFamilies(draw, wave).SingularMass()),
        ("Oscillators", (draw, wave) => new MatrixFamilies(draw, wave).Oscillating()),
    ];

    private readonly int _seed;
    private readonly KnownProblem _known;

    // The clock reads t (1 + speed-up · t) / (1 + speed-up).
    private readonly double _speedUp;

    public RandomSystem(int seed)
    {
        _seed = seed;
        var draw = new Draws(seed);
        var wave = new Wave(draw.LogUniform(1, 60), draw.Pick(0, draw.Uniform(0, 6)));
        _known = Makers[seed % Makers.Length].Draw(draw, wave);
        _speedUp = draw.Chance(0.15) ? draw.Uniform(0.2, 2) : 0;
        Problem = Disguised(_known.Problem, hidesSource: draw.Chance(0.15));

        double tolerance = draw.LogUniform(1e-9, 1e-3);
        double[] outputs = draw.Pick<double[]>(null, null, [1], [0.25, 0.5, 0.75, 1], [1.0 / 4096, 1.0 / 64, 1]);
        Options = new SolverOptions
        {
            RelativeTolerance = tolerance,
            AbsoluteTolerance = draw.Pick<double?>(null, tolerance, 1e-3 * tolerance),
            OutputTimes = outputs?.Select(TimeOf).ToArray(),
            ToleranceNorm = draw.Chance(0.2) ? ToleranceNorm.Maximum : ToleranceNorm.RootMeanSquare,
        };
    }

    public static IEnumerable<string> Families => Makers.Select(maker => maker.Name);

    public LinearProblem Problem { get; }

    public SolverOptions Options { get; init; }

    public static string FamilyOf(int seed) => Makers[seed % Makers.Length].Name;

    public double[][] Exact() => _known.Exact();

    public Trial Run() => Judge(Problem.Solve(0, 1, Options), Exact());

    public Trial Judge(Solution solution, double[][] exact)
    {
        int[] fields = Problem.Fields.Count > 0 ? [.. Problem.Fields] : new int[Problem.Size];
        (double, double[])[] samples = [.. ExactSystem.Fractions.Select(TimeOf).Zip(exact)];
        return Trial.Judge(_seed, solution, Options, fields, [(double.NaN, Problem.Initial.ToArray()), .. samples]);
    }

    private double Clock(double t) => t * (1 + (_speedUp * t)) / (1 + _speedUp);

    private double TimeOf(double clock)
    {
        double scaled = clock * (1 + _speedUp);
        return clock == 1 ? 1 : 2 * scaled / (1 + Math.Sqrt(1 + (4 * _speedUp * scaled)));
    }

    private LinearProblem Disguised(LinearProblem problem, bool hidesSource)
    {
        if (_speedUp == 0 && !hidesSource)
        {
            return problem;
        }

        SourceTerm[] terms = [.. problem.Source.Terms.Select(OnClock)];
        double Slowness(double t) => (1 + _speedUp) / (1 + (2 * _speedUp * t));
        return new LinearProblem(problem.Stiffness, problem.Initial)
        {
            Mass = _speedUp == 0 ? problem.Mass : TimeOperator.Scaled(Slowness, problem.Mass.CreateAssembler()(0)),
            Source = hidesSource
                ? RightHandSide.General(problem.Size, Fill)
                : terms
                    .Select(Whole)
                    .Aggregate(RightHandSide.Constant(new double[problem.Size]), (sum, term) => sum + term),
            InnerProduct = problem.InnerProduct,
            Fields = problem.Fields.Count > 0 ? problem.Fields : new int[problem.Size],
        };

        SourceTerm OnClock(SourceTerm term) =>
            term.Weight is null ? term : term with { Weight = t => term.Weight(Clock(t)) };

        RightHandSide Whole(SourceTerm term)
        {
            double[] vector = new double[problem.Size];
            term.Entries.CopyTo(vector, term.Offset);
            return term.Weight is null ? RightHandSide.Constant(vector) : RightHandSide.Scaled(term.Weight, vector);
        }

        void Fill(double t, Span<double> result)
        {
            result.Clear();
            foreach (SourceTerm term in terms)
            {
                VectorMath.AddScaled(term.WeightAt(t), term.Entries, result.Slice(term.Offset, term.Entries.Length));
            }
        }
    }
}
