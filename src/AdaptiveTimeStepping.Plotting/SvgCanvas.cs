using System.Text;
using System.Xml;
using OxyPlot;

namespace AdaptiveTimeStepping;

/// <summary>Draws a model as SVG. A character that XML cannot hold is drawn as the replacement character.</summary>
internal sealed class SvgCanvas : SvgRenderContext
{
    private SvgCanvas(Stream stream, int width, int height, OxyColor background)
        : base(
            stream,
            width,
            height,
            isDocument: true,
            new TextRuler(),
            background,
            useVerticalTextAlignmentWorkaround: true
        ) { }

    public static string Draw(PlotModel model, int width, int height)
    {
        using var stream = new MemoryStream();
        using var canvas = new SvgCanvas(stream, width, height, model.Background);
        IPlotModel plot = model;
        plot.Update(updateData: true);
        plot.Render(canvas, new OxyRect(0, 0, width, height));

        // OxyPlot would draw the exception in place of the chart.
        if (model.GetLastPlotException() is { } failure)
        {
            throw new InvalidOperationException($"The chart cannot be drawn: {failure.Message}", failure);
        }

        canvas.Complete();
        canvas.Flush();
        stream.Position = 0;
        using var reader = new StreamReader(stream);
        return reader.ReadToEnd();
    }

    public override void DrawText(
        ScreenPoint p,
        string text,
        OxyColor c,
        string fontFamily,
        double fontSize,
        double fontWeight,
        double rotate,
        HorizontalAlignment halign,
        VerticalAlignment valign,
        OxySize? maxSize
    ) => base.DrawText(p, Writable(text ?? ""), c, fontFamily, fontSize, fontWeight, rotate, halign, valign, maxSize);

    // Half of a surrogate pair is already enumerated as the replacement character.
    private static string Writable(string text) =>
        string.Concat(text.EnumerateRunes().Select(rune => IsAllowed(rune) ? rune : Rune.ReplacementChar));

    private static bool IsAllowed(Rune rune) => !rune.IsBmp || XmlConvert.IsXmlChar((char)rune.Value);
}
