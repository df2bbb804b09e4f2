namespace AdaptiveTimeStepping;

/// <summary>How every writer that takes a path opens it.</summary>
internal static class OutputFile
{
    /// <summary>Creates the file or replaces it, and makes its folder if need be.</summary>
    public static FileStream Create(string path)
    {
        if (Path.GetDirectoryName(Path.GetFullPath(path)) is { } folder)
        {
            Directory.CreateDirectory(folder);
        }

        return File.Create(path);
    }
}
