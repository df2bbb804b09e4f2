using System.Globalization;
using System.Reflection;
using System.Text.RegularExpressions;

namespace AdaptiveTimeStepping.Tests;

/// <summary>
/// Each C# block of the manual is a program. It must run, and print whatever its "// prints:" comments say.
/// </summary>
public partial class DocumentationTests
{
    private const string Prelude = """
        global using System;
        global using System.Collections.Generic;
        global using System.IO;
        global using System.Linq;
        global using System.Threading;
        global using System.Threading.Tasks;
        global using AdaptiveTimeStepping;

        public static class Console
        {
            public static readonly StringWriter Out = new(System.Globalization.CultureInfo.InvariantCulture);
            public static void WriteLine(object value) => Out.WriteLine(value);
        }
        """;

    private static IEnumerable<string> Pages =>
        Directory
            .GetFiles(Path.Combine(Checkout.Root, "docs"), "*.md")
            .Select(path => Path.GetRelativePath(Checkout.Root, path))
            .Append("README.md");

    public static TheoryData<string, int> Blocks()
    {
        var data = new TheoryData<string, int>();
        foreach (string page in Pages)
        {
            for (int i = 0; i < Code().Count(Read(page)); i++)
            {
                data.Add(page, i);
            }
        }

        return data;
    }

    [Theory]
    [MemberData(nameof(Blocks))]
    public void The_code_runs_and_prints_what_it_says(string page, int block)
    {
        string code = Code().Matches(Read(page))[block].Groups[1].Value;
        Assembly program = UserProgram.Compile(Prelude, code);
        if (code.Contains(nameof(PetscWorld), StringComparison.Ordinal))
        {
            // MPI starts only once in a process, and may be missing.
            return;
        }

        CultureInfo.CurrentCulture = CultureInfo.InvariantCulture;
        UserProgram.Run(program);

        object output = program.GetType("Console").GetField("Out").GetValue(null);
        string[] printed = output.ToString().Split(Environment.NewLine);
        printed.Should().ContainInOrder(Prints().Matches(code).Select(match => match.Groups[1].Value.Trim()));
    }

    [Fact]
    public void Links_lead_to_files() =>
        Pages
            .SelectMany(page =>
                Link()
                    .Matches(Read(page))
                    .Select(link => Path.Combine(Checkout.Root, Path.GetDirectoryName(page), link.Groups[1].Value))
            )
            .Should()
            .OnlyContain(path => Path.Exists(path));

    [Fact]
    public void Troubleshooting_covers_every_cause_and_quotes_real_messages()
    {
        string page = Read("docs/troubleshooting.md");
        string source = string.Concat(
            Directory
                .EnumerateFiles(Path.Combine(Checkout.Root, "src"), "*.cs", SearchOption.AllDirectories)
                .Select(File.ReadAllText)
        );
        string[] rows = page[..page.IndexOf("## The result", StringComparison.Ordinal)].Split('\n');

        page.Should().ContainAll(Enum.GetNames<FailureCause>().Select(cause => $"| `{cause}` |"));
        rows.Where(row => row.StartsWith("| `", StringComparison.Ordinal))
            .Select(row => row.Split('`')[1])
            .Should()
            .NotBeEmpty()
            .And.OnlyContain(quote => source.Contains(quote));
    }

    private static string Read(string page) => File.ReadAllText(Path.Combine(Checkout.Root, page));

    [GeneratedRegex(@"```csharp\r?\n(.*?)```", RegexOptions.Singleline)]
    private static partial Regex Code();

    [GeneratedRegex("// prints: (.*)")]
    private static partial Regex Prints();

    [GeneratedRegex(@"\]\((?!https?:)([\w./-]+)(#[\w-]*)?\)")]
    private static partial Regex Link();
}
