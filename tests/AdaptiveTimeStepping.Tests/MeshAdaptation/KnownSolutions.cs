using MathNet.Numerics;

namespace AdaptiveTimeStepping.Tests;

/// <summary>Solutions of uₜ = uₓₓ on (0, 1) with zero ends, and the true L₂ error of a computed solution.</summary>
internal static class KnownSolutions
{
    // Before this time the nearest images are exact to rounding; after it the series needs few terms.
    private const double Early = 0.004;

    private static readonly (double Point, double Weight)[] Gauss =
    [
        (0.5 - Math.Sqrt(0.15), 5.0 / 18),
        (0.5, 8.0 / 18),
        (0.5 + Math.Sqrt(0.15), 5.0 / 18),
    ];

    public static double Sine(double x, double t) => Math.Exp(-Math.PI * Math.PI * t) * double.SinPi(x);

    /// <summary>From the hat of height 1 at x = ½.</summary>
    public static double Hat(double x, double t)
    {
        if (t >= Early)
        {
            return OddSeries(x, t, n => (n % 4 == 1 ? 8 : -8) / (Math.PI * Math.PI * n * n));
        }

        return 1
            - (2 * Math.Abs(x - 0.5))
            - (t > 0 ? 2 * (Rounding(x - 0.5) - Rounding(x + 0.5) - Rounding(x - 1.5)) : 0);

        // What diffusion adds to |y|.
        double Rounding(double y) =>
            (2 * Math.Sqrt(t / Math.PI) * Math.Exp(-y * y / (4 * t)))
            - (Math.Abs(y) * SpecialFunctions.Erfc(Math.Abs(y) / (2 * Math.Sqrt(t))));
    }

    /// <summary>From the value 1.</summary>
    public static double Constant(double x, double t) =>
        t >= Early ? OddSeries(x, t, n => 4 / (Math.PI * n))
        : t > 0
            ? 1 - SpecialFunctions.Erfc(x / (2 * Math.Sqrt(t))) - SpecialFunctions.Erfc((1 - x) / (2 * Math.Sqrt(t)))
        : 1;

    /// <summary>"sine", "hat" or "constant".</summary>
    public static Func<double, double, double> Named(string name) =>
        name switch
        {
            "sine" => Sine,
            "hat" => Hat,
            "constant" => Constant,
            _ => throw new ArgumentOutOfRangeException(nameof(name)),
        };

    /// <summary>The equation that one of these solves.</summary>
    public static Diffusion1D Equation(Func<double, double, double> exact, int cells = 2) =>
        new(Grid1D.Uniform(0, 1, cells))
        {
            Left = Boundary.Dirichlet(0),
            Right = Boundary.Dirichlet(0),
            Initial = x => exact(x, 0),
        };

    /// <summary>
    /// The largest error at the start, and in the middle and at the end of every <paramref name="stride"/>th step and
    /// the last.
    /// </summary>
    public static double LargestError(
        Solution1D solution,
        Func<double, double, double> exact,
        Geometry geometry = Geometry.Slab,
        int stride = 1
    )
    {
        IReadOnlyList<double> times = solution.Times;
        double largest = Math.Max(
            Error(solution, exact, times[0], geometry),
            Error(solution, exact, times[^1], geometry)
        );
        for (int n = 1; n < times.Count; n += stride)
        {
            largest = Math.Max(largest, Error(solution, exact, times[n], geometry));
            largest = Math.Max(
                largest,
                solution.IsDense ? Error(solution, exact, (times[n - 1] + times[n]) / 2, geometry) : 0
            );
        }

        return largest;
    }

    /// <summary>
    /// √∫ (U − u)² xᵐ dx by Gauss's rule on pieces of the cells, none wider than 1/256 of the domain. A piece is halved
    /// while the exact solution at its ends is far from the parabola through its Gauss points, which finds layers at
    /// nodes however thin they are.
    /// </summary>
    public static double Error(
        Solution1D solution,
        Func<double, double, double> exact,
        double t,
        Geometry geometry = Geometry.Slab
    )
    {
        double[] nodes = solution.NodesAt(t),
            values = solution.ValuesAt(t);
        double sum = 0,
            length = nodes[^1] - nodes[0],
            floor = 1e-9 * values.Max(Math.Abs);
        int power =
            geometry == Geometry.Slab ? 0
            : geometry == Geometry.Cylinder ? 1
            : 2;
        for (int cell = 0; cell + 1 < nodes.Length; cell++)
        {
            double width = nodes[cell + 1] - nodes[cell];
            int pieces = (int)Math.Ceiling(256 * width / length);
            for (int j = 0; j < pieces; j++)
            {
                sum += Piece(cell, nodes[cell] + (width * j / pieces), width / pieces, 0);
            }
        }

        return Math.Sqrt(sum);

        double Difference(int cell, double x) =>
            values[cell]
            + ((values[cell + 1] - values[cell]) * (x - nodes[cell]) / (nodes[cell + 1] - nodes[cell]))
            - exact(x, t);

        double Piece(int cell, double left, double width, int depth)
        {
            Span<double> e = stackalloc double[3];
            double integral = 0;
            for (int q = 0; q < 3; q++)
            {
                double x = left + (Gauss[q].Point * width);
                e[q] = Difference(cell, x);
                integral +=
                    Gauss[q].Weight
                    * width
                    * e[q]
                    * e[q]
                    * (
                        power == 0 ? 1
                        : power == 1 ? x
                        : x * x
                    );
            }

            double even = e[1] + ((e[0] - (2 * e[1]) + e[2]) / 1.2),
                odd = (e[2] - e[0]) / (4 * Math.Sqrt(0.15));
            double miss =
                Math.Abs(Difference(cell, left + (1e-9 * width)) - even + odd)
                + Math.Abs(Difference(cell, left + ((1 - 1e-9) * width)) - even - odd);
            return depth < 24 && miss > floor + (0.1 * (Math.Abs(e[0]) + Math.Abs(e[1]) + Math.Abs(e[2])))
                ? Piece(cell, left, width / 2, depth + 1) + Piece(cell, left + (width / 2), width / 2, depth + 1)
                : integral;
        }
    }

    private static double OddSeries(double x, double t, Func<int, double> coefficient)
    {
        double sum = 0;
        for (int n = 1; n == 1 || Math.PI * Math.PI * n * n * t < 36; n += 2)
        {
            sum += coefficient(n) * Math.Exp(-Math.PI * Math.PI * n * n * t) * double.SinPi(n * x);
        }

        return sum;
    }
}
