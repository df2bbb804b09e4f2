namespace Papers;

/// <summary>Where one text's tables and figures go.</summary>
internal sealed class Report(TextWriter output, string folder)
{
    public void Text(string text) => output.WriteLine(text + Environment.NewLine);

    /// <summary>Prints aligned columns. The first row is the header.</summary>
    public void Table(string caption, IEnumerable<IEnumerable<object>> rows)
    {
        string[][] cells = [.. rows.Select(row => row.Select(cell => $"{cell}").ToArray())];
        output.WriteLine(caption);
        foreach (string[] row in cells)
        {
            output.WriteLine("  " + string.Join("  ", row.Select(Pad)));
        }

        output.WriteLine();

        string Pad(string cell, int column)
        {
            int width = cells.Max(row => column < row.Length ? row[column].Length : 0);
            return column == 0 ? cell.PadRight(width) : cell.PadLeft(width);
        }
    }

    /// <summary>Saves a chart as NAME.svg, with a new title if one is given.</summary>
    public void Figure(string name, Chart chart, string? title = null)
    {
        string path = Path.Combine(folder, name + ".svg");
        chart.Model.Title = title ?? chart.Model.Title;
        chart.Save(path);
        output.WriteLine($"Drew {path}");
    }
}
