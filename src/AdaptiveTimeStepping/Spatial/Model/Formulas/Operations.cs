using System.Numerics.Tensors;

namespace AdaptiveTimeStepping;

/// <summary>The elementary operations. Each is its scalar form, its vector form and its derivatives.</summary>
internal static class Operations
{
    // Whole powers up to this are products, which are faster and take a negative base.
    private const int MostPowerByProducts = 16;

    private delegate void UnaryKernel(ReadOnlySpan<double> x, Span<double> result);

    private delegate void BinaryKernel(ReadOnlySpan<double> a, ReadOnlySpan<double> b, Span<double> result);

    public static Operation Add { get; } = new Binary((a, b) => a + b, Entrywise.Add, (_, _) => (1, 1));

    public static Operation Subtract { get; } = new Binary((a, b) => a - b, Entrywise.Subtract, (_, _) => (1, -1));

    public static Operation Multiply { get; } = new Binary((a, b) => a * b, Entrywise.Multiply, (a, b) => (b, a));

    public static Operation Mask { get; } = new Mask();

    public static Operation Divide { get; } =
        new Binary((a, b) => a / b, TensorPrimitives.Divide, (a, b) => (1 / b, -(a / b) / b));

    public static Operation Exp { get; } = new Unary(Math.Exp, TensorPrimitives.Exp, x => Exp!.Of(x));

    public static Operation Log { get; } = new Unary(Math.Log, TensorPrimitives.Log, x => 1 / x);

    public static Operation Sqrt { get; } = new Unary(Math.Sqrt, TensorPrimitives.Sqrt, x => 0.5 / Sqrt!.Of(x));

    public static Operation Abs { get; } = new Unary(Math.Abs, TensorPrimitives.Abs, x => (2 * Step!.Of(x)) - 1);

    public static Operation Max { get; } =
        new Binary(Math.Max, TensorPrimitives.Max, (a, b) => (Step!.Of(a - b), 1 - Step.Of(a - b)));

    public static Operation Min { get; } =
        new Binary(Math.Min, TensorPrimitives.Min, (a, b) => (Step!.Of(b - a), 1 - Step.Of(b - a)));

    public static Operation Pow { get; } =
        new Binary(Math.Pow, TensorPrimitives.Pow, (a, b) => (b * Power(a, b - 1), Power(a, b) * Log.Of(a)));

    /// <summary>1 from zero on, and 0 below.</summary>
    public static Operation Step { get; } = new Unary(x => x >= 0 ? 1 : 0, WriteSteps, _ => 0);

    /// <summary>A power, in its cheapest form.</summary>
    public static Formula Power(Formula value, Formula exponent) =>
        exponent switch
        {
            Number { Value: 0.5 } => Sqrt.Of(value),
            Number { Value: var n } when double.IsInteger(n) && Math.Abs(n) <= MostPowerByProducts => n < 0
                ? 1 / WholePower(value, (int)-n)
                : WholePower(value, (int)n),
            _ => Pow.Of(value, exponent),
        };

    private static Formula WholePower(Formula value, int exponent)
    {
        if (exponent == 0)
        {
            return 1;
        }

        Formula half = WholePower(value, exponent / 2);
        return exponent % 2 == 0 ? half * half : half * half * value;
    }

    private static void WriteSteps(ReadOnlySpan<double> x, Span<double> result)
    {
        for (int i = 0; i < x.Length; i++)
        {
            result[i] = x[i] >= 0 ? 1 : 0;
        }
    }

    private sealed class Unary(Func<double, double> scalar, UnaryKernel vector, Func<Formula, Formula> derivative)
        : Operation
    {
        public override double Apply(ReadOnlySpan<double> arguments) => scalar(arguments[0]);

        public override void Apply(ReadOnlySpan<ArraySegment<double>> arguments, Span<double> result) =>
            vector(arguments[0], result);

        public override Formula Partial(Call call, int argument) => derivative(call.Arguments[0]);
    }

    private sealed class Binary(
        Func<double, double, double> scalar,
        BinaryKernel vector,
        Func<Formula, Formula, (Formula ByFirst, Formula BySecond)> derivatives
    ) : Operation
    {
        public override double Apply(ReadOnlySpan<double> arguments) => scalar(arguments[0], arguments[1]);

        public override void Apply(ReadOnlySpan<ArraySegment<double>> arguments, Span<double> result) =>
            vector(arguments[0], arguments[1], result);

        public override Formula Partial(Call call, int argument)
        {
            (Formula byFirst, Formula bySecond) = derivatives(call.Arguments[0], call.Arguments[1]);
            return argument == 0 ? byFirst : bySecond;
        }
    }
}
