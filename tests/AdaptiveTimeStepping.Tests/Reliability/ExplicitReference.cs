#nullable disable

namespace AdaptiveTimeStepping.Tests;

/// <summary>
/// Finite volumes for one or two nonlinear fields on the unit line or square, written out in plain loops and integrated
/// by the classical Runge–Kutta method. It uses none of the library. The left side is held, and a flux enters on the
/// right.
/// </summary>
internal sealed class ExplicitReference(ExplicitReference.Field[] fields, int cells, bool isPlate)
{
    private const int Samples = 20;

    // The steps are halved until two runs agree to this.
    private const double Agreement = 2e-11;

    private readonly int _rows = isPlate ? cells + 1 : 1;
    private readonly double _width = 1.0 / cells;

    /// <summary>The unknowns, in the library's order, at the start and at each twentieth of the time.</summary>
    public (double Time, double[] State)[] Solve()
    {
        (double Time, double[] State)[] coarse = Integrate(stepsPerSample: 25);
        for (int steps = 50; steps < 100_000; steps *= 2)
        {
            (double Time, double[] State)[] fine = Integrate(steps);
            if (coarse.Zip(fine).All(pair => pair.First.State.Zip(pair.Second.State).All(Agree)))
            {
                return fine;
            }

            coarse = fine;
        }

        throw new InvalidOperationException("The reference has not settled.");

        static bool Agree((double First, double Second) pair) => Math.Abs(pair.First - pair.Second) < Agreement;
    }

    private static double[] Plus(double[] u, double weight, double[] slope)
    {
        double[] sum = new double[u.Length];
        for (int i = 0; i < u.Length; i++)
        {
            sum[i] = u[i] + (weight * slope[i]);
        }

        return sum;
    }

    private (double, double[])[] Integrate(int stepsPerSample)
    {
        double[] u =
        [
            .. from j in Enumerable.Range(0, _rows)
            from i in Enumerable.Range(1, cells)
            from field in fields
            select field.Initial(i * _width, j * _width),
        ];
        List<(double, double[])> samples = [(0, u)];
        double size = 1.0 / (Samples * stepsPerSample);
        for (int step = 1; step <= Samples * stepsPerSample; step++)
        {
            double t = (step - 1) * size;
            double[] k1 = Slopes(t, u);
            double[] k2 = Slopes(t + (size / 2), Plus(u, size / 2, k1));
            double[] k3 = Slopes(t + (size / 2), Plus(u, size / 2, k2));
            double[] k4 = Slopes(t + size, Plus(u, size, k3));
            u = Plus(u, size / 6, Plus(Plus(Plus(k1, 2, k2), 2, k3), 1, k4));
            if (step % stepsPerSample == 0)
            {
                samples.Add(((double)(step / stepsPerSample) / Samples, u));
            }
        }

        return [.. samples];
    }

    private double[] Slopes(double t, double[] u)
    {
        double[] slopes = new double[u.Length];
        for (int f = 0; f < fields.Length; f++)
        {
            Field field = fields[f];
            for (int j = 0; j < _rows; j++)
            {
                double arriving = Flux(field, field.Held(t), u[Index(1, j, f)], field.Velocity);
                for (int i = 1; i <= cells; i++)
                {
                    double own = u[Index(i, j, f)];
                    double leaving =
                        i < cells ? Flux(field, own, u[Index(i + 1, j, f)], field.Velocity) : -field.Inflow.At(own, 0);
                    double gain = (arriving - leaving) / (i < cells ? _width : _width / 2);
                    gain += field.Source.At(own, u[Index(i, j, fields.Length - 1 - f)]);
                    if (isPlate)
                    {
                        // An insulated side is a mirror.
                        double below = u[Index(i, Math.Abs(j - 1), f)];
                        double above = u[Index(i, j < cells ? j + 1 : j - 1, f)];
                        gain += (Flux(field, below, own, null) - Flux(field, own, above, null)) / _width;
                    }

                    slopes[Index(i, j, f)] = gain / field.Capacity.At(own, 0);
                    arriving = leaving;
                }
            }
        }

        return slopes;
    }

    private int Index(int i, int j, int field) => field + (fields.Length * (i - 1 + (cells * j)));

    // That of the steady solution with the coefficients at the mean of the two values.
    private double Flux(Field field, double left, double right, Law velocity)
    {
        double mean = (left + right) / 2;
        double conductance = field.Conductivity.At(mean, 0) / _width;
        double flow = velocity?.At(mean, 0) ?? 0;
        return flow == 0
            ? conductance * (left - right)
            : (flow * mean) + (flow / 2 / Math.Tanh(flow / 2 / conductance) * (left - right));
    }

    /// <summary>A coefficient, and its value for the field's own value and that of the other.</summary>
    internal sealed record Law(Coefficient Coefficient, Func<double, double, double> At)
    {
        public static implicit operator Law(double value) => new(value, (_, _) => value);
    }

    internal sealed record Field(Func<double, double> Held, Func<double, double, double> Initial)
    {
        public Law Capacity { get; init; } = 1;

        public Law Conductivity { get; init; } = 1;

        public Law Velocity { get; init; } = 0;

        public Law Source { get; init; } = 0;

        public Law Inflow { get; init; } = 0;
    }
}
