using static System.FormattableString;

namespace AdaptiveTimeStepping;

/// <summary>
/// Finds a coefficient that jumps within a cell. All the finer grids may then misplace it alike, and so agree on a
/// wrong value.
/// </summary>
internal static class JumpsInCells
{
    private const double LeastJump = 1e-3;

    // A jump within this share of a cell from a node is on it.
    private const double OnNodeShare = 1e-9;

    /// <summary>
    /// The first on a line through the middle of the grid along each axis, as a message gives it; null if there is
    /// none.
    /// </summary>
    public static string? First(ISolvable equation)
    {
        Grid1D[] axes = equation.Axes;
        Point middle = axes.Index()
            .Aggregate(default(Point), (point, axis) => point.With(axis.Index, MiddleOf(axis.Item)));
        IEnumerable<string> places =
            from data in equation.Data().SelectMany(whole => whole.AsFormula().Data).Distinct()
            from term in data.Terms
            from axis in axes.Index()
            from cell in axis.Item.Points.Zip(axis.Item.Points.Skip(1))
            let jump = JumpIn(x => term.SpaceAt(middle.With(axis.Index, x)), cell.First, cell.Second)
            where jump is not null
            select Invariant($"{Point.Name(axis.Index)} = {jump:G6}");
        return places.FirstOrDefault();
    }

    private static double MiddleOf(Grid1D grid) =>
        (grid.Points[grid.Cells / 2] + grid.Points[(grid.Cells / 2) + 1]) / 2;

    private static double? JumpIn(Func<double, double> data, double left, double right)
    {
        (double from, double to) = (double.Lerp(left, right, OnNodeShare), double.Lerp(right, left, OnNodeShare));
        return new ValueChange(data, (from, data(from)), (to, data(to))) { LeastShare = LeastJump }.FindJump();
    }
}
