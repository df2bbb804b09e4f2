#nullable disable

namespace AdaptiveTimeStepping.Tests;

/// <summary>Random coupled fields on a line, with data of size 1.</summary>
internal sealed class CoupledFamilies(Draws draw, Wave wave)
{
    private readonly Grid1D _grid = Grid1D.Uniform(0, 1, draw.Next(6, 28));
    private readonly double _diffusivity = draw.LogUniform(0.003, 3);

    // All fields have their unknowns at the same nodes.
    private readonly bool _isHeld = draw.Chance(0.5);

    /// <summary>A chain of conversions at one rate, whose matrix is defective.</summary>
    public KnownProblem EqualRates()
    {
        int count = draw.Next(2, 5);
        double rate = draw.LogUniform(0.1, 100);
        Diffusion1D[] fields =
        [
            .. Enumerable.Range(0, count).Select(i => Field(i == 0 ? 1 : draw.Pick(0, draw.Share()))),
        ];
        double[,] rates = new double[count, count];
        for (int i = 0; i < count; i++)
        {
            rates[i, i] = rate;
            if (i > 0)
            {
                rates[i, i - 1] = -rate;
            }
        }

        return Known(fields, rates);
    }

    /// <summary>Two fields whose diffusivities have real or complex eigenvalues, with a positive real part.</summary>
    public KnownProblem CrossDiffusion()
    {
        double forth = draw.Pick(-1, 1) * draw.LogUniform(0.1, 30);
        double back = draw.Pick(0, -forth, draw.Uniform(-1, 0.9) / forth);
        Coupling[] couplings =
        [
            Coupling.CrossDiffusion(0, 1, forth * _diffusivity),
            Coupling.CrossDiffusion(1, 0, back * _diffusivity),
        ];
        return Known([Field(1), Field(draw.Share())], new double[2, 2], couplings);
    }

    public KnownProblem StiffExchange()
    {
        double rate = draw.LogUniform(1e2, 1e12);
        Diffusion1D second = Field(draw.Pick(0, draw.Share())) with
        {
            Capacity = draw.LogUniform(0.1, 10),
            Conductivity = _diffusivity * draw.LogUniform(0.01, 10),
        };
        return Known(
            [Field(1), second],
            new[,]
            {
                { rate, -rate },
                { -rate, rate },
            }
        );
    }

    /// <summary>A field with no capacity, which follows another and feeds back on it.</summary>
    public KnownProblem Algebraic()
    {
        Diffusion1D follower = Field(draw.Pick(0, 1)) with
        {
            Capacity = 0,
            Conductivity = _diffusivity * draw.LogUniform(1e-4, 1),
        };
        return Known(
            [Field(1), follower],
            new[,]
            {
                { 0, draw.Uniform(-0.05, 1) },
                { -draw.LogUniform(0.1, 50), 1 },
            }
        );
    }

    /// <summary>A field that grows, everywhere or in a layer, from a seed that may lie below the tolerance.</summary>
    public KnownProblem GrowingField()
    {
        double rate = draw.Uniform(2, 18);
        double edge = draw.Pick(-1, 0.8);
        Diffusion1D seed = Field(draw.Pick(1, Math.Exp(-rate), draw.Share())) with
        {
            Conductivity = _diffusivity * draw.LogUniform(0.01, 1),
            Reaction = Coefficient.OfSpace(x => x > edge ? -rate : 0),
        };
        return Known(
            [Field(1), seed],
            new[,]
            {
                { 0, 0 },
                { draw.Pick(0, -Math.Exp(-rate)), 0 },
            }
        );
    }

    private Diffusion1D Field(double size)
    {
        double drive = size * draw.Pick(0, 0, 1);
        return new Diffusion1D(_grid)
        {
            Conductivity = _diffusivity,
            Source = drive * Coefficient.OfSpace(draw.Profile(3)) * Coefficient.OfTime(wave.At),
            Left = _isHeld ? Boundary.Dirichlet(size * draw.Pick(0, 1)) : Boundary.Insulated,
            Initial = draw.Profile(size),
        };
    }

    /// <summary>The reference adds the reactions in its own precision, so that a stiff one rounds nothing away.</summary>
    private KnownProblem Known(Diffusion1D[] fields, double[,] rates, Coupling[] others = null)
    {
        (int Field, int Other)[] pairs =
        [
            .. from i in Enumerable.Range(0, fields.Length) from j in Enumerable.Range(0, fields.Length) select (i, j),
        ];
        var withoutReactions = new CoupledDiffusion1D(fields) { Couplings = others ?? [] };
        IEnumerable<Coupling> reactions = pairs
            .Where(pair => pair.Field != pair.Other)
            .Select(pair => Coupling.Reaction(pair.Field, pair.Other, rates[pair.Field, pair.Other]));
        var system = new CoupledDiffusion1D([
            .. fields.Select((field, i) => field with { Reaction = field.Reaction + rates[i, i] }),
        ])
        {
            Couplings = [.. withoutReactions.Couplings, .. reactions],
        };
        return new KnownProblem(system.ToProblem(), Exact);

        double[][] Exact()
        {
            var exact = new ExactSystem(withoutReactions.ToProblem(), wave);
            PreciseMatrix volumes = new ExactSystem(fields[0].ToProblem(), wave).Mass;
            for (int node = 0; node < fields[0].ToProblem().Size; node++)
            {
                int first = node * fields.Length;
                foreach ((int field, int other) in pairs)
                {
                    exact.Stiffness[first + field, first + other] += rates[field, other] * volumes[node, node];
                }
            }

            return exact.Solve(1);
        }
    }
}
