namespace AdaptiveTimeStepping.Tests;

/// <summary>The checkout that the tests were built in.</summary>
internal static class Checkout
{
    public static string Root { get; } = Find(AppContext.BaseDirectory);

    /// <summary>The C# files in and under a folder, without those that a build wrote.</summary>
    public static IEnumerable<string> SourcesIn(string folder) =>
        Directory
            .GetDirectories(folder)
            .Where(child => Path.GetFileName(child) is not ("bin" or "obj"))
            .SelectMany(SourcesIn)
            .Concat(Directory.GetFiles(folder, "*.cs"));

    private static string Find(string folder) =>
        File.Exists(Path.Combine(folder, "AdaptiveTimeStepping.sln")) ? folder : Find(Path.GetDirectoryName(folder));
}
