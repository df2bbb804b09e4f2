#nullable disable

namespace AdaptiveTimeStepping.Tests;

/// <summary>
/// A seeded problem with any mix of rough data, layers, flow, growth, oscillating and switched sources, coefficients
/// that change with time and a full mass matrix. Its reference is dG(3), which the default method never uses, on graded
/// steps that are halved until it settles. The order in which the random numbers are drawn defines the problems.
/// </summary>
internal sealed class RandomProblem
{
    private readonly Draws _draw;
    private readonly int _seed;
    private readonly double _end;
    private readonly double _size;
    private readonly double[] _jumps;
    private readonly LinearProblem _problem;
    private readonly SolverOptions _options;

    public RandomProblem(int seed)
    {
        _seed = seed;
        _draw = new Draws(seed);
        _end = _draw.LogUniform(0.003, 3);
        _size = _draw.LogUniform(1e-3, 1e3);
        _jumps = _draw.Chance(0.3) ? [_draw.Uniform(0.1, 0.9) * _end] : [];
        Changing changing = (Changing)_draw.Pick(0, 0, 0, 0, 0, 1, 2, 3, 4, 5);
        bool suitsReducedBasis = changing is Changing.Capacity or Changing.ConductivitySize or Changing.Reaction;
        int cells = _draw.Chance(suitsReducedBasis ? 0.6 : 0.12) ? _draw.Next(2100, 3000) : _draw.Next(10, 300);
        _problem = Equation(cells, changing).ToProblem();
        double tolerance = _draw.LogUniform(1e-9, 1e-3);
        _options = new SolverOptions
        {
            RelativeTolerance = tolerance,
            AbsoluteTolerance = tolerance * _size * _draw.Pick(1, 0.01),
            Breakpoints = _draw.Chance(0.75) ? _jumps : null,
            OutputTimes = _draw.Pick<double[]>(
                null,
                [_end],
                [.. Enumerable.Range(1, 10).Select(k => _end * k / 10)],
                [.. Enumerable.Range(0, 7).Select(k => _end * Math.Pow(10, -k))]
            ),
        };
    }

    private enum Changing
    {
        Nothing,
        Capacity,
        ConductivityShape,
        ConductivityInGeneral,
        ConductivitySize,
        Reaction,
    }

    public Trial Run()
    {
        Solution solution = _problem.Solve(0, _end, _options);
        Solution coarse = Reference(1);
        Solution fine = Reference(2);
        for (int parts = 4; parts <= 16; parts *= 2)
        {
            if (Distance(coarse, fine, Times(coarse)) <= 0.02)
            {
                break;
            }

            coarse = fine;
            fine = Reference(parts);
        }

        // Halving the steps gains a factor of at least 16.
        double doubt = Distance(coarse, fine, Times(coarse)) / 16;
        double error = Distance(solution, fine, Times(fine));
        double finestTolerance = Math.Min(_options.AbsoluteTolerance.Value / _size, _options.RelativeTolerance);
        return new Trial(
            _seed,
            solution.Statistics.Scheme,
            _options.RelativeTolerance,
            error,
            solution.GlobalErrorEstimate.Value,
            solution.MeetsTolerance.Value,
            IsAboveRounding: error * finestTolerance > 1e-12 && error > 5 * doubt
        );
    }

    private IEnumerable<double> Times(Solution reference) => _options.OutputTimes ?? reference.Times;

    private Solution Reference(int parts)
    {
        List<double> mesh = [0, _end, .. _jumps, .. _options.OutputTimes ?? []];
        foreach (double origin in _jumps.Append(0))
        {
            for (double age = 1e-10 * _end; origin + age < _end; age += Math.Min(0.5 * age, _end / 40))
            {
                mesh.Add(origin + age);
            }
        }

        double[] nodes = [.. mesh.Distinct().Order()];
        IEnumerable<double> starts =
            from interval in nodes.Zip(nodes.Skip(1))
            from k in Enumerable.Range(0, parts)
            select interval.First + (k * (interval.Second - interval.First) / parts);
        double[] times = [.. starts.Append(_end).Distinct()];
        return _problem.Solve(
            0,
            _end,
            new SolverOptions
            {
                Scheme = new DiscontinuousGalerkin(3),
                Controller = new ManualStepController(times),
                Breakpoints = _jumps,
                OutputTimes = times,
                RelativeTolerance = 1e-14,
            }
        );
    }

