using static System.Math;

namespace AdaptiveTimeStepping.Tests;

/// <summary>
/// Terms and a boundary condition that the library does not have, written here against its interface. Each must give
/// the closed-form answer on every kind of domain.
/// </summary>
public class DiscretisationTests
{
    // By this time every transient here has decayed below 1e-8.
    private const double Settled = 10;

    private static readonly Diffusion1D Rod = new(Grid1D.Uniform(0, 1, 40));

    private static readonly Diffusion1D ColdRod = Rod with
    {
        Left = Boundary.Dirichlet(0),
        Right = Boundary.Dirichlet(0),
    };

    private static readonly Grid1D Across = Grid1D.Uniform(0, 1, 2);

    public static TheoryData<string> Domains =>
        ["volumes", "elements", "lumped", "plate", "box", "mesh", "coupled", "multilevel", "uniform"];

    // u″ + 4 (3 − u) = 0 with u = 0 at both ends has u = 3 − 3 cosh(2x − 1) / cosh 1.
    [Theory]
    [MemberData(nameof(Domains))]
    public void Perfusion_gives_the_bioheat_profile(string domain)
    {
        Reading result = Solve(domain, ColdRod with { ExtraTerms = [new Perfusion(4, 3)] }, Settled);

        result.ValueAt(0.3).Should().BeApproximately(3 - (3 * Cosh(0.4) / Cosh(1)), 2e-3);
        result.LeftInflow.Should().BeApproximately(-6 * Tanh(1), 2e-2);
        result.Content.Should().BeApproximately(3 - (3 * Tanh(1)), 2e-3);
    }

    // u′ = 2t (1 − u) from 0 has u = 1 − exp(−t²).
    [Theory]
    [MemberData(nameof(Domains))]
    public void A_new_term_may_depend_on_time_in_any_way(string domain)
    {
        foreach (Coefficient rate in new[] { Coefficient.OfTime(t => 2 * t), Coefficient.OfSpaceTime((_, t) => 2 * t) })
        {
            Reading result = Solve(domain, Rod with { ExtraTerms = [new Perfusion(rate, 1)] }, 1);

            result.ValueAt(0.3).Should().BeApproximately(1 - Exp(-1), 1e-3);
        }
    }

    [Theory]
    [MemberData(nameof(Domains))]
    public void A_point_source_between_nodes_adds_its_strength(string domain)
    {
        var source = new SourceAtPoint(new Point(0.31, 0.2, 0.7), Coefficient.OfTime(t => 6 * t));

        Solve(domain, Rod with { ExtraTerms = [source] }, 1).Content.Should().BeApproximately(3, 2e-3);
    }

    // The Green's function of −u″ is x (1 − a) left of a source at a. On a grid, that is the mean across the section.
    [Theory]
    [MemberData(nameof(Domains))]
    public void A_point_source_gives_the_greens_function(string domain)
    {
        var source = new SourceAtPoint(new Point(0.75, 0.2, 0.7), 2);
        Reading result = Solve(domain, ColdRod with { ExtraTerms = [source] }, Settled);

        result.LeftInflow.Should().BeApproximately(-2 * 0.25, 2e-3);
        result.Content.Should().BeApproximately(0.75 * 0.25, 1e-3);
    }

    // With u(1) = 0 the profile is a (1 − x), and the inflow a = 5 + 2 (1 − a) gives a = 7/3.
    [Theory]
    [MemberData(nameof(Domains))]
    public void A_new_boundary_condition_is_assembled_and_read_by_its_own_law(string domain)
    {
        var sunlit = new Boundary(new SunlitCondition(absorbed: 5, transfer: 2, ambient: 1));
        Reading result = Solve(domain, ColdRod with { Left = sunlit }, Settled);

        result.ValueAt(0).Should().BeApproximately(7.0 / 3, 1e-3);
        result.LeftInflow.Should().BeApproximately(7.0 / 3, 2e-3);
    }

    [Fact]
    public void A_point_source_beside_a_held_face_leaves_through_the_faces()
    {
        var plate = new Diffusion2D(Across, Across)
        {
            Left = Boundary.Dirichlet(0),
            Top = Boundary.Robin(3, 0),
            ExtraTerms = [new SourceAtPoint(new Point(0.1, 0.6), 2)],
        };
        Solution2D solution = plate.Solve(0, Settled);

        double inflow = solution.BoundaryFlux(Face.Left, Settled) + solution.BoundaryFlux(Face.Top, Settled);
        inflow.Should().BeApproximately(-2, 1e-5);
    }

    [Fact]
    public void The_data_of_a_new_term_are_listed_checked_and_kept_separable()
    {
        Coefficient rate = Coefficient.OfTime(TimeSeries.Held([0, 0.4], [1, 2]));
        Diffusion1D rod = Rod with { ExtraTerms = [new Perfusion(rate, 37)] };

        rod.Data.Should().Contain(rate);
        rod.ToProblem().Breakpoints.Should().Contain(0.4);
        rod.ToProblem().Stiffness.Dependence.Should().Be(TimeDependence.Separable);
        (Rod with { ExtraTerms = [new Perfusion(-1, 37)] })
            .Invoking(bad => bad.ToProblem())
            .Should()
            .Throw<ArgumentException>()
            .WithParameterName(nameof(Perfusion));
    }

