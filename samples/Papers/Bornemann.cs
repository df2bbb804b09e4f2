namespace Papers;

internal static class Bornemann
{
    public static void Run(Report report) => report.Text("No experiments yet.");
}