    private double Distance(Solution solution, Solution reference, IEnumerable<double> times) =>
        times.Max(t => Math.Sqrt(solution.StateAt(t).Zip(reference.StateAt(t), WeightedSquare).Average()));

    private double WeightedSquare(double u, double exact) =>
        Math.Pow((u - exact) / (_options.AbsoluteTolerance.Value + (_options.RelativeTolerance * Math.Abs(exact))), 2);

    private Diffusion1D Equation(int cells, Changing changing)
    {
        double layerEnd = _draw.Uniform(0.2, 0.8);
        double contrast = _draw.Pick(1, 1, _draw.LogUniform(1e-2, 1e2));
        double wave = _draw.Uniform(1, 8);
        double from = _draw.Uniform(0, 0.6);
        double width = _draw.Uniform(0.03, 0.4);
        Func<double, double> beat = Signal();
        Func<double, double> pulse = Signal();
        Func<double, double> swing = Signal();
        Coefficient conductivity = Coefficient.OfSpace(x => x < layerEnd ? 1 : contrast);
        Coefficient shape = Coefficient.OfSpace(x => Math.Sin(wave * x));
        return new Diffusion1D(
            _draw.Chance(0.7)
                ? Grid1D.Uniform(0, 1, cells)
                : Grid1D.FromNodes([.. Enumerable.Range(0, cells + 1).Select(i => Math.Pow((double)i / cells, 1.5))])
        )
        {
            Discretization = _draw.Pick(
                Discretization.FiniteVolumes,
                Discretization.FiniteVolumes,
                Discretization.FiniteElements
            ),
            Capacity =
                Coefficient.OfSpace(x => 1 + (x * x))
                * (changing == Changing.Capacity ? Coefficient.OfTime(t => 1 + (t / _end)) : 1),
            Conductivity =
                conductivity
                * changing switch
                {
                    Changing.ConductivityShape => 1 + (0.7 * shape * Coefficient.OfTime(swing)),
                    Changing.ConductivityInGeneral => Coefficient.OfSpaceTime(
                        (x, t) => 1 + (0.7 * Math.Sin((wave * x) + (3 * swing(t))))
                    ),
                    Changing.ConductivitySize => Coefficient.OfTime(t => 1 + (0.7 * swing(t))),
                    _ => 1,
                },
            Velocity = _draw.Chance(0.3) ? _draw.Pick(-1, 1) * _draw.LogUniform(1, 100) : 0,
            Reaction =
                (_draw.Pick(0, 0, 5, -_draw.Uniform(1, 4) / _end) * (Coefficient)1)
                + (changing == Changing.Reaction ? 3 / _end * shape * Coefficient.OfTime(swing) : 0),
            Source =
                _size
                * _draw.Pick(
                    0,
                    0,
                    0,
                    shape,
                    20 * shape * Coefficient.OfTime(pulse),
                    20 * shape * Coefficient.OfTime(beat),
                    Coefficient.OfSpaceTime((x, t) => 20 * Math.Cos((wave * x) + (3 * beat(t))))
                ),
            Left = _draw.Pick(
                Boundary.Dirichlet(0),
                Boundary.Dirichlet(t => _size * pulse(t)),
                Boundary.Robin(5, t => _size * pulse(t))
            ),
            Right = _draw.Pick(
                Boundary.Dirichlet(0),
                Boundary.Dirichlet(_size),
                Boundary.Outflow,
                Boundary.Robin(30, 0)
            ),
            Initial = _draw.Pick<Func<double, double>>(
                _ => 0,
                _ => _size,
                x => _size * Math.Sin(Math.PI * x),
                x => x > from && x < from + width ? _size : 0,
                x => _size * Math.Sin(1e5 * x * x)
            ),
        };
    }

    /// <summary>A function of time between −1 and 1, which changes sign at the jump.</summary>
    private Func<double, double> Signal()
    {
        double frequency = _draw.LogUniform(1, 60) / _end;
        double phase = _draw.Pick(0, _draw.Uniform(0, 6));
        return t => Math.Sin((frequency * t) + phase) * (_jumps is [var jump] && t > jump ? -1 : 1);
    }
}
