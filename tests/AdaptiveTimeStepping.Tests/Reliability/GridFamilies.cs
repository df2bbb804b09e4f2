#nullable disable

namespace AdaptiveTimeStepping.Tests;

/// <summary>Random problems in two and three dimensions, with data of size 1.</summary>
internal sealed class GridFamilies(Draws draw, Wave wave)
{
    private readonly double _diffusivity = draw.LogUniform(0.003, 3);

    /// <summary>
    /// A grid large enough for multigrid, with layers and flow along each axis. The solution is a constant plus the
    /// product of solutions on the axes.
    /// </summary>
    public KnownProblem Product()
    {
        int dimensions = draw.Pick(2, 2, 3);
        double offset = draw.Pick(0, 0, 1, 300);
        Axis[] axes = [.. Enumerable.Range(0, dimensions).Select(_ => DrawAxis(dimensions == 2 ? 56 : 15, offset))];
        (Axis x, Axis y, Axis z) = (axes[0], axes[1], axes[^1]);
        GridEquation equation =
            dimensions == 2
                ? new Diffusion2D(x.Grid, y.Grid) { Initial = (p, q) => offset + (x.Initial(p) * y.Initial(q)) }
                : new Diffusion3D(x.Grid, y.Grid, z.Grid)
                {
                    ConductivityZ = Coefficient.OfSpace((_, _, r) => z.Conductivity(r)),
                    VelocityZ = z.Velocity,
                    Back = z.End(offset),
                    Front = z.End(offset),
                    Initial = (p, q, r) => offset + (x.Initial(p) * y.Initial(q) * z.Initial(r)),
                };
        equation = equation with
        {
            ConductivityX = Coefficient.OfSpace(x.Conductivity),
            ConductivityY = Coefficient.OfSpace((_, q) => y.Conductivity(q)),
            VelocityX = x.Velocity,
            VelocityY = y.Velocity,
            Left = x.End(offset),
            Right = x.End(offset),
            Bottom = y.End(offset),
            Top = y.End(offset),
        };
        return new KnownProblem(equation.ToProblem(), () => ExactProduct(axes, offset));
    }

    /// <summary>A small grid with blocks of other materials, a driven face and a source.</summary>
    public KnownProblem Patchwork()
    {
        bool isPlane = draw.Chance(0.6);
        Grid1D Side() => Grid1D.Uniform(0, 1, isPlane ? draw.Next(4, 10) : draw.Next(2, 5));
        Func<double, double> first = draw.Profile(1);
        Func<double, double> second = draw.Profile(draw.Share());
        GridEquation equation = isPlane
            ? new Diffusion2D(Side(), Side()) { Initial = (x, y) => first(x) + second(y) }
            : new Diffusion3D(Side(), Side(), Side()) { Initial = (x, _, z) => first(x) + second(z) };
        equation = equation with
        {
            Capacity = Block(draw.LogUniform(1e-3, 1e3)),
            Conductivity = _diffusivity * Block(draw.LogUniform(1e-6, 1e6)),
            Reaction = draw.Pick(0, 0, 3, -2) * Coefficient.OfSpace(draw.Profile(1)) * 1e-3,
            VelocityY = draw.Pick(0, 0, draw.Uniform(-10, 10)),
            Source = draw.Pick(0, 1) * Coefficient.OfSpace(draw.Profile(1)) * Coefficient.OfTime(wave.At),
            Left = draw.Pick(Boundary.Insulated, Boundary.Dirichlet(wave.At), Boundary.Robin(5, 1)),
            Top = draw.Pick(Boundary.Dirichlet(0), Boundary.Robin(20, 0)),
            Bottom = Boundary.Robin(10, 0),
        };
        return KnownProblem.Of(equation.ToProblem(), wave);
    }

    private double[][] ExactProduct(Axis[] axes, double offset)
    {
        double[][][] factors = [.. axes.Select(axis => new ExactSystem(axis.ToProblem(), wave).Solve(1))];
        return [.. ExactSystem.Fractions.Select((_, k) => Outer(k).Select(value => offset + value).ToArray())];

        // The first axis varies fastest.
        IEnumerable<double> Outer(int k) =>
            factors
                .Select(states => states[k].AsEnumerable())
                .Aggregate((inner, outer) => outer.SelectMany(factor => inner.Select(value => factor * value)));
    }

    private Coefficient Block(double contrast)
    {
        double corner = draw.Uniform(0.2, 0.6);
        return Coefficient.OfSpace((x, y) => x > corner && y < corner + 0.2 ? contrast : 1);
    }

    private Axis DrawAxis(int mostCells, double offset)
    {
        int cells = draw.Next(6, mostCells);
        double edge = (double)draw.Next(1, cells) / cells;
        double contrast = draw.Pick(1, draw.LogUniform(1e-3, 1e3));

        // Flow keeps a constant only between held ends.
        bool hasFlow = draw.Chance(0.2);
        Func<double, Boundary> end = hasFlow
            ? Boundary.Dirichlet
            : draw.Pick<Func<double, Boundary>>(Boundary.Dirichlet, _ => Boundary.Insulated, u => Boundary.Robin(3, u));
        return new Axis(
            Grid1D.Uniform(0, 1, cells),
            x => _diffusivity * (x < edge ? 1 : contrast),
            hasFlow ? draw.Uniform(-20, 20) * _diffusivity : 0,
            end,
            draw.Profile(offset > 1 ? 3 : 1)
        );
    }

    private sealed record Axis(
        Grid1D Grid,
        Func<double, double> Conductivity,
        double Velocity,
        Func<double, Boundary> End,
        Func<double, double> Initial
    )
    {
        public LinearProblem ToProblem() =>
            new Diffusion1D(Grid)
            {
                Conductivity = Coefficient.OfSpace(Conductivity),
                Velocity = Velocity,
                Left = End(0),
                Right = End(0),
                Initial = Initial,
            }.ToProblem();
    }
}
