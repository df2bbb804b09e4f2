using System.Globalization;
using System.Runtime.CompilerServices;

namespace AdaptiveTimeStepping.Tests;

/// <summary>
/// All the tests run under a culture with a decimal comma, so that any text which depends on the culture shows.
/// </summary>
internal static class DecimalComma
{
    // Built by hand, since a machine need not have any culture's data.
    public static CultureInfo Culture { get; } =
        new("")
        {
            NumberFormat = new NumberFormatInfo
            {
                NumberDecimalSeparator = ",",
                NumberGroupSeparator = ".",
                NegativeSign = "−",
            },
        };

    [ModuleInitializer]
    internal static void Adopt() => CultureInfo.DefaultThreadCurrentCulture = Culture;
}
