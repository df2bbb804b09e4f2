using System.Runtime.CompilerServices;
using OxyPlot;
using OxyPlot.Axes;
using static System.FormattableString;

namespace AdaptiveTimeStepping;

// Pictures of solutions on meshes.
public static partial class Plots
{
    // Along each side of a picture. An outline takes more samples than a smooth field does.
    private const int MeshSamples = 400;

    private static readonly string[] AxisNames = ["x", "y", "z"];

    /// <summary>
    /// The solution on a plane mesh at one time as colour, to scale unless one side is more than five times the other.
    /// </summary>
    [OverloadResolutionPriority(-1)]
    public static Chart PlotHeatMap(this MeshSolution solution, double t)
    {
        ArgumentNullException.ThrowIfNull(solution);
        return solution.Mesh.Dimensions == 2
            ? MeshMap(solution, t, TimeTitle(solution, t), normal: 2, position: 0)
            : throw new ArgumentException("The mesh is a solid. Use PlotSlice, and give x, y or z.", nameof(solution));
    }

    /// <summary>
    /// The same for a slice through a solid, on which the one coordinate that is given is constant:
    /// <c>PlotSlice(t, y: 0.02)</c>.
    /// </summary>
    public static Chart PlotSlice(
        this MeshSolution solution,
        double t,
        double? x = null,
        double? y = null,
        double? z = null
    )
    {
        ArgumentNullException.ThrowIfNull(solution);
        if (solution.Mesh.Dimensions == 2)
        {
            throw new ArgumentException("The mesh is plane. Use PlotHeatMap.", nameof(solution));
        }

        double?[] given = [x, y, z];
        if (given.Count(coordinate => coordinate is not null) != 1)
        {
            throw new ArgumentException("Give exactly one of x, y and z.", nameof(x));
        }

        int normal = Array.FindIndex(given, coordinate => coordinate is not null);
        double position = given[normal]!.Value;
        return MeshMap(
            solution,
            t,
            Invariant($"{TimeTitle(solution, t)}, {AxisNames[normal]} = {position:G6}"),
            normal,
            position
        );
    }

    private static Chart MeshMap(MeshSolution solution, double t, string title, int normal, double position)
    {
        ((double X, double Y, double Z) least, (double X, double Y, double Z) greatest) = solution.Mesh.Extent;
        (double From, double To)[] ranges = [(least.X, greatest.X), (least.Y, greatest.Y), (least.Z, greatest.Z)];
        (int first, int second) = (normal == 0 ? 1 : 0, normal == 2 ? 1 : 2);
        double[] across = Evenly(ranges[first].From, ranges[first].To, MeshSamples);
        double[] up = Evenly(ranges[second].From, ranges[second].To, MeshSamples);
        double[] point = [position, position, position];
        double[,] values = Tabulate(across, up, ValueAt);
        if (values.Cast<double>().All(double.IsNaN))
        {
            (string name, (double from, double to)) = (AxisNames[normal], ranges[normal]);
            throw new ArgumentOutOfRangeException(
                name,
                Invariant(
                    $"The slice at {name} = {position} misses the mesh, in which {name} runs from {from:G6} to {to:G6}."
                )
            );
        }

        Chart chart = PlaneMap(new Chart(title, AxisNames[first], AxisNames[second]), across, up, values);
        chart.Model.Axes.OfType<LinearColorAxis>().Single().InvalidNumberColor = OxyColors.Transparent;
        return chart;

        double ValueAt(double a, double b)
        {
            (point[first], point[second]) = (a, b);
            if (!solution.Mesh.Contains(point[0], point[1], point[2]))
            {
                return double.NaN;
            }

            return solution.Mesh.Dimensions == 2
                ? solution.ValueAt(a, b, t)
                : solution.ValueAt(point[0], point[1], point[2], t);
        }
    }
}
