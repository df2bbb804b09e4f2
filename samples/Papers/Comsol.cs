namespace Papers;

internal static class Comsol
{
    public static void Run(Report report) => report.Text("No experiments yet.");
}
