// FROZEN: written against release 0.1.0. Never edit it to suit the library: if it fails, mend the library.
// Writes one file of each kind to the folder given. Those in Files are what it wrote with the release.
using System.IO.Compression;
using System.Text;
using MathNet.Numerics.LinearAlgebra;

string In(string name) => Path.Combine(args[0], name);

double[,] general =
{
    { 0.1, 0, -2.5e-300 },
    { 1.0 / 3, 6.02e23, 0 },
};
double[,] symmetric =
{
    { 2, -1, 0 },
    { -1, 3, 7 },
    { 0, 7, 0 },
};
MatrixMarket.Write(In("general-coordinate.mtx"), CreateMatrix.SparseOfArray(general));
MatrixMarket.Write(In("general-array.mtx"), CreateMatrix.DenseOfArray(general));
MatrixMarket.Write(In("general-coordinate.mtx.gz"), CreateMatrix.SparseOfArray(general));
MatrixMarket.Write(In("symmetric-coordinate.mtx"), CreateMatrix.SparseOfArray(symmetric));
MatrixMarket.Write(In("symmetric-array.mtx"), CreateMatrix.DenseOfArray(symmetric));
MatrixMarket.Write(In("symmetric-integer.mtx"), CreateMatrix.SparseOfArray(symmetric), asIntegers: true);
MatrixMarket.Write(In("symmetric-in-full.mtx"), CreateMatrix.SparseOfArray(symmetric), useSymmetry: false);

// The steps are fixed, so that a better choice of steps changes no file.
var steps = new SolverOptions { Scheme = new BackwardEuler(), Controller = new FixedStepController(0.5) };
var outputs = steps with { OutputTimes = [0.5, 1] };
var x = Grid1D.FromNodes([0, 0.25, 1]);
var y = Grid1D.FromNodes([2, 3]);
var z = Grid1D.FromNodes([-1, 0.5]);

var rod = new Diffusion1D(x) { Left = Boundary.Dirichlet(1), Contacts = [new Contact(0.25, 2)] };
rod.Solve(0, 1, steps).WriteCsv(In("line.csv"));
var pair = new CoupledDiffusion1D(rod, rod with { Conductivity = 3 }) { Couplings = [Coupling.Exchange(0, 1, 1)] };
pair.Solve(0, 1, steps).Field(1).WriteCsv(In("field.csv"), [1]);

var plate = new Diffusion2D(x, y) { Left = Boundary.Dirichlet(1), Top = Boundary.Flux(2) }.Solve(0, 1, outputs);
plate.WriteCsv(In("plate.csv"));
plate.WriteVtk(In("plate.pvd"));

var box = new Diffusion3D(x, y, z) { Initial = (a, b, c) => a + (2 * b) + (4 * c) }.Solve(0, 1, outputs);
box.WriteVtk(In("box.pvd"), [1]);
using (StreamWriter writer = File.CreateText(In("box.csv")))
{
    box.WriteCsv(writer, [1]);
}

Solution1D line = (rod with { Contacts = [] }).Solve(0, 1, outputs with { KeepLog = true });
line.PlotProfiles(0.5, 1).Save(In("profiles.svg"));
line.PlotProbes().Save(In("probes.svg"), width: 400, height: 300);
line.PlotSteps(logTime: false).Save(In("steps.svg"), 400, 300);
new[] { ("a", 0.1, 2.0), ("a", 0.01, 20.0) }.PlotWorkPrecision(workLabel: "solves").Save(In("work.svg"), 400, 300);
new Chart(title: "Own data", xLabel: "x", yLabel: "y", logY: true)
    .Line("line", [0, 1, 2], [1, 3, 9], markers: true)
    .Points(name: "points", x: [0.5], y: [2])
    .Save(In("chart.svg"), 400, 300);

// A heat map holds a large bitmap.
using var zipped = new GZipStream(File.Create(In("heat-map.svg.gz")), CompressionLevel.SmallestSize);
zipped.Write(Encoding.UTF8.GetBytes(plate.PlotHeatMap(t: 1).ToSvg(400, 300)));
