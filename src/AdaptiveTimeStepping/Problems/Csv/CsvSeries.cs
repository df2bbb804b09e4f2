namespace AdaptiveTimeStepping;

/// <summary>
/// Reads one column of a CSV file against its column of times, and refuses what it would have to guess.
/// </summary>
internal sealed class CsvSeries
{
    // Loggers put the units and the kind of sample under the header.
    private const int MostRowsOfUnits = 3;

    // A table is regular if this share of its steps are the usual one, to this share of it.
    private const double RegularShare = 0.8;
    private const double StepSpread = 0.15;

    // In a regular table a step that is so many times the usual one has lost a row.
    private const double LeastGap = 1.5;

    private const string Skip = $"Mend it, or set {nameof(CsvOptions.SkipBadRows)}";
    private const string Bridge = $"Set {nameof(CsvOptions.BridgeGaps)} to draw a straight line over gaps";

    private readonly CsvOptions _options;
    private readonly CsvTable _table;
    private readonly CsvNumbers _numbers;
    private readonly CsvTimes _times;

    public CsvSeries(string path, string time, string value, CsvOptions? options)
    {
        Require.NotNull(path);
        Require.NotNull(time);
        Require.NotNull(value);
        _options = options ?? new CsvOptions();
        _table = new CsvTable(path, _options.TimeOfDay is { } clock ? [time, value, clock] : [time, value]);
        _numbers = new CsvNumbers(_table, _options.DecimalComma);
        _times = new CsvTimes(_table, _numbers, _options);
    }

    private bool BridgesGaps => _options.BridgeGaps || _options.SkipBadRows;

    /// <summary>The samples, in the order of time.</summary>
    /// <exception cref="FormatException">The file is unclear or faulty.</exception>
    public (double[] Times, double[] Values) Read()
    {
        CsvRow[] rows = [.. _table.Rows.SkipWhile((row, i) => i < MostRowsOfUnits && IsRowOfUnits(row))];
        double?[] times = _times.Read(rows, Array.ConvertAll(rows, TimeCellOf));
        Sample[] samples = [.. rows.Zip(times, SampleOf).OfType<Sample>()];
        if (samples.Length == 0)
        {
            throw _table.Fault(_table.Header, "there are no values under this header");
        }

        // Some programs put the newest row first. Two readings of a clock may instead have passed midnight.
        bool neverRises = samples.Zip(samples[1..]).All(pair => pair.Second.Time <= pair.First.Time);
        bool mayPassMidnight = _times.AreClockReadings && samples.Length == 2;
        if (neverRises && samples[^1].Time < samples[0].Time && !mayPassMidnight)
        {
            Array.Reverse(samples);
        }

        (Sample Before, Sample After)[] steps = [.. samples.Zip(samples[1..])];
        Array.ForEach(steps, step => CheckOrder(step.Before, step.After));
        CheckGaps(steps);
        return (Array.ConvertAll(samples, sample => sample.Time), Array.ConvertAll(samples, sample => sample.Value));
    }

    private string TimeCellOf(CsvRow row) =>
        _table.Columns is [int date, _, int clock] ? $"{row[date]} {row[clock]}" : row[_table.Columns[0]];

    private string ValueCellOf(CsvRow row) => row[_table.Columns[1]];

    private bool IsRowOfUnits(CsvRow row) =>
        !TimeCellOf(row).Any(char.IsAsciiDigit) && !CsvNumbers.IsNumber(ValueCellOf(row));

    /// <summary>Null for a row that the options allow to leave out.</summary>
    private Sample? SampleOf(CsvRow row, double? time)
    {
        string cell = ValueCellOf(row);
        string? misfit = _table.Misfit(row);
        if (misfit is null && time is not null && _numbers.Read(cell) is { } value)
        {
            return new Sample(row, time.Value, value);
        }

        (string fault, bool isAllowed) = (misfit, time) switch
        {
            (not null, _) => ($"{misfit}. {Skip}", _options.SkipBadRows),
            (_, null) => (
                $"\"{TimeCellOf(row)}\" is no time. {Skip}, or give the {nameof(CsvOptions.DateFormat)}",
                _options.SkipBadRows
            ),
            _ when CsvNumbers.IsMissing(cell) => ($"the value is missing. {Bridge}", BridgesGaps),
            _ => ($"\"{cell}\" is no number like the others. {Skip}", _options.SkipBadRows),
        };
        return isAllowed ? null : throw _table.Fault(row, fault);
    }

    // A repeated number is a jump, as in any table. A repeated date has lost its time of day, or its time zone.
    private void CheckOrder(Sample before, Sample after)
    {
        if (after.Time < before.Time)
        {
            throw _table.Fault(
                after.Row,
                $"\"{TimeCellOf(after.Row)}\" comes after \"{TimeCellOf(before.Row)}\". Sort the rows, "
                    + "and give local times their offset if the clock was put back"
            );
        }

        if (_times.AreDates && after.Time == before.Time && after.Value != before.Value)
        {
            throw _table.Fault(
                after.Row,
                $"\"{TimeCellOf(after.Row)}\" comes twice, with different values. "
                    + "If the time of day has a column of its own, "
                    + $"name that as {nameof(CsvOptions.TimeOfDay)}"
            );
        }
    }

    private void CheckGaps((Sample Before, Sample After)[] steps)
    {
        double[] lengths =
        [
            .. steps.Select(step => step.After.Time - step.Before.Time).Where(length => length > 0).Order(),
        ];
        if (BridgesGaps || lengths.Length == 0)
        {
            return;
        }

        double usual = lengths[lengths.Length / 2];
        bool isRegular =
            lengths.Count(length => Math.Abs(length - usual) <= StepSpread * usual) >= RegularShare * lengths.Length;
        foreach ((Sample before, Sample after) in steps)
        {
            if (isRegular && after.Time - before.Time > LeastGap * usual)
            {
                throw _table.Fault(
                    after.Row,
                    $"rows are missing between \"{TimeCellOf(before.Row)}\" and \"{TimeCellOf(after.Row)}\". {Bridge}"
                );
            }
        }
    }

    private sealed record Sample(CsvRow Row, double Time, double Value);
}
