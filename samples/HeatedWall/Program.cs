using AdaptiveTimeStepping;
using static System.FormattableString;

// NAFEMS T3: a steel wall 0.1 m thick, with one face held at 0 °C and the other heated and cooled.
var wall = new Diffusion1D(Grid1D.Uniform(0, 0.1, cells: 400))
{
    Capacity = 7200 * 440.5,
    Conductivity = 35,
    Left = Boundary.Dirichlet(0),
    Right = Boundary.Dirichlet(t => 100 * Math.Sin(Math.PI * t / 40)),
    Initial = x => 0,
};
Solution1D solution = wall.Solve(0, 32);

Console.WriteLine("NAFEMS T3: temperature at x = 0.08 m, t = 32 s");
Console.WriteLine(Invariant($"  computed   {solution.ValueAt(x: 0.08, t: 32):F2} °C"));
Console.WriteLine("  published  36.6 °C");

SolverStatistics work = solution.Statistics;
string code = TridiagonalSolver.VectorBits > 0 ? $"{TridiagonalSolver.VectorBits}-bit SIMD" : "scalar code";
Console.WriteLine($"{work.AcceptedSteps} steps of {work.Scheme} on {wall.Grid.Cells} cells, solved with {code}");
