using static System.FormattableString;

namespace AdaptiveTimeStepping;

/// <summary>One measurement, for a fit. It is immutable; <c>with</c> makes a changed copy.</summary>
public sealed record Reading
{
    private readonly int _dimensions;
    private readonly Func<Solution, double, double>? _quantity;

    /// <summary>The solution on a line, at a position and a time.</summary>
    public Reading(double x, double t, double value)
        : this(1, new Point(x), t, value) { }

    /// <summary>The solution in the plane.</summary>
    public Reading(double x, double y, double t, double value)
        : this(2, new Point(x, y), t, value) { }

    /// <summary>The solution in a solid.</summary>
    public Reading(double x, double y, double z, double t, double value)
        : this(3, new Point(x, y, z), t, value) { }

    private Reading(
        int dimensions,
        Point point,
        double t,
        double value,
        Func<Solution, double, double>? quantity = null
    )
    {
        (_dimensions, _quantity) = (dimensions, quantity);
        (X, Y, Z) = (Require.Finite(point.X, "x"), Require.Finite(point.Y, "y"), Require.Finite(point.Z, "z"));
        Time = Require.Finite(t);
        Value = Require.Finite(value);
    }

    /// <summary>The first coordinate of the sensor.</summary>
    public double X { get; }

    /// <summary>The second; 0 if there is none.</summary>
    public double Y { get; }

    /// <summary>The third; 0 if there is none.</summary>
    public double Z { get; }

    /// <summary>When it was taken.</summary>
    public double Time { get; }

    /// <summary>What was measured.</summary>
    public double Value { get; }

    /// <summary>The field that was measured, in a coupled system. The default is 0.</summary>
    public int Field
    {
        get;
        init => field = Require.AtLeast(value, 0, nameof(Field));
    }

    /// <summary>
    /// What its squared residual is multiplied by: best 1 / σ², for a standard deviation σ. Only the ratios count. The
    /// default is 1.
    /// </summary>
    public double Weight
    {
        get;
        init => field = Require.NotNegative(value, nameof(Weight));
    } = 1;

    /// <summary>
    /// The name of the sensor, by which a plot groups the readings. By default it tells the position and the field.
    /// </summary>
    public string Sensor
    {
        get => field ?? DescribePlace();
        init;
    }

    /// <summary>A measurement of anything else that can be read from a solution, such as a flux.</summary>
    /// <param name="quantity">Reads it from the solution of its <see cref="Field"/>, at a time.</param>
    /// <param name="t">When it was taken.</param>
    /// <param name="value">What was measured.</param>
    public static Reading Of<TSolution>(Func<TSolution, double, double> quantity, double t, double value)
        where TSolution : SpatialSolution
    {
        Require.NotNull(quantity);
        return new Reading(0, default, t, value, (solution, time) =>
            solution is TSolution own
                ? quantity(own, time)
                : throw Require.Must(
                    "readings",
                    $"be of a {solution.GetType().Name}, but one is of a {typeof(TSolution).Name}"
                )
        );
    }

    /// <summary>
    /// The readings of one sensor, from two columns of a CSV file that is read as by <see cref="TimeSeries.ReadCsv"/>.
    /// </summary>
    /// <param name="path">The file.</param>
    /// <param name="time">The name of the column of times. Dates become seconds since the earliest.</param>
    /// <param name="value">The name of the column of values.</param>
    /// <param name="x">Where the sensor is.</param>
    /// <param name="y">Its second coordinate, if there is one.</param>
    /// <param name="z">Its third.</param>
    /// <param name="options">Settles what the file leaves open. A gap that they allow gives no reading.</param>
    /// <inheritdoc cref="TimeSeries.ReadCsv" path="/exception"/>
    public static Reading[] ReadCsv(
        string path,
        string time,
        string value,
        double x,
        double? y = null,
        double? z = null,
        CsvOptions? options = null
    )
    {
        int dimensions = (y, z) switch
        {
            (null, null) => 1,
            (_, null) => 2,
            (null, _) => throw Require.Must(nameof(y), "be given if z is"),
            _ => 3,
        };
        (double[] times, double[] values) = new CsvSeries(path, time, value, options).Read();
        return
        [
            .. times.Zip(values, (t, measured) =>
                new Reading(dimensions, new Point(x, y ?? 0, z ?? 0), t, measured) { Sensor = value }
            ),
        ];
    }

    /// <summary>What a solution has in its place.</summary>
    internal double In(Solution solution) =>
        (solution.FieldAt(Field), _dimensions) switch
        {
            (var own, 0) => _quantity!(own, Time),
            (Solution1D line, 1) => line.ValueAt(X, Time),
            (Solution2D plane, 2) => plane.ValueAt(X, Y, Time),
            (Solution3D box, 3) => box.ValueAt(X, Y, Z, Time),
            (MeshSolution mesh, 2) => mesh.ValueAt(X, Y, Time),
            (MeshSolution mesh, 3) => mesh.ValueAt(X, Y, Z, Time),
            _ => throw Require.Must(
                "readings",
                $"have as many coordinates as the equation, but one is at {DescribePlace()}"
            ),
        };

    private string DescribePlace() =>
        (_dimensions == 0 ? "quantity" : new Point(X, Y, Z).Describe(_dimensions))
        + (Field == 0 ? "" : Invariant($", field {Field}"));
}
