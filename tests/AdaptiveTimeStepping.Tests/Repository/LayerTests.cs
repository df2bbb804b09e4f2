using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace AdaptiveTimeStepping.Tests;

/// <summary>Each folder of the core uses only those above it in the table of docs/architecture.md.</summary>
public class LayerTests
{
    private const string ImplicitUsings = """
        global using System;
        global using System.Collections.Generic;
        global using System.IO;
        global using System.Linq;
        global using System.Threading;
        global using System.Threading.Tasks;
        """;

    private static readonly string[] Layers =
    [
        "LinearAlgebra",
        "Problems",
        "Stages",
        "Schemes",
        "Controllers",
        "DefaultMethod",
        "Integration",
        "Spatial",
        "MeshAdaptation",
        "Analysis",
    ];

    private static readonly string Core = Path.Combine(Checkout.Root, "src", "AdaptiveTimeStepping");

    /// <summary>The paths of the core's sources, from its own folder.</summary>
    private static IEnumerable<string> Sources =>
        Checkout.SourcesIn(Core).Select(path => Path.GetRelativePath(Core, path));

    [Fact]
    public void The_layers_are_those_of_the_manual()
    {
        string page = File.ReadAllText(Path.Combine(Checkout.Root, "docs", "architecture.md"));
        IEnumerable<string> table = page.Split('\n')
            .SkipWhile(line => !line.StartsWith("| Folder |", StringComparison.Ordinal))
            .TakeWhile(line => line.StartsWith('|'));

        table.Skip(2).Select(row => row.Split('`')[1]).Should().Equal(Layers);
    }

    [Fact]
    public void Every_source_file_lies_in_a_layer() =>
        Sources.Should().NotBeEmpty().And.OnlyContain(path => LayerOf(path) >= 0);

    [Fact]
    public void A_folder_uses_only_the_folders_before_it()
    {
        SyntaxTree[] trees = [.. Sources.Select(path => Parse(path, File.ReadAllText(Path.Combine(Core, path))))];

        string.Join(Environment.NewLine, Breaches(trees)).Should().BeEmpty();
    }

    [Theory]
    [InlineData("High field;", "class High;")]
    [InlineData("List<High<int>> field;", "class High<T>;")]
    [InlineData("High field;", "delegate void High();")]
    [InlineData("[High] int field;", "class HighAttribute : Attribute;")]
    [InlineData("int field = High.Limit;", "static class High { public const int Limit = 1; }")]
    [InlineData("int Use() => this.Twice();", "static class High { public static int Twice(this Low low) => 2; }")]
    [InlineData(
        "int Use(Low[] all) => all.Sum(low => low.Twice());",
        "static class High { public static int Twice<T>(this T low) => 2; }"
    )]
    [InlineData("int Use() => Added;", "partial class Low { int Added => 1; }")]
    [InlineData("int Use() => this[0];", "partial class Low { int this[int i] => i; }")]
    [InlineData("Low Use() => -this;", "partial class Low { public static Low operator -(Low low) => low; }")]
    [InlineData("Low Use() => new(1);", "partial class Low { Low(int size) { } }")]
    [InlineData(
        "void Use() { var (a, b) = this; }",
        "static class High { public static void Deconstruct(this Low low, out int a, out int b) => a = b = 0; }"
    )]
    public void A_use_of_a_later_folder_is_caught(string use, string declaration)
    {
        SyntaxTree user = Parse("Schemes/Low.cs", $"partial class Low {{ {use} }}");

        Breaches([user, Parse("Spatial/High.cs", declaration)]).Should().NotBeEmpty();
        Breaches([user, Parse("Schemes/High.cs", declaration)]).Should().BeEmpty();
    }

    private static SyntaxTree Parse(string path, string text) => CSharpSyntaxTree.ParseText(text, path: path);

    private static int LayerOf(string path) => Array.IndexOf(Layers, path.Split('/', '\\')[0]);

    private static List<string> Breaches(SyntaxTree[] trees)
    {
        var compilation = CSharpCompilation.Create(
            "Layers",
            [.. trees, Parse("", ImplicitUsings)],
            UserProgram.References.Where(reference => !IsOurs(reference)),
            new CSharpCompilationOptions(OutputKind.DynamicallyLinkedLibrary, allowUnsafe: true)
        );

        // A name that does not bind would hide its breach.
        compilation.GetDiagnostics().Where(problem => problem.Severity == DiagnosticSeverity.Error).Should().BeEmpty();

        IEnumerable<string> breaches =
            from tree in trees
            from symbol in SymbolsUsed(compilation.GetSemanticModel(tree))
            from declaration in symbol.DeclaringSyntaxReferences
            where LayerOf(declaration.SyntaxTree.FilePath) > LayerOf(tree.FilePath)
            select $"{tree.FilePath} uses {symbol.Name} of {declaration.SyntaxTree.FilePath}";
        return [.. breaches.Distinct()];
    }

    private static bool IsOurs(PortableExecutableReference reference) =>
        Path.GetFileName(reference.FilePath).StartsWith(nameof(AdaptiveTimeStepping), StringComparison.Ordinal);

    /// <summary>The types and members that a file names or calls. Its comments may mention any.</summary>
    private static IEnumerable<ISymbol> SymbolsUsed(SemanticModel file)
    {
        IEnumerable<SyntaxNode> nodes = file.SyntaxTree.GetRoot().DescendantNodes();
        return nodes
            .OfType<ExpressionSyntax>()
            .Select(expression => SymbolOf(expression, file))
            .Where(symbol => symbol is not (null or INamespaceSymbol));
    }

    private static ISymbol SymbolOf(ExpressionSyntax expression, SemanticModel file)
    {
        if (
            expression is AssignmentExpressionSyntax
            {
                Left: TupleExpressionSyntax or DeclarationExpressionSyntax
            } split
        )
        {
            return file.GetDeconstructionInfo(split).Method;
        }

        // A default constructor has no declaration of its own.
        ISymbol symbol = file.GetSymbolInfo(expression).Symbol;
        return symbol is IMethodSymbol { IsImplicitlyDeclared: true } ? symbol.ContainingType : symbol;
    }
}
