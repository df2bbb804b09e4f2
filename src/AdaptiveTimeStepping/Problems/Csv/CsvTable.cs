using System.Globalization;
using System.Text.RegularExpressions;
using CsvHelper;
using CsvHelper.Configuration;
using static System.FormattableString;

namespace AdaptiveTimeStepping;

/// <summary>A row of a file, and the line on which it ends.</summary>
internal readonly record struct CsvRow(int Line, string[] Cells)
{
    /// <summary>Empty beyond the end of the row.</summary>
    public string this[int column] => column < Cells.Length ? Cells[column] : "";
}

/// <summary>
/// The rows under the header of a CSV file. The header is the first row that has all the wanted columns.
/// </summary>
internal sealed class CsvTable
{
    // A title and a logger's settings may stand above the header, in so many rows.
    private const int MostRowsAboveHeader = 200;

    private static readonly Regex Spacing = new(@"[\s_]+");
    private static readonly Regex Unit = new(@"[(\[].*[)\]]$");
    private static readonly Regex Summary = new(
        @"^(grand )?(totals?|sum|mean|average)\W*$",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant
    );
    private static readonly Regex ErrorOrNumber = new(@"^#(\S+[!?]|N/?[AV]|#+|\d+)$");

    private static readonly string[] Separators = [",", ";", "\t", "|", " "];

    private readonly string _path;

    /// <exception cref="FormatException">No row has these columns.</exception>
    public CsvTable(string path, string[] names)
    {
        _path = path;
        string text = CsvText.Read(path);
        foreach (string separator in Separators)
        {
            foreach (CsvRow row in Split(text, separator).Take(MostRowsAboveHeader))
            {
                int[][] matches = Array.ConvertAll(names, name => ColumnsNamed(name, row));
                if (
                    Array.TrueForAll(matches, found => found.Length > 0)
                    && matches.DistinctBy(found => found[0]).Count() == names.Length
                )
                {
                    (Separator, Header) = (separator, row);
                    Columns = [.. matches.Zip(names, Only)];
                    Rows = [.. Split(text, separator).Where(other => other.Line > row.Line && IsData(other))];
                    return;
                }
            }
        }

        throw NoHeader(text, names);
    }

    public string Separator { get; }

    public CsvRow Header { get; }

    /// <summary>The place of each wanted column.</summary>
    public int[] Columns { get; }

    /// <summary>Without empty rows, comments and repeated headers.</summary>
    public CsvRow[] Rows { get; }

    /// <summary>Why the cells of a row may not lie under their names; null if they do.</summary>
    public string? Misfit(CsvRow row)
    {
        if (Separator == " ")
        {
            return row.Cells.Length == Header.Cells.Length
                ? null
                : "it has not as many cells as the header, as from an empty cell, or a space within a name or a date";
        }

        if (row.Cells.Skip(Header.Cells.Length).Any(extra => extra.Length > 0))
        {
            return "it has more cells than the header, as from a decimal comma without quotes";
        }

        if (
            row == Rows[^1]
            && Array.Exists(row.Cells, Summary.IsMatch)
            && !Array.Exists(Rows[0].Cells, Summary.IsMatch)
        )
        {
            return "it seems to be a row of totals";
        }

        // A logger that loses power may stop within a number.
        bool isCutShort =
            row == Rows[^1]
            && row.Cells.Length == Columns.Max() + 1
            && Rows[..^1] is [_, ..] before
            && Array.TrueForAll(before, other => other.Cells.Length > row.Cells.Length);
        return isCutShort ? "it is cut short" : null;
    }

    /// <summary>The error for a row, from a sentence without its full stop.</summary>
    public FormatException Fault(CsvRow row, string fault) => new(Invariant($"{_path}, line {row.Line}: {fault}."));

    private static IEnumerable<CsvRow> Split(string text, string separator)
    {
        var settings = new CsvConfiguration(CultureInfo.InvariantCulture)
        {
            Delimiter = separator,
            BadDataFound = null,
            TrimOptions = TrimOptions.Trim,
            WhiteSpaceChars = separator == " " ? [] : [' '],
        };
        using var parser = new CsvParser(new StringReader(text), settings);
        while (parser.Read())
        {
            string[] cells = Array.ConvertAll(parser.Record!, cell => cell.Trim());
            yield return new CsvRow(parser.RawRow, separator == " " ? WordsOf(cells) : cells);
        }
    }

    /// <summary>
    /// The cells of a row that runs of spaces set apart. A unit in brackets belongs to the name before it, and the mark
    /// of a comment to the word after it.
    /// </summary>
    private static string[] WordsOf(string[] cells)
    {
        List<string> words = [];
        foreach (string cell in cells.Where(cell => cell.Length > 0))
        {
            bool isUnit = cell[0] is '(' or '[' && !CsvNumbers.IsNumber(cell);
            if (words is ["#"] || (isUnit && words.Count > 0))
            {
                words[^1] += " " + cell;
            }
            else
            {
                words.Add(cell);
            }
        }

        return [.. words];
    }

    /// <summary>
    /// The columns with this name or, failing that, with this name and a unit. Letter case only settles a tie.
    /// </summary>
    private static int[] ColumnsNamed(string name, CsvRow row)
    {
        int[] exact = Matching(Plain);
        int[] found = exact.Length > 0 ? exact : Matching(cell => Plain(Unit.Replace(cell, "")));
        int[] inSameCase = Array.FindAll(found, column =>
            Plain(row[column]).StartsWith(Plain(name), StringComparison.Ordinal)
        );
        return inSameCase.Length > 0 ? inSameCase : found;

        int[] Matching(Func<string, string> reduce) =>
            [
                .. Enumerable
                    .Range(0, row.Cells.Length)
                    .Where(column =>
                        string.Equals(reduce(row[column]), Plain(name), StringComparison.OrdinalIgnoreCase)
                    ),
            ];

        static string Plain(string cell) => Spacing.Replace(cell, " ").TrimStart('#').Trim().Normalize();
    }

    private int Only(int[] columns, string name) =>
        columns is [int only]
            ? only
            : throw Fault(Header, $"there are several columns \"{name}\". Give the whole name of one, or rename it");

    // A spreadsheet's errors, such as #DIV/0!, and numbered rows, such as #1, start as a comment does.
    private static bool IsComment(CsvRow row) =>
        row[0].StartsWith('#') && !(row[1].Length > 0 && ErrorOrNumber.IsMatch(row[0]));

    private bool IsData(CsvRow row) =>
        Array.Exists(row.Cells, cell => cell.Length > 0)
        && !IsComment(row)
        && !row.Cells.AsSpan().SequenceEqual(Header.Cells);

    private FormatException NoHeader(string text, string[] names)
    {
        // The likeliest header is the first row that has the most names.
        string[] widest = Separators[..^1]
            .SelectMany(separator => Split(text, separator).Take(MostRowsAboveHeader))
            .Select(row => row.Cells)
            .DefaultIfEmpty([])
            .MaxBy(cells => cells.Count(cell => cell.Any(char.IsLetter)))!;
        string found = widest.Length > 0 ? $"Its header seems to be {Quoted(widest)}" : "It is empty";
        return new FormatException($"{_path} has no row with the columns {Quoted(names)}. {found}.");

        static string Quoted(string[] cells) => string.Join(", ", cells.Select(cell => $"\"{cell}\""));
    }
}
