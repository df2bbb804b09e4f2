// FROZEN: written against release 0.1.0. Never edit it to suit the library: if it fails, mend the library.
using static System.Math;

// u = exp(−π²t) sin πx, through each way of passing options.
var grid = Grid1D.Uniform(left: 0, right: 1, cells: 200);
Diffusion1D rod = new(grid)
{
    Left = Boundary.Dirichlet(0),
    Right = Boundary.Dirichlet(value: _ => 0),
    Initial = double.SinPi,
};
double decay = Exp(-PI * PI * 0.1);
Solution1D[] runs =
[
    rod.Solve(0, 0.1),
    rod.Solve(0, 0.1, null),
    rod.Solve(0, 0.1, default),
    rod.Solve(0, 0.1, new()),
    rod.Solve(start: 0, end: 0.1, options: new() { RelativeTolerance = 1e-7, AbsoluteTolerance = 1e-9 }),
    rod.Solve(
        0,
        0.1,
        new()
        {
            OutputTimes = [0.05, 0.1],
            Stepping = SteppingMode.Strict,
            MaxStep = 0.02,
        }
    ),
    rod.Solve(
        0,
        0.1,
        new()
        {
            Scheme = null,
            Controller = null,
            LinearSolver = null,
            Events = null,
            Doses = [],
        }
    ),
    rod.Solve(0, 0.05).Continue(0.1),
    rod.Solve(0, 0.05).Continue(0.1, null),
    rod.Solve(0, 0.05).Continue(end: 0.1, new()),
    (rod with { Discretization = Discretization.FiniteElements }).Solve(0, 0.1),
    (rod with { Discretization = Discretization.LumpedFiniteElements }).Solve(0, 0.1),
];
foreach (Solution1D run in runs)
{
    Expect.Near(run.ValueAt(x: 0.5, t: 0.1), decay, 1e-4);
    Expect.Near(run.GradientAt(0.25, 0.1), PI * Cos(PI / 4) * decay, 1e-3);
    Expect.Near(run.BoundaryFlux(Side.Left, 0.1), -PI * decay, 1e-3);
    Expect.Near(run.Integral(0.1), 2 / PI * decay, 1e-4);
    Expect.That(run.NodesAt(0.1).Length == 201 && run.ValuesAt(0.1).Length == 201);
    Expect.That(run.StopReason == StopReason.ReachedEnd);
}

// Every way to say that 2 flows in at the left of a slab with u(1) = 1 and k = 1 gives the steady state u = 3 − 2x.
TimeSeries three = TimeSeries.Linear([0, 1], [3, 3]);
Func<double, double> five = t => 5;
Boundary[] lefts =
[
    Boundary.Dirichlet(3),
    Boundary.Dirichlet(3f),
    Boundary.Dirichlet(t => 3),
    Boundary.Dirichlet(three),
    Boundary.Dirichlet(three.ValueAt),
    Boundary.Dirichlet(Coefficient.Constant(3)),
    Boundary.Flux(inflow: 2),
    Boundary.Flux(t => 2),
    Boundary.Flux(TimeSeries.Held(times: [0, 1], values: [0, 2])),
    Boundary.Flux(Coefficient.OfTime(t => 2)),
    Boundary.Robin(transfer: 1, ambient: 5),
    Boundary.Robin(1, five),
    Boundary.Robin(t => 1, 5),
    Boundary.Robin(t => 1, t => 5),
    Boundary.Robin(1, TimeSeries.Piecewise([1], t => 0, t => 5)),
    Boundary.Robin(1, Coefficient.OfTime(five)),
];
foreach (Boundary left in lefts)
{
    var slab = new Diffusion1D(Grid1D.Graded(0, 1, 8, ratio: 3)) { Left = left, Right = Boundary.Dirichlet(1) };
    Expect.Near(slab.Solve(0, 20).ValueAt(0.5, 20), 2, 1e-4);
}

// Every way to write the source 2t gives u = t² in a closed rod.
Coefficient time = Coefficient.OfTime(t => t);
Coefficient[] sources =
[
    2 * time,
    time * 2.0,
    time + time,
    1 - (1 - 2 * time),
    -(-2 * time),
    Coefficient.OfSpace(x => 2) * time,
    Coefficient.OfSpaceTime((x, t) => 2 * t),
    Coefficient.OfTime(TimeSeries.Linear([0, 1], [0, 2])),
];
foreach (Coefficient source in sources)
{
    var closed = new Diffusion1D(Grid1D.FromNodes([0, 0.3, 1])) { Source = source, Left = Boundary.Insulated };
    Expect.Near(closed.Solve(0, 1).ValueAt(0.3, 1), 1, 1e-4);
    Expect.Near(source.ValueAt(0.5, 0.25), 0.5, 1e-12);
}

// The resistances of the two faces, the two layers and the contact add up to 3.
double[] edges = [0, 0.2, 0.3];
var wall = new Diffusion1D(Grid1D.Layered(edges, [4, 6]))
{
    Capacity = Coefficient.Layered(edges, values: [2, 1]),
    Conductivity = Coefficient.Layered([0, 0.2, 0.3], [0.8, 0.04]),
    Contacts = [new(position: 0.2, conductance: 12)],
    Left = Boundary.Robin(8, 20),
    Right = Boundary.Robin(24, -10),
};
var settled = wall.Solve(0, 100);
Expect.Near(settled.BoundaryFlux(side: Side.Right, t: 100), -10, 1e-3);
Expect.Near(settled.ValueAt(0.2, 100, Side.Left) - settled.ValueAt(0.2, 100, side: Side.Right), 10.0 / 12, 1e-3);

// u = exp(−t) sin(r) / r in a sphere.
var pellet = new Diffusion1D(grid)
{
    Geometry = Geometry.Sphere,
    Right = Boundary.Dirichlet(t => Exp(-t) * Sin(1)),
    Initial = r => r == 0 ? 1 : Sin(r) / r,
};
Expect.Near(pellet.Solve(0, 1).ValueAt(0, 1), Exp(-1), 1e-4);

// A wave that drifts a quarter of the way round a ring, and decays.
var ring = new Diffusion1D(grid)
{
    Conductivity = 0.1,
    Velocity = 1,
    Reaction = 2,
    Left = Boundary.Periodic,
    Right = Boundary.Periodic,
    Initial = x => Cos(2 * PI * x),
};
Expect.Near(ring.Solve(0, 0.25).ValueAt(0.25, 0.25), Exp(-0.25 * (2 + (0.4 * PI * PI))), 1e-3);

// The nearest line to 6x² on (0, 1) is 6x − 1.
double[] line = Grid1D.Uniform(0, 1, 1).Project(x => 6 * x * x);
Expect.Near(line[0], -1, 1e-9);
Expect.Near(grid.ProjectFrom(source: Grid1D.Layered([0, 1], 1), values: line)[100], 2, 1e-9);

var sweep = Sweep.Run([1, 2, -1], (k, token) => (rod with { Conductivity = k }).Solve(0, 0.1).ValueAt(0.5, 0.1), null);
Expect.Near(sweep[1].Value, decay * decay, 1e-4);
Expect.That(sweep[0].Error is null && sweep[2].Error is ArgumentException);
