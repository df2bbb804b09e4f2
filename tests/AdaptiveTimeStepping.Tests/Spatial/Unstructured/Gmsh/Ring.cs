namespace AdaptiveTimeStepping.Tests;

/// <summary>A mesh of ring.geo, with the closed forms for its shape.</summary>
internal sealed record Ring(string File, int Dimensions, int Order, int Elements)
{
    private const double InnerRadius = 1;
    private const double OuterRadius = 2;
    private const double Height = 3;
    private const int Sectors = 2;

    // Half the angle of a sector.
    private const double HalfAngle = Math.PI / 4 / Sectors;

    private static readonly Ring[] All =
    [
        new("triangle-3", 2, 1, 8),
        new("triangle-6", 2, 2, 8),
        new("quadrilateral-4", 2, 1, 4),
        new("quadrilateral-8", 2, 2, 4),
        new("quadrilateral-9", 2, 2, 4),
        new("tetrahedron-4", 3, 1, 48),
        new("tetrahedron-4-partitioned", 3, 1, 48),
        new("tetrahedron-10", 3, 2, 48),
        new("prism-6", 3, 1, 16),
        new("prism-15", 3, 2, 16),
        new("prism-18", 3, 2, 16),
        new("hexahedron-8", 3, 1, 8),
        new("hexahedron-20", 3, 2, 8),
        new("hexahedron-27", 3, 2, 8),
    ];

    public static TheoryData<string> Files => [.. All.Select(ring => ring.File)];

    /// <summary>The area of the flat side at y = 0.</summary>
    public double Cut => (OuterRadius - InnerRadius) * Depth;

    /// <summary>
    /// A sector of radius 1 is a triangle. The second order adds a parabolic segment, which by Archimedes has 2/3 of
    /// its chord times its height.
    /// </summary>
    public double Base
    {
        get
        {
            double triangle = Math.Sin(HalfAngle) * Math.Cos(HalfAngle);
            double chord = 2 * Math.Sin(HalfAngle);
            double segment = Order == 1 ? 0 : 2.0 / 3 * chord * (1 - Math.Cos(HalfAngle));
            return Sectors * (triangle + segment) * ((OuterRadius * OuterRadius) - (InnerRadius * InnerRadius));
        }
    }

    public double Volume => Base * Depth;

    /// <summary>The area of the whole boundary.</summary>
    public double Skin
    {
        get
        {
            double walls = Sectors * Arc * (InnerRadius + OuterRadius) * Depth;
            double ends = Dimensions == 3 ? 2 * Base : 0;
            return walls + (2 * Cut) + ends;
        }
    }

    private double Depth => Dimensions == 3 ? Height : 1;

    /// <summary>The length of the chord or the parabola that stands for the arc of a sector of radius 1.</summary>
    private double Arc
    {
        get
        {
            double halfChord = Math.Sin(HalfAngle);
            double slope = 2 * (1 - Math.Cos(HalfAngle)) / halfChord;
            return Order == 1 ? 2 * halfChord : halfChord * (double.Hypot(1, slope) + (Math.Asinh(slope) / slope));
        }
    }

    public static Ring Of(string file) => All.Single(ring => ring.File == file);

    /// <summary>The nodes of a complete mesh that has so many cells along each edge of the body.</summary>
    public int Nodes(int cells) => (int)Math.Pow((Order * cells) + 1, Dimensions);
}
