using OxyPlot;

namespace AdaptiveTimeStepping;

/// <summary>Measures text generously, because the viewer chooses the font and OxyPlot clips whatever is wider than it measured.</summary>
internal sealed class TextRuler : PdfRenderContext
{
    public TextRuler()
        : base(1, 1, OxyColors.White) { }

    public override OxySize MeasureText(string text, string fontFamily, double fontSize, double fontWeight) =>
        string.IsNullOrEmpty(text) ? OxySize.Empty : new OxySize(0.64 * fontSize * text.Length, 1.2 * fontSize);
}
