using System.Globalization;
using System.Text.RegularExpressions;

namespace AdaptiveTimeStepping;

/// <summary>Reads a column of times: numbers as they are, and dates or readings of a clock as seconds.</summary>
internal sealed class CsvTimes(CsvTable table, CsvNumbers numbers, CsvOptions options)
{
    // Spreadsheets count days from 1900. These are the years 1954 to 2119.
    private const double LeastSerialDay = 20_000;
    private const double MostSerialDay = 80_000;

    private const DateTimeStyles Styles =
        DateTimeStyles.AllowWhiteSpaces
        | DateTimeStyles.AssumeUniversal
        | DateTimeStyles.AdjustToUniversal
        | DateTimeStyles.NoCurrentDateDefault;

    private static readonly Regex Clock = new(
        @"^(?<hours>[0-9]+):(?<minutes>[0-5][0-9])(:(?<seconds>[0-5][0-9]([.,][0-9]+)?))?$"
    );
    private static readonly Regex StartsWithYear = new(@"^(19|20)\d{6}");
    private static readonly Regex EndOfDay = new(@"(?<=[ T])24:00(?=(:00)?$)");
    private static readonly Regex UniversalTime = new(@"\s*UTC");
    private static readonly Regex Ordinal = new(@"(?<=\d)(st|nd|rd|th)\b");
    private static readonly Regex WithShortYear = new(@"^\d\d([-/])\d\d\1\d\d\b");
    private static readonly Regex WithoutYear = new(
        @"^(\p{L}+\.? \d\d?|\d\d?[ -]\p{L}+\.?|\d\d?[-/.]\d\d?\.?),?( +\d\d?:.*)?$"
    );
    private static readonly Regex WithDots = new(@"^\d\d?\.\d\d?\.");

    private static readonly string[] CompactFormats =
    [
        "yyyyMMdd",
        "yyyyMMddHH",
        "yyyyMMddHHmm",
        "yyyyMMddHHmmss",
        "yyyyMMdd HHmm",
        "yyyyMMdd HH:mm",
        "yyyyMMdd HH:mm:ss",
        "yyyyMMdd'T'HHmmssK",
    ];

    private static readonly DateTimeFormatInfo DayFirstFormat = DateTimeFormatInfo.ReadOnly(
        new DateTimeFormatInfo { ShortDatePattern = "dd/MM/yyyy", MonthDayPattern = "dd MMMM" }
    );

    /// <summary>Whether the last column that was read holds dates.</summary>
    public bool AreDates { get; private set; }

    /// <summary>Whether it holds times of day without a date.</summary>
    public bool AreClockReadings { get; private set; }

    /// <summary>The time of each row; null where it cannot be read. Most cells decide what kind they all are.</summary>
    /// <exception cref="FormatException">The times could be read in two ways.</exception>
    public double?[] Read(CsvRow[] rows, string[] cells)
    {
        bool mayBeDates = options.TimeUnit is null;
        if (options.DateFormat is null && !(mayBeDates && Mostly(cell => CompactDate(cell) is not null)))
        {
            if (Mostly(CsvNumbers.IsNumber))
            {
                return AsNumbers(rows, cells);
            }

            if (Mostly(cell => Clock.IsMatch(cell)))
            {
                AreClockReadings = true;
                return SinceEarliest(Array.ConvertAll(cells, SecondsOnClock));
            }
        }

        AreDates = true;
        DateTime?[] dates = AsDates(rows, cells);
        DateTime? origin = options.Origin ?? dates.Min();
        return Array.ConvertAll(dates, date => (date - origin)?.TotalSeconds);

        bool Mostly(Func<string, bool> isOfKind) => 2 * cells.Count(isOfKind) > cells.Length;
    }

    /// <summary>Whether short dates differ, but not in their last part, which is then the year.</summary>
    private static bool EndWithYear(string[] cells)
    {
        string[] dates =
        [
            .. cells.Select(cell => WithShortYear.Match(cell).Value).Where(date => date.Length > 0).Distinct(),
        ];
        return dates.Length > 1 && dates.DistinctBy(date => date[^2..]).Count() == 1;
    }

