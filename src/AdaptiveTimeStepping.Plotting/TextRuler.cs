using OxyPlot;

namespace AdaptiveTimeStepping;

/// <summary>
/// Measures text generously, because the viewer chooses the font and OxyPlot clips whatever is wider than it measured.
/// </summary>
internal sealed class TextRuler : PdfRenderContext
{
    // In units of the font's size.
    private const double CharacterWidth = 0.64;
    private const double LineHeight = 1.2;

    public TextRuler()
        : base(1, 1, OxyColors.White) { }

    public static double Width(string? text, double fontSize) => CharacterWidth * fontSize * (text?.Length ?? 0);

    public override OxySize MeasureText(string text, string fontFamily, double fontSize, double fontWeight) =>
        string.IsNullOrEmpty(text) ? OxySize.Empty : new OxySize(Width(text, fontSize), LineHeight * fontSize);
}
