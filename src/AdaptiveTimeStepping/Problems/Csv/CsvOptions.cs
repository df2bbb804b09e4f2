namespace AdaptiveTimeStepping;

/// <summary>
/// Settles what a CSV file leaves open. None is needed for most files, and a message names the one that is. They are
/// immutable; <c>with</c> makes a changed copy.
/// </summary>
public sealed record CsvOptions
{
    /// <summary>Whether 1,234 is a little more than one. By default the file's other numbers tell.</summary>
    public bool? DecimalComma { get; init; }

    /// <summary>Whether 01/02/2024 is in February. By default the file's other dates tell.</summary>
    public bool? DayFirst { get; init; }

    /// <summary>
    /// The exact format of the dates, such as <c>yy-MM-dd HHmm</c>. By default the usual ones are known.
    /// </summary>
    public string? DateFormat { get; init; }

    /// <summary>The column with the time of day, if that is apart from the date.</summary>
    public string? TimeOfDay { get; init; }

    /// <summary>
    /// The date that is t = 0, so that several files share their time. By default it is the earliest in the file. Dates
    /// that have an offset are compared in UTC.
    /// </summary>
    public DateTime? Origin { get; init; }

    /// <summary>
    /// What times that are plain numbers are multiplied by, such as 3600 for hours. By default they are taken as they
    /// are.
    /// </summary>
    public double? TimeUnit
    {
        get;
        init => field = value is { } unit ? Require.Positive(unit, nameof(TimeUnit)) : null;
    }

    /// <summary>
    /// Whether to draw a straight line over missing values and missing rows. By default they are refused.
    /// </summary>
    public bool BridgeGaps { get; init; }

    /// <summary>
    /// Whether to leave out rows that cannot be read, and to bridge all gaps. By default they are refused.
    /// </summary>
    public bool SkipBadRows { get; init; }
}