    private static double?[] SinceEarliest(double?[] seconds)
    {
        double? earliest = seconds.Min();
        return Array.ConvertAll(seconds, time => time - earliest);
    }

    private static double? SecondsOnClock(string cell)
    {
        Match clock = Clock.Match(cell);
        return clock.Success ? (60 * ((60 * Part("hours")) + Part("minutes"))) + Part("seconds") : null;

        double Part(string name) =>
            clock.Groups[name].Success
                ? double.Parse(clock.Groups[name].Value.Replace(',', '.'), CultureInfo.InvariantCulture)
                : 0;
    }

    private static DateTime? CompactDate(string cell) =>
        StartsWithYear.IsMatch(cell)
        && DateTime.TryParseExact(cell, CompactFormats, CultureInfo.InvariantCulture, Styles, out DateTime date)
            ? date
            : null;

    private static DateTime? DateOf(string cell, DateTimeFormatInfo format)
    {
        // Loggers end a day at 24:00.
        string text = EndOfDay.Replace(cell, "00:00");
        int daysLater = text == cell ? 0 : 1;
        text = Ordinal.Replace(UniversalTime.Replace(text, ""), "");
        bool isDate = DateTime.TryParse(text, format, Styles, out DateTime date) && !CsvNumbers.IsNumber(text);
        return (CompactDate(text) ?? (isDate ? date : null))?.AddDays(daysLater);
    }

    private double?[] AsNumbers(CsvRow[] rows, string[] cells)
    {
        double?[] times = Array.ConvertAll(cells, numbers.Read);
        bool looksLikeDays = times.Min() >= LeastSerialDay && times.Max() <= MostSerialDay;
        if (looksLikeDays && options.TimeUnit is null)
        {
            throw table.Fault(
                rows[0],
                $"\"{cells[0]}\" may be a spreadsheet's number for a day. "
                    + $"Set {nameof(CsvOptions.TimeUnit)} to 86400 if it is, and else to 1"
            );
        }

        return Array.ConvertAll(times, time => time * (options.TimeUnit ?? 1));
    }

    private DateTime?[] AsDates(CsvRow[] rows, string[] cells)
    {
        if (options.DateFormat is { } exact)
        {
            return Array.ConvertAll(cells, cell =>
                DateTime.TryParseExact(cell, exact, CultureInfo.InvariantCulture, Styles, out DateTime date)
                    ? date
                    : (DateTime?)null
            );
        }

        Refuse(WithoutYear, "has no year");
        if (options.DayFirst is null && !EndWithYear(cells))
        {
            Refuse(WithShortYear, "may start with the year, the day or the month");
        }

        // Dates with dots start with the day wherever they are used.
        bool? isDayFirst = options.DayFirst ?? (Array.Exists(cells, WithDots.IsMatch) ? true : null);
        if (isDayFirst is { } known)
        {
            return InOrder(known);
        }

        (DateTime?[] dayFirst, DateTime?[] monthFirst) = (InOrder(true), InOrder(false));
        int lead = dayFirst.Count(date => date is not null) - monthFirst.Count(date => date is not null);
        int differing = dayFirst.AsSpan().CommonPrefixLength(monthFirst);
        if (lead == 0 && differing < cells.Length)
        {
            throw table.Fault(
                rows[differing],
                $"\"{cells[differing]}\" may have the day or the month first. "
                    + $"Set {nameof(CsvOptions.DayFirst)} to true or false"
            );
        }

        return lead > 0 ? dayFirst : monthFirst;

        void Refuse(Regex spelling, string doubt)
        {
            if (Array.FindIndex(cells, spelling.IsMatch) is >= 0 and int unclear)
            {
                throw table.Fault(
                    rows[unclear],
                    $"\"{cells[unclear]}\" {doubt}. Give the {nameof(CsvOptions.DateFormat)}"
                );
            }
        }

        DateTime?[] InOrder(bool startsWithDay) =>
            Array.ConvertAll(cells, cell =>
                DateOf(cell, startsWithDay ? DayFirstFormat : DateTimeFormatInfo.InvariantInfo)
            );
    }
}
