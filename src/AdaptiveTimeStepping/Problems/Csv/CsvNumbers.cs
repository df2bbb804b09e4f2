using System.Globalization;
using System.Text.RegularExpressions;

namespace AdaptiveTimeStepping;

/// <summary>Reads the numbers of a table, which all have the same decimal mark.</summary>
internal sealed class CsvNumbers
{
    private static readonly Regex Grouped = new(@"^[+-]?[1-9]\d{0,2}([,'’\s]\d{3})+(\.\d*)?$");
    private static readonly Regex GroupMark = new(@"[,'’\s]");
    private static readonly Regex Missing = new(
        @"^(|[-–—]+|\?|nan|#?n/?a|null|none|nil|missing)$",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant
    );

    private readonly bool _hasDecimalComma;

    /// <param name="table">The table.</param>
    /// <param name="hasDecimalComma">Null to find that out.</param>
    /// <exception cref="FormatException">The wanted columns could be read in both ways.</exception>
    public CsvNumbers(CsvTable table, bool? hasDecimalComma) => _hasDecimalComma = hasDecimalComma ?? FindMark(table);

    /// <summary>Whether a cell says that there is no value.</summary>
    public static bool IsMissing(string cell) => Missing.IsMatch(cell);

    /// <summary>Whether a cell is a number with either decimal mark.</summary>
    public static bool IsNumber(string cell) =>
        (Parse(cell, hasDecimalComma: false) ?? Parse(cell, hasDecimalComma: true)) is not null;

    /// <summary>Null if it is no finite number.</summary>
    public double? Read(string cell) => Parse(cell, _hasDecimalComma);

    private static double? Parse(string cell, bool hasDecimalComma)
    {
        // Spreadsheets write a true minus sign, or put a negative number in brackets.
        string text = cell is ['(', .. var inner, ')'] ? "-" + inner : cell.Replace('−', '-');
        if (hasDecimalComma)
        {
            text = string.Concat(
                text.Select(letter =>
                    letter switch
                    {
                        ',' => '.',
                        '.' => ',',
                        _ => letter,
                    }
                )
            );
        }

        text = Grouped.IsMatch(text) ? GroupMark.Replace(text, "") : text;
        return
            double.TryParse(
                text,
                NumberStyles.Float | NumberStyles.AllowTrailingSign,
                CultureInfo.InvariantCulture,
                out double value
            ) && double.IsFinite(value)
            ? value
            : null;
    }

    /// <summary>
    /// The wanted columns decide by the majority of their cells that read in only one way, and else the others.
    /// </summary>
    private static bool FindMark(CsvTable table)
    {
        IEnumerable<(CsvRow Row, string Cell)> wanted = table.Rows.SelectMany(
            _ => table.Columns,
            (row, column) => (row, row[column])
        );
        int votes = wanted.Sum(at => VoteOf(at.Cell));
        if (votes != 0 || wanted.FirstOrDefault(at => IsAmbiguous(at.Cell)) is not (CsvRow row, string cell))
        {
            return votes > 0;
        }

        votes = table.Rows.SelectMany(other => other.Cells).Sum(VoteOf);

        // Where the decimal mark is a comma, spreadsheets set the cells apart by semicolons.
        bool isUsualPoint = !cell.Contains(',', StringComparison.Ordinal) && table.Separator != ";";
        return votes != 0 || isUsualPoint
            ? votes > 0
            : throw table.Fault(
                row,
                $"\"{cell}\" may have a decimal mark or a mark of thousands. "
                    + $"Set {nameof(CsvOptions.DecimalComma)} to true or false"
            );
    }

    private static bool IsAmbiguous(string cell) =>
        Parse(cell, hasDecimalComma: true) is { } one
        && Parse(cell, hasDecimalComma: false) is { } other
        && one != other;

    /// <summary>1 for a number only with a decimal comma, −1 for one only with a point, and else 0.</summary>
    private static int VoteOf(string cell) =>
        (Parse(cell, hasDecimalComma: true) is null ? 0 : 1) - (Parse(cell, hasDecimalComma: false) is null ? 0 : 1);
}
