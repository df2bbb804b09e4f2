#nullable disable

namespace AdaptiveTimeStepping.Tests;

/// <summary>
/// A seeded smooth nonlinear problem on the unit line or square, up to t = 1, with random tolerances and outputs. Each
/// law is given twice: as a coefficient for the library, and as plain arithmetic for <see cref="ExplicitReference"/>.
/// </summary>
internal sealed class RandomNonlinear
{
    private static readonly string[] Names =
    [
        "Reactions",
        "Conductivity",
        "Capacity",
        "Radiation",
        "Flow",
        "Fronts",
        "Two fields",
        "Plates",
    ];

    private static readonly Coefficient U = Coefficient.Solution;

    private readonly int _seed;
    private readonly Draws _draw;
    private readonly bool _usesLambdas;
    private readonly double _diffusivity;
    private readonly int _cells;
    private readonly bool _isPlate;
    private readonly ExplicitReference.Field[] _fields;
    private readonly SolverOptions _options;

    public RandomNonlinear(int seed)
    {
        _seed = seed;
        _draw = new Draws(seed);
        _usesLambdas = _draw.Chance(0.3);
        _isPlate = FamilyOf(seed) == "Plates";
        _cells = _isPlate ? _draw.Next(5, 10) : _draw.Next(10, 40);
        _diffusivity = FamilyOf(seed) == "Fronts" ? _draw.LogUniform(1e-3, 1e-2) : _draw.LogUniform(0.005, 0.5);
        _fields = FamilyOf(seed) switch
        {
            "Reactions" => [Plain() with { Source = Reaction() }],
            "Conductivity" => [Plain() with { Conductivity = Property(_diffusivity) }],
            "Capacity" => [Plain() with { Capacity = Property(1), Source = Reaction() }],
            "Radiation" => [Plain() with { Inflow = Radiation() }],
            "Flow" => [Plain() with { Velocity = Property(_draw.Uniform(-1, 1)), Inflow = Radiation() }],
            "Fronts" => [Front()],
            "Two fields" => TwoFields(),
            _ =>
            [
                Plain() with
                {
                    Capacity = Property(1),
                    Conductivity = Property(_diffusivity),
                    Source = Reaction(),
                    Inflow = Radiation(),
                },
            ],
        };
        double tolerance = _draw.LogUniform(1e-8, 1e-3);
        _options = new SolverOptions
        {
            RelativeTolerance = tolerance,
            AbsoluteTolerance = _draw.Pick<double?>(null, tolerance, 1e-2 * tolerance),
            OutputTimes = _draw.Pick<double[]>(null, null, [1], [0.25, 0.5, 0.75, 1]),
            ToleranceNorm = _draw.Chance(0.2) ? ToleranceNorm.Maximum : ToleranceNorm.RootMeanSquare,
        };
    }

    public static IEnumerable<string> Families => Names;

    public static string FamilyOf(int seed) => Names[seed % Names.Length];

    public Trial Run()
    {
        Solution solution = Solve();
        int[] fields = [.. Enumerable.Range(0, solution.StateAt(1).Length).Select(i => i % _fields.Length)];
        (double Time, double[] State)[] exact = new ExplicitReference(_fields, _cells, _isPlate).Solve();
        return Trial.Judge(_seed, solution, _options, fields, exact);
    }

    private Solution Solve()
    {
        var grid = Grid1D.Uniform(0, 1, _cells);
        if (_isPlate)
        {
            ExplicitReference.Field plate = _fields[0];
            return new Diffusion2D(grid, grid)
            {
                Capacity = plate.Capacity.Coefficient,
                Conductivity = plate.Conductivity.Coefficient,
                Source = plate.Source.Coefficient,
                Left = Boundary.Dirichlet(plate.Held),
                Right = Boundary.Flux(plate.Inflow.Coefficient),
                Initial = plate.Initial,
            }.Solve(0, 1, _options);
        }

        Diffusion1D[] lines = Array.ConvertAll(_fields, field => new Diffusion1D(grid)
        {
            Capacity = field.Capacity.Coefficient,
            Conductivity = field.Conductivity.Coefficient,
            Velocity = field.Velocity.Coefficient,
            Source = field.Source.Coefficient,
            Left = Boundary.Dirichlet(field.Held),
            Right = Boundary.Flux(field.Inflow.Coefficient),
            Initial = x => field.Initial(x, 0),
        });
        return lines is [var only] ? only.Solve(0, 1, _options) : new CoupledDiffusion1D(lines).Solve(0, 1, _options);
    }

