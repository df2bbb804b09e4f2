using MathNet.Numerics;

namespace AdaptiveTimeStepping;

/// <summary>The degree of the polynomials that a quadrature rule integrates exactly.</summary>
internal enum Exactness
{
    Linear,
    Quadratic,
    Quintic,
}

/// <summary>Symmetric quadrature rules with positive weights, for simplices of up to three dimensions.</summary>
internal static class SimplexRules
{
    /// <summary>The barycentric coordinates of each point, and its weight in the unit simplex.</summary>
    public static (double[] Coordinates, double Weight)[] For(int dimensions, Exactness exactness)
    {
        double volume = 1 / SpecialFunctions.Factorial(dimensions);
        return [.. Means(dimensions, exactness).Select(point => (point.Coordinates, volume * point.Weight))];
    }

    // The quintic rules are those of Gauss and Radon, and the 14 points of Walkington's "Quadrature on simplices of
    // arbitrary dimension". The weights of each rule add up to 1.
    private static (double[] Coordinates, double Weight)[] Means(int dimensions, Exactness exactness)
    {
        int corners = dimensions + 1;
        double root15 = Math.Sqrt(15);
        return (dimensions, exactness) switch
        {
            (0, _) or (_, Exactness.Linear) => Middle(1),
            (_, Exactness.Quadratic) => TowardCorners((1 - (1 / Math.Sqrt(corners + 1))) / corners, 1.0 / corners),
            (1, _) => [.. Middle(4.0 / 9), .. TowardCorners((5 - root15) / 10, 5.0 / 18)],
            (2, _) =>
            [
                .. Middle(9.0 / 40),
                .. TowardCorners((6 - root15) / 21, (155 - root15) / 1200),
                .. TowardCorners((6 + root15) / 21, (155 + root15) / 1200),
            ],
            _ =>
            [
                .. TowardCorners(0.31088591926330060980, 0.11268792571801585080),
                .. TowardCorners(0.09273525031089122640, 0.07349304311636194954),
                .. TowardEdges(0.04550370412564964949, 0.04254602077708146644),
            ],
        };

        (double[], double)[] Middle(double weight) => [(Coordinates(_ => 1.0 / corners), weight)];

        // All coordinates but one have the given value.
        (double[], double)[] TowardCorners(double others, double weight) =>
            [
                .. from corner in Enumerable.Range(0, corners)
                select (Coordinates(i => i == corner ? 1 - (dimensions * others) : others), weight),
            ];

        // Two of the four coordinates have the given value.
        (double[], double)[] TowardEdges(double others, double weight) =>
            [
                .. from second in Enumerable.Range(0, corners)
                from first in Enumerable.Range(0, second)
                select (Coordinates(i => i == first || i == second ? 0.5 - others : others), weight),
            ];

        double[] Coordinates(Func<int, double> coordinate) => [.. Enumerable.Range(0, corners).Select(coordinate)];
    }
}
