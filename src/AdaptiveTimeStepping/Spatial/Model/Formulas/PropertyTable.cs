namespace AdaptiveTimeStepping;

/// <summary>Straight lines between the rows of a table, and constant beyond its ends.</summary>
internal sealed class PropertyTable : Operation
{
    // Piece i lies between point i − 1 and point i. The first and the last are the ones beyond the ends.
    private readonly double[] _starts;
    private readonly double[] _values;
    private readonly double[] _slopes;

    public PropertyTable(double[] points, double[] values)
        : this(points, [values[0], .. values], new double[points.Length + 1])
    {
        for (int piece = 1; piece < points.Length; piece++)
        {
            _slopes[piece] = (values[piece] - values[piece - 1]) / (points[piece] - points[piece - 1]);
        }
    }

    private PropertyTable(double[] points, double[] values, double[] slopes)
    {
        Points = points;
        _starts = [points[0], .. points];
        _values = values;
        _slopes = slopes;
    }

    public double[] Points { get; }

    public override double Apply(ReadOnlySpan<double> arguments) => InPiece(PieceOf(arguments[0]), arguments[0]);

    public override void Apply(ReadOnlySpan<ArraySegment<double>> arguments, Span<double> result)
    {
        ReadOnlySpan<double> values = arguments[0];
        int piece = 0;
        for (int i = 0; i < values.Length; i++)
        {
            // Neighbours are nearly always in the same piece.
            double x = values[i];
            bool isInside = (piece == 0 || x >= Points[piece - 1]) && (piece == Points.Length || x < Points[piece]);
            piece = isInside ? piece : PieceOf(x);
            result[i] = InPiece(piece, x);
        }
    }

    public override Formula Partial(Call call, int argument) =>
        new PropertyTable(Points, values: _slopes, slopes: new double[_slopes.Length]).Of(call.Arguments);

    private int PieceOf(double x)
    {
        int index = Array.BinarySearch(Points, x);
        return index < 0 ? ~index : index + 1;
    }

    private double InPiece(int piece, double x) => _values[piece] + (_slopes[piece] * (x - _starts[piece]));
}