    private ExplicitReference.Law Law(Coefficient inAlgebra, Func<double, double> value) =>
        new(_usesLambdas ? Coefficient.OfSolution(value) : inAlgebra, (u, _) => value(u));

    private ExplicitReference.Field Plain()
    {
        double level = _draw.Uniform(0.4, 1);
        double swing = _draw.Pick(0, _draw.Uniform(0, 0.35));
        double frequency = _draw.LogUniform(1, 40);
        double waves = _draw.Uniform(0.5, 9);
        double offset = _draw.Pick(0, _draw.Uniform(0, 0.5));
        return new ExplicitReference.Field(
            Held: t => level + (swing * Math.Sin(frequency * t)),
            Initial: (x, y) => level + offset + (0.35 * Math.Sin(waves * x) * Math.Cos(3 * y))
        )
        {
            Conductivity = _diffusivity,
        };
    }

    private ExplicitReference.Field Front()
    {
        double rate = _draw.Uniform(2, 20);
        double width = _draw.Uniform(0.05, 0.3);
        return new ExplicitReference.Field(Held: _ => 1, Initial: (x, _) => Math.Exp(-Math.Pow(x / width, 2)))
        {
            Conductivity = _diffusivity,
            Source = Law(rate * U * (1 - U), u => rate * u * (1 - u)),
        };
    }

    private ExplicitReference.Law Property(double size)
    {
        double a = _draw.Uniform(0.2, 2);
        return _draw.Pick(
            Law(size * (1 + (a * U * U)), u => size * (1 + (a * u * u))),
            Law(size * Coefficient.Exp(-0.5 * a * U), u => size * Math.Exp(-0.5 * a * u)),
            Law(size / (1 + (a * U * U)), u => size / (1 + (a * u * u))),
            Law(size * Coefficient.Pow(0.5 + (U * U), 0.4 * a), u => size * Math.Pow(0.5 + (u * u), 0.4 * a))
        );
    }

    private ExplicitReference.Law Reaction()
    {
        double rate = _draw.LogUniform(0.5, 30);
        return _draw.Pick(
            Law(rate * U * (1 - U), u => rate * u * (1 - u)),
            Law(rate * U * (1 - U) * (U - 0.6), u => rate * u * (1 - u) * (u - 0.6)),
            Law(rate * (1 - Coefficient.Exp(U - 0.3)), u => rate * (1 - Math.Exp(u - 0.3))),
            Law(-rate * U / (1 + (U * U)), u => -rate * u / (1 + (u * u)))
        );
    }

    private ExplicitReference.Law Radiation()
    {
        double strength = _draw.LogUniform(0.1, 10);
        double ambient = _draw.Uniform(0, 1.5);
        return Law(strength * (ambient - Coefficient.Pow(U, 4)), u => strength * (ambient - Math.Pow(u, 4)));
    }

    // The Brusselator, which may oscillate, or predator and prey.
    private ExplicitReference.Field[] TwoFields()
    {
        (Coefficient first, Coefficient second) = (Coefficient.Field(0), Coefficient.Field(1));
        double rate = _draw.LogUniform(1, 15);
        double b = _draw.Uniform(1, 3);
        (ExplicitReference.Law One, ExplicitReference.Law Two) sources = _draw.Chance(0.5)
            ? (
                Both(1 - ((b + 1) * first) + (first * first * second), (u, v) => 1 - ((b + 1) * u) + (u * u * v)),
                Both((b * first) - (first * first * second), (u, v) => (b * u) - (u * u * v))
            )
            : (Both(first * (1 - second), (u, v) => u * (1 - v)), Both(second * (first - 1), (u, v) => v * (u - 1)));
        return
        [
            Plain() with
            {
                Source = sources.One,
            },
            Plain() with
            {
                Source = sources.Two with { At = (v, u) => sources.Two.At(u, v) },
                Conductivity = Property(_diffusivity),
            },
        ];

        ExplicitReference.Law Both(Coefficient inAlgebra, Func<double, double, double> value) =>
            new(rate * (_usesLambdas ? Coefficient.Of(first, second, value) : inAlgebra), (u, v) => rate * value(u, v));
    }
}
