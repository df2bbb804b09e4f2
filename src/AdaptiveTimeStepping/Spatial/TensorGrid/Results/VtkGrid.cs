using System.Xml;
using static System.FormattableString;

namespace AdaptiveTimeStepping;

/// <summary>Writes a solution on a tensor grid as VTK's rectilinear grids.</summary>
internal static class VtkGrid
{
    public static void Write(string path, GridHistory history, double[] times) =>
        VtkSeries.Write(path, ("RectilinearGrid", "vtr"), times, (xml, t) =>
            WriteGrid(xml, history.Layout, history.At(t).Values())
        );

    private static void WriteGrid(XmlWriter xml, GridLayout layout, double[] values)
    {
        string extent = string.Join(' ', layout.Axes.Select(axis => Invariant($"0 {axis.Nodes - 1}")));
        xml.WriteAttributeString("WholeExtent", extent);
        VtkSeries.Start(xml, "Piece", ("Extent", extent));
        VtkSeries.Start(xml, "PointData", ("Scalars", "u"));
        VtkSeries.WriteArray<double>(xml, "u", values);
        xml.WriteEndElement();
        VtkSeries.Start(xml, "Coordinates");
        foreach (GridAxis axis in layout.Axes)
        {
            VtkSeries.WriteArray<double>(xml, Point.Name(axis.Index), axis.Mesh.Nodes.AsSpan(0, axis.Nodes));
        }
    }
}
