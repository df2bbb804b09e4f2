namespace Papers;

internal static class Vabishchevich
{
    public static void Run(Report report) => report.Text("No experiments yet.");
}
