namespace Papers;

internal static class Zolotarev
{
    public static void Run(Report report) => report.Text("No experiments yet.");
}
