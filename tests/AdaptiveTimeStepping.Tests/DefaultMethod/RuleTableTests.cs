using System.Globalization;
using System.Reflection;
using System.Text.RegularExpressions;

namespace AdaptiveTimeStepping.Tests;

public class RuleTableTests
{
    [Fact]
    public void The_constants_in_the_manual_are_those_in_the_code()
    {
        string page = File.ReadAllText(Path.Combine(Checkout.Root, "docs", "default-method.md"));
        MatchCollection rows = Regex.Matches(page, @"\| ([^|]+) \| `(\w+)\.cs` \|");

        rows.Should().NotBeEmpty();
        foreach (Match row in rows)
        {
            Type type = typeof(Solver).Assembly.GetType($"AdaptiveTimeStepping.{row.Groups[2]}", throwOnError: true);
            foreach (string[] constant in row.Groups[1].Value.Split(", ").Select(entry => entry.Split(" = ")))
            {
                string name = constant[0].Trim('`');
                FieldInfo field = type.GetField(
                    name,
                    BindingFlags.Static | BindingFlags.Public | BindingFlags.NonPublic
                );
                double value = Convert.ToDouble(field?.GetRawConstantValue(), CultureInfo.InvariantCulture);
                (value / Parse(constant[1])).Should().BeApproximately(1, 1e-12, $"that is {type.Name}.{name}");
            }
        }
    }

    /// <summary>Reads 0.35, 1/32, 2^27 or 200ε.</summary>
    private static double Parse(string text) =>
        text switch
        {
            [.. var factor, 'ε'] => Parse(factor) * VectorMath.Epsilon,
            ['1', '/', .. var divisor] => 1 / Parse(divisor),
            ['2', '^', .. var exponent] => Math.Pow(2, Parse(exponent)),
            _ => double.Parse(text, CultureInfo.InvariantCulture),
        };
}
