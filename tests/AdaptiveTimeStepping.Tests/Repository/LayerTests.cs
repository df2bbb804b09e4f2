using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace AdaptiveTimeStepping.Tests;

public class LayerTests
{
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

    [Fact]
    public void A_folder_uses_only_the_folders_before_it()
    {
        string source = Path.Combine(Checkout.Root, "src", "AdaptiveTimeStepping");
        SyntaxTree[] trees =
        [
            .. Layers
                .Select(layer => Path.Combine(source, layer))
                .Where(Directory.Exists)
                .SelectMany(folder => Directory.GetFiles(folder, "*.cs", SearchOption.AllDirectories))
                .Select(path => CSharpSyntaxTree.ParseText(File.ReadAllText(path), path: path)),
        ];
        var compilation = CSharpCompilation.Create(
            "Layers",
            trees,
            [MetadataReference.CreateFromFile(typeof(object).Assembly.Location)]
        );
        int LayerOf(SyntaxTree tree) =>
            Array.IndexOf(Layers, Path.GetRelativePath(source, tree.FilePath).Split(Path.DirectorySeparatorChar)[0]);
        ILookup<string, int> declared = trees
            .SelectMany(tree => tree.GetRoot().DescendantNodes().OfType<BaseTypeDeclarationSyntax>())
            .Where(type => type.Parent is BaseNamespaceDeclarationSyntax)
            .ToLookup(type => type.Identifier.Text, type => LayerOf(type.SyntaxTree));

        IEnumerable<string> breaches =
            from tree in trees
            from name in tree.GetRoot().DescendantNodes().OfType<SimpleNameSyntax>()
            where
                declared[name.Identifier.Text].Any(layer => layer > LayerOf(tree))
                && compilation.GetSemanticModel(tree).GetSymbolInfo(name).Symbol
                    is INamedTypeSymbol { ContainingType: null }
            select $"{Path.GetFileName(tree.FilePath)} uses {name}";

        declared.Should().NotBeEmpty();
        breaches.Should().BeEmpty();
    }
}
