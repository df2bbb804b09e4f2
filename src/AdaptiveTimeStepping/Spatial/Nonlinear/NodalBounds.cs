using static System.FormattableString;

namespace AdaptiveTimeStepping;

/// <summary>The bounds of each field at the nodes of its unknowns, in one run.</summary>
internal sealed class NodalBounds(NonlinearField[] fields, int size) : IBounds
{
    private readonly double[] _lower = [.. Enumerable.Repeat(double.NegativeInfinity, size)];
    private readonly double[] _upper = [.. Enumerable.Repeat(double.PositiveInfinity, size)];
    private readonly Point[][] _points = Array.ConvertAll(fields, field =>
        Array.ConvertAll(field.Nodes, field.AllNodes.Position)
    );

    private readonly bool _varies = fields
        .SelectMany(field => field.Form.Bounds?.Data ?? [])
        .Any(bound => bound.Dependence != TimeDependence.Constant);

    private double? _time;

    public (double[] Lower, double[] Upper) At(double time)
    {
        if (_time is null || (_varies && time != _time))
        {
            _time = null;
            for (int i = 0; i < fields.Length; i++)
            {
                Sample(fields[i], _points[i], time);
            }

            _time = time;
        }

        return (_lower, _upper);
    }

    private void Sample(NonlinearField field, Point[] points, double time)
    {
        for (int own = 0; field.Form.Bounds is { } bounds && own < points.Length; own++)
        {
            double lower = bounds.LowerAt(points[own], time);
            double upper = bounds.UpperAt(points[own], time);
            bool leavesRoom = lower <= upper && lower < double.PositiveInfinity && upper > double.NegativeInfinity;
            if (!leavesRoom)
            {
                string place = Invariant(
                    $"{points[own].Describe(field.AllNodes.Dimensions)}, t = {Segment.Shown(time)}"
                );
                string message = Invariant(
                    $"No value lies between LowerBound {lower} and UpperBound {upper} at {place}."
                );
                throw new StepFailureException(FailureCause.InvalidData, message)
                {
                    ParameterName = bounds.Lower is null ? nameof(IEquation.UpperBound) : nameof(IEquation.LowerBound),
                };
            }

            (_lower[field.Indices[own]], _upper[field.Indices[own]]) = (lower, upper);
        }
    }
}