    /// <summary>Poses a rod on a kind of domain. Grids have a unit cross-section with insulated sides.</summary>
    private static Reading Solve(string domain, Diffusion1D rod, double end)
    {
        const double Tolerance = 5e-4;
        Diffusion1D coarse = rod with { Grid = Grid1D.Uniform(0, 1, 4) };
        if (domain is "plate" or "box")
        {
            return SolveOnGrid(domain, rod, end);
        }

        if (domain == "mesh")
        {
            return SolveOnMesh(rod, end);
        }

        Solution1D line = domain switch
        {
            "volumes" => rod.Solve(0, end),
            "elements" => (rod with { Discretization = Discretization.FiniteElements }).Solve(0, end),
            "lumped" => (rod with { Discretization = Discretization.LumpedFiniteElements }).Solve(0, end),
            "coupled" => SolveAsSecondField(rod, end),
            "multilevel" => coarse.SolveAdaptive(0, end, Tolerance),
            _ => coarse.SolveErikssonJohnson(0, end, Tolerance),
        };
        return new Reading(x => line.ValueAt(x, end), line.BoundaryFlux(Side.Left, end), line.Content(end));
    }

    // The first field is driven by the second, and does not act back on it.
    private static Solution1D SolveAsSecondField(Diffusion1D rod, double end) =>
        new CoupledDiffusion1D(ColdRod, rod) { Couplings = [Coupling.Reaction(0, 1, -1)] }
            .Solve(0, end)
            .Field(1);

    private static Reading SolveOnGrid(string domain, Diffusion1D rod, double end)
    {
        if (domain == "plate")
        {
            Solution2D plate = Like(rod, new Diffusion2D(rod.Grid, Across)).Solve(0, end);
            return new Reading(x => plate.ValueAt(x, 0.4, end), plate.BoundaryFlux(Face.Left, end), plate.Content(end));
        }

        Solution3D box = Like(rod, new Diffusion3D(rod.Grid, Across, Across)).Solve(0, end);
        return new Reading(x => box.ValueAt(x, 0.4, 0.9, end), box.BoundaryFlux(Face.Left, end), box.Content(end));
    }

    // A row of hexahedra, each between two unit squares of four nodes.
    private static Reading SolveOnMesh(Diffusion1D rod, double end)
    {
        double[] xs = [.. rod.Grid.Nodes];
        double[][] nodes = [.. xs.SelectMany(x => new double[][] { [x, 0, 0], [x, 1, 0], [x, 1, 1], [x, 0, 1] })];
        int[][] cells = [.. Enumerable.Range(0, xs.Length - 1).Select(i => Enumerable.Range(4 * i, 8).ToArray())];
        ElementMesh mesh = ElementMesh
            .FromArrays(nodes, cells)
            .WithBoundary("left", (x, _, _) => x == xs[0])
            .WithBoundary("right", (x, _, _) => x == xs[^1]);
        var equation = new MeshDiffusion(mesh)
        {
            Boundaries = [("left", rod.Left), ("right", rod.Right)],
            ExtraTerms = rod.ExtraTerms,
        };
        MeshSolution bar = equation.Solve(0, end);
        return new Reading(x => bar.ValueAt(x, 0.4, 0.9, end), bar.BoundaryFlux("left", end), bar.Content(end));
    }

    private static T Like<T>(Diffusion1D rod, T grid)
        where T : GridEquation => grid with { Left = rod.Left, Right = rod.Right, ExtraTerms = rod.ExtraTerms };

    private sealed record Reading(Func<double, double> ValueAt, double LeftInflow, double Content);

    /// <summary>Pennes's term w (u_b − u).</summary>
    private sealed class Perfusion(Coefficient rate, Coefficient arterial) : ITerm
    {
        public void AddTo(WeakForm form) =>
            form.AddExchange(
                Region.Interior,
                NamedCoefficient.NotNegative(nameof(Perfusion), rate),
                NamedCoefficient.Signed(nameof(Perfusion), arterial)
            );
    }

    private sealed class SourceAtPoint(Point point, Coefficient strength) : ITerm
    {
        public void AddTo(WeakForm form) =>
            form.AddSource(Region.At(point), NamedCoefficient.Signed(nameof(SourceAtPoint), strength));
    }

    /// <summary>A surface that absorbs a flux and exchanges with the air.</summary>
    private sealed class SunlitCondition(double absorbed, double transfer, double ambient) : BoundaryCondition("Sunlit")
    {
        public override void AddTo(WeakForm form, BoundaryPart part)
        {
            form.AddSource(Region.On(part), NamedCoefficient.Signed(part.Name, absorbed));
            form.AddExchange(
                Region.On(part),
                NamedCoefficient.NotNegative(part.Name, transfer),
                NamedCoefficient.Signed(part.Name, ambient)
            );
        }
    }
}
