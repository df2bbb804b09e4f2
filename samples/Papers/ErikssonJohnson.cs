namespace Papers;

internal static class ErikssonJohnson
{
    public static void Run(Report report) => report.Text("No experiments yet.");
}
