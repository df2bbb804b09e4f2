using System.Reflection;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.Emit;

namespace AdaptiveTimeStepping.Tests;

/// <summary>Compiles and runs C# as a user would: in an assembly of its own, which sees only the public API.</summary>
internal static class UserProgram
{
    /// <summary>The framework, the library's packages and their dependencies.</summary>
    public static IReadOnlyList<PortableExecutableReference> References { get; } =
    [
        .. ((string)AppContext.GetData("TRUSTED_PLATFORM_ASSEMBLIES"))
            .Split(Path.PathSeparator)
            .Where(path => path != typeof(UserProgram).Assembly.Location)
            .Select(path => MetadataReference.CreateFromFile(path)),
    ];

    /// <summary>Asserts that the sources compile, and loads the program.</summary>
    public static Assembly Compile(params string[] sources)
    {
        IEnumerable<SyntaxTree> trees = sources.Select(source => CSharpSyntaxTree.ParseText(source));
        using var image = new MemoryStream();
        EmitResult result = CSharpCompilation.Create("UserProgram", trees, References).Emit(image);
        result.Diagnostics.Where(diagnostic => diagnostic.Severity == DiagnosticSeverity.Error).Should().BeEmpty();
        return Assembly.Load(image.ToArray());
    }

    public static void Run(Assembly program, params string[] arguments) =>
        program.EntryPoint.Invoke(null, BindingFlags.DoNotWrapExceptions, null, [arguments], null);
}
