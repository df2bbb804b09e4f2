namespace AdaptiveTimeStepping.Tests;

/// <summary>CSharpier wraps code, but leaves comments and strings as they are.</summary>
public class LineWidthTests
{
    private const int MostColumns = 120;

    [Theory]
    [InlineData("src")]
    [InlineData("tests")]
    [InlineData("samples")]
    [InlineData("benchmarks")]
    public void No_line_passes_120_columns(string folder)
    {
        IEnumerable<string> tooLong =
            from path in Checkout.SourcesIn(Path.Combine(Checkout.Root, folder))
            from line in File.ReadLines(path).Index()
            where line.Item.EnumerateRunes().Count() > MostColumns
            select $"{Path.GetRelativePath(Checkout.Root, path)}:{line.Index + 1}";

        string.Join(Environment.NewLine, tooLong).Should().BeEmpty();
    }
}
