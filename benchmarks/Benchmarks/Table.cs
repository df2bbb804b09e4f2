namespace AdaptiveTimeStepping.Benchmarks;

/// <summary>Prints a Markdown table, row by row as the results come.</summary>
internal static class Table
{
    public static void Header(params string[] columns)
    {
        Row(columns);
        Console.WriteLine(string.Concat(columns.Select(_ => "|---")) + "|");
    }

    public static void Row(params IEnumerable<string> cells) => Console.WriteLine($"| {string.Join(" | ", cells)} |");
}
