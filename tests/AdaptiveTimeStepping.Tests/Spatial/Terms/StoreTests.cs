namespace AdaptiveTimeStepping.Tests;

public class StoreTests
{
    [Fact]
    public void A_reservoir_has_the_answers_of_TMAP8()
    {
        const double Length = 33e-6;
        var layer = new Diffusion1D(Grid1D.Uniform(0, Length, 200))
        {
            Conductivity = 2.624655e-11,
            Left = Boundary.Store(capacity: Length / 1.370964, initial: 1),
            Right = Boundary.Dirichlet(0),
        };
        Solution1D solution = layer.Solve(0, 140, Balance.Tight);

        new[] { 10.0, 45, 140 }
            .Select(t => solution.ValueAt(0, t))
            .Should()
            .Equal([0.535304, 0.241921, 0.029334], (value, known) => Math.Abs(value - known) < 5e-6);
    }

    [Theory]
    [InlineData("line")]
    [InlineData("grid")]
    [InlineData("mesh")]
    public void A_full_store_and_an_empty_body_have_the_second_order(string domain)
    {
        // Carslaw and Jaeger's series, over the roots of α tan α = 1 / capacity.
        double exact = Enumerable
            .Range(0, 20)
            .Select(n =>
                MathNet.Numerics.RootFinding.Brent.FindRoot(
                    a => (a * Math.Sin(a)) - (2 * Math.Cos(a)),
                    n * Math.PI,
                    (n + 0.5) * Math.PI,
                    1e-12,
                    200
                )
            )
            .Sum(a => 4 * Math.Exp(-0.2 * a * a) / ((a * a) + 6));
        (Boundary store, Boundary held) = (Boundary.Store(0.5, 1), Boundary.Dirichlet(0));
        Convergence.ShouldHaveOrder(2, 16, cells => Math.Abs(
                exact
                    - domain switch
                    {
                        "line" => new Diffusion1D(Balance.Unit(cells)) { Left = store, Right = held }
                            .Solve(0, 0.2, Balance.Tight)
                            .ValueAt(0, 0.2),
                        "grid" => new Diffusion2D(Balance.Stretched(5), Balance.Unit(cells))
                        {
                            Bottom = store,
                            Top = held,
                        }
                            .Solve(0, 0.2, Balance.Tight)
                            .ValueAt(0.3, 0, 0.2),
                        _ => new MeshDiffusion(UnitMeshes.Of("triangle", cells))
                        {
                            Boundaries = [("x0", store), ("x1", held)],
                        }
                            .Solve(0, 0.2, Balance.Tight)
                            .ValueAt(0, 0.3, 0.2),
                    }
            ));
    }

    [Fact]
    public void A_store_is_well_mixed_and_counts_in_the_content()
    {
        Boundary fed = Boundary.Store(2, 3) + Boundary.Flux(1);
        var plate = new Diffusion2D(Balance.Unit(6), Balance.Unit(6))
        {
            Left = fed,
            Conductivity = 1 + (0.1 * Coefficient.Solution),
            Initial = (_, y) => y,
        };
        var mesh = new MeshDiffusion(UnitMeshes.Of("quadrilateral", 6, warp: 0))
        {
            Boundaries = [("x0", fed)],
            Initial = Coefficient.OfSpace((_, y) => y),
        };
        Solution2D onGrid = plate.Solve(0, 0.1, Balance.Tight with { Doses = [plate.Dose(0.05, (_, _) => 1)] });
        MeshSolution onMesh = mesh.Solve(0, 0.1, Balance.Tight with { Doses = [mesh.Dose(0.05, 1)] });

        onGrid.ValueAt(0, 0, 0.1).Should().Be(onGrid.ValueAt(0, 1, 0.1));
        onMesh.ValueAt(0, 0, 0.1).Should().BeApproximately(onMesh.ValueAt(0, 1, 0.1), 1e-12);
        new[] { onGrid.Content(0.1), onMesh.Content(0.1) }
            .Should()
            .AllSatisfy(content => content.Should().BeApproximately(6 + 0.5 + 0.1 + 1, 1e-7));
        onGrid.BoundaryFlux(Face.Left, 0.1).Should().BeApproximately(1, 1e-12);
    }

    [Fact]
    public void A_store_that_cannot_work_is_refused_by_name()
    {
        var store = Boundary.Store(1, 1);
        var plate = new Diffusion2D(Balance.Unit(4), Balance.Unit(4)) { Left = store, Top = Boundary.Dirichlet(0) };
        var mesh = new MeshDiffusion(UnitMeshes.Of("triangle", 4)) { Boundaries = [("x0", store), ("y0", store)] };
        var rod = new Diffusion1D(Balance.Unit(4)) { Left = store, Capacity = 1 + Coefficient.Solution };

        plate
            .Invoking(given => given.Solve(0, 1))
            .Should()
            .Throw<ArgumentException>()
            .WithMessage("Left is a Store and touches Top*");
        mesh.Invoking(given => given.Solve(0, 1))
            .Should()
            .Throw<ArgumentException>()
            .WithMessage("*is a Store and touches*");
        rod.Invoking(given => given.Solve(0, 1))
            .Should()
            .Throw<ArgumentException>()
            .WithMessage("Left is a Store, which needs a Capacity*");
    }
}
