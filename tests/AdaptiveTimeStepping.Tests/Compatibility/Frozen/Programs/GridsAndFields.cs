// FROZEN: written against release 0.1.0. Never edit it to suit the library: if it fails, mend the library.
using static System.Math;

// u = exp(−3π²t) cos πx cos πy in a closed square that conducts twice as well along y.
var side = Grid1D.Uniform(0, 1, 32);
var plate = new Diffusion2D(x: side, y: side)
{
    ConductivityX = null,
    ConductivityY = 2,
    Initial = (x, y) => Cos(PI * x) * Cos(PI * y),
};
double decay = Exp(-3 * PI * PI * 0.02);
foreach (Solution2D run in new[] { plate.Solve(0, 0.02, null), plate.Solve(0, 0.01, new()).Continue(0.02) })
{
    Expect.Near(run.ValueAt(x: 0, y: 0, t: 0.02), decay, 1e-3);
    Expect.Near(run.GradientAt(0.5, 0, 0.02).X, -PI * decay, 1e-2);
    Expect.Near(run.Integral(0.02), 0, 1e-4);
    Expect.That(run.ValuesAt(0.02).Length == run.X.Nodes.Count * run.Y.Nodes.Count);
}

var halved = plate.Crossing(x: 0, y: 0, level: 0.5) with { Stops = true };
Expect.Near(plate.Solve(0, 1, new() { Events = [halved] }).End, Log(2) / (3 * PI * PI), 1e-4);

using (Stepper2D stepper = plate.CreateStepper(0, 1, new() { Doses = [plate.Dose(0.01, (x, y) => 1)] }))
{
    stepper.AdvanceTo(0.02);
    Expect.Near(stepper.ValueAt(1, 0), 1 - decay, 1e-3);
    Expect.Near(stepper.Content(), 1, 1e-4);
}

// A flux of 4 through the end of a cylinder of radius 1 brings in 2 for each radian.
var cylinder = new Diffusion2D(Grid1D.Uniform(0, 1, 4), Grid1D.Graded(0, 2, 6, 2))
{
    Geometry = Geometry.Cylinder,
    Capacity = 3,
    Conductivity = Coefficient.OfSpace((r, z) => r < 0.5 ? 10 : 1),
    Bottom = Boundary.Flux(4),
};
Expect.Near(cylinder.Solve(0, 1).Content(1), 2, 1e-4);

// u = t + x + 2y + 3z, which is exact on any grid.
var edge = Grid1D.Uniform(0, 1, 4);
var known = Boundary.Dirichlet(Coefficient.OfSpaceTime((x, y, z, t) => t + x + (2 * y) + (3 * z)));
Diffusion3D box = new(edge, edge, z: edge)
{
    Source = Coefficient.OfSpace((x, y, z) => 1),
    Left = known,
    Right = known,
    Bottom = Boundary.Flux(-2),
    Top = Boundary.Flux(2),
    Back = Boundary.Flux(-3),
    Front = Boundary.Flux(t => 3),
    Initial = (x, y, z) => x + (2 * y) + (3 * z),
};
Solution3D filled = box.Solve(0, 1, default);
var (_, slopeY, slopeZ) = filled.GradientAt(0.5, 0.5, 0.5, 1);
Expect.Near(filled.ValueAt(0.5, 0.5, 0.5, 1), 4, 1e-4);
Expect.Near(slopeY + slopeZ, 5, 1e-3);
Expect.Near(filled.BoundaryFlux(face: Face.Front, t: 1), 3, 1e-3);
Expect.Near(box.Solve(0, 1, new() { Outputs = box.Probes((0.5, 0, 0), (0.5, 1, 1)) }).OutputsAt(1)[1], 6.5, 1e-4);
GridEquation equation = box;
Expect.That(equation.ToProblem().Size == 3 * 5 * 5);

// Two even fields: conversion leaves exp(−t) of the first, and exchange leaves exp(−2t) of their difference.
var full = new Diffusion1D(edge) { Initial = _ => 1 };
var empty = new Diffusion1D(edge);
var converting = new CoupledDiffusion1D(full, empty) { Couplings = [Coupling.Conversion(from: 0, to: 1, rate: 1)] };
CoupledDiffusion1D exchanging = new([full, empty]) { Couplings = [Coupling.Exchange(first: 0, second: 1, 1)] };
Expect.Near(converting.Solve(0, 1, null).Field(1).ValueAt(0.5, 1), 1 - Exp(-1), 1e-4);
Expect.Near(exchanging.Solve(0, 0.5, new()).Continue(1).Field(index: 0).Content(1), (1 + Exp(-2)) / 2, 1e-4);

var steering = new SolverOptions
{
    Events = [converting.Crossing(field: 0, x: 0.5, level: 0.5)],
    Doses = [converting.Dose(field: 1, time: 0.9, amount: x => 1)],
    Outputs = converting.Probes((0, 0.5), (Field: 1, X: 0.5)),
    FieldAbsoluteTolerances = [1e-7, 1e-7],
};
using CoupledStepper1D both = converting.CreateStepper(0, 1, steering);
both.AdvanceTo(1);
Expect.Near(both.ValueAt(field: 1, x: 0.5), 2 - Exp(-1), 1e-4);
Expect.Near(both.Solution.Events.Single().Time, Log(2), 1e-4);

// An algebraic field 0 = u − v, and one that gains by cross-diffusion what u = exp(−π²t) cos πx loses.
var wave = new Diffusion1D(Grid1D.Uniform(0, 1, 100)) { Initial = double.CosPi };
var still = new Diffusion1D(wave.Grid) { Conductivity = 0 };
var three = new CoupledDiffusion1D(wave, still with { Capacity = 0, Reaction = 1 }, still)
{
    Couplings = [Coupling.Reaction(field: 1, other: 0, rate: -1), Coupling.CrossDiffusion(2, 0, conductivity: -1)],
};
CoupledSolution1D fields = three.Solve(0, 0.1);
Expect.Near(fields.Field(1).ValueAt(0, 0.1), Exp(-PI * PI * 0.1), 1e-3);
Expect.Near(fields.Field(2).ValueAt(0, 0.1), 1 - Exp(-PI * PI * 0.1), 1e-3);
