using MathNet.Numerics;
using static System.Math;

namespace AdaptiveTimeStepping.Tests;

/// <summary>
/// Families of equations with known solutions, on any number of cells. The parameter p, from 0 to 1, moves and scales
/// their features.
/// </summary>
internal static class AdaptiveVariants
{
    public static readonly string[] Names =
    [
        "cylinder",
        "flow-contact",
        "varying-cvr",
        "off-node-k",
        "off-node-c",
        "thin-barrier",
        "smooth-barrier",
        "narrow-sink",
        "narrow-store",
        "growth",
        "jump",
        "moving",
    ];

    public static (Diffusion1D Equation, Func<double, double, double> Exact, double End) Make(
        string name,
        int cells,
        double p
    )
    {
        Diffusion1D open = new(Grid1D.Uniform(0, 1, cells));
        double place = 0.21 + (0.53 * p),
            ratio = Pow(1000, 1 - (2 * p)),
            width = 0.002 + (0.004 * p),
            wait = 0.013 + p;
        switch (name)
        {
            case "cylinder":
                return Held(
                    open with
                    {
                        Geometry = Geometry.Cylinder,
                    },
                    (x, t) => Bell(x, Sqrt((width * width) + (4 * t))) / (1 + (4 * t / (width * width))) / width,
                    0.1,
                    holdsLeft: false
                );
            case "flow-contact":
                // A contact is a thin layer of resistance 1/h, across which the part of u that carries no flux grows by
                // e^(v/h).
                double Flowing(double x, double t) =>
                    Exp(-t) * (1 + (Exp(2 * x) * (x < 0.5 ? p + 0.1 : (p + 0.1) * Exp(2))));
                return Held(
                    open with
                    {
                        Grid = Grid1D.Layered([0, 0.5, 1], cells),
                        Contacts = [new Contact(0.5, 1)],
                        Velocity = 2,
                        Reaction = 1,
                    },
                    Flowing,
                    1
                );
            case "varying-cvr":
                Diffusion1D varying = open with
                {
                    Capacity = Coefficient.OfSpaceTime((x, t) => 1 + (x * t)),
                    Velocity = Coefficient.OfTime(t => 5 * p * Cos(3 * t)),
                    Reaction = Coefficient.OfTime(t => 4 * t),
                    Source = Coefficient.OfSpaceTime(
                        (x, t) =>
                            ((2 * (1 + (x * t))) + (20 * p * Cos(3 * t))) * Cos((4 * x) + (2 * t))
                            + ((16 + (4 * t)) * Sin((4 * x) + (2 * t)))
                    ),
                };
                return Held(varying, (x, t) => Sin((4 * x) + (2 * t)), 1);
            case "off-node-k":
                return Resisting(open, x => x < place ? 1 : ratio, x => Min(x, place) + (Max(x - place, 0) / ratio));
            case "thin-barrier":
                return Resisting(
                    open,
                    x => x > place && x < place + width ? 1e-3 : 1,
                    x => x + (999 * Clamp(x - place, 0, width))
                );
            case "smooth-barrier":
                return Resisting(
                    open,
                    x => 1 / (1 + (300 * Bell(x - place, width))),
                    x => x + (150 * Sqrt(PI) * width * (1 + SpecialFunctions.Erf((x - place) / width)))
                );
            case "off-node-c":
                // The sines on both sides meet with the same slope where both are zero.
                return Held(
                    open with
                    {
                        Capacity = Coefficient.OfSpace(x => x < place ? 1 : ratio),
                    },
                    (x, t) => Exp(-t) * (x < place ? Sin(x - place) : Sin(Sqrt(ratio) * (x - place)) / Sqrt(ratio)),
                    1
                );
            case "narrow-sink":
                return Held(
                    open with
                    {
                        Reaction =
                            Coefficient.OfSpace(x => Kink(x - place, width).Curvature / Kink(x - place, width).Value)
                            + 1,
                    },
                    (x, t) => Exp(-t) * Kink(x - place, width).Value,
                    1
                );
            case "narrow-store":
                return Held(
                    open with
                    {
                        Capacity = Coefficient.OfSpace(x =>
                            1 + (Kink(x - place, width).Curvature / Kink(x - place, width).Value)
                        ),
                        Reaction = -1,
                    },
                    (x, t) => Exp(t) * Kink(x - place, width).Value,
                    1
                );
            case "growth":
                // Early errors grow with the solution, so local control is not enough and the run is repeated.
                return Held(
                    open with
                    {
                        Reaction = -(PI * PI) - 3 - (3 * p),
                    },
                    (x, t) => 0.02 * Exp((3 + (3 * p)) * t) * Sin(PI * x),
                    1
                );
            case "jump":
                Boundary jump = Boundary.Dirichlet(t => t < wait ? 0 : 1 + (9 * p));
                return (
                    open with
                    {
                        Left = jump,
                        Right = jump,
                    },
                    (x, t) => t <= wait ? 0 : (1 + (9 * p)) * (1 - KnownSolutions.Constant(x, t - wait)),
                    3 * wait
                );
            case "moving":
                double Offset(double x, double t) => (x - 0.2 - (0.6 * t / wait)) / (3 * width);
                Coefficient source = Coefficient.OfSpaceTime(
                    (x, t) =>
                        Bell(Offset(x, t), 1)
                        * (
                            (0.4 * Offset(x, t) / (wait * width))
                            + ((2 - (4 * Pow(Offset(x, t), 2))) / (9 * width * width))
                        )
                );
                return Held(open with { Source = source }, (x, t) => Bell(Offset(x, t), 1), wait);
            default:
                throw new ArgumentOutOfRangeException(nameof(name));
        }
    }

    // The flux is the same everywhere if u is proportional to the resistance ∫ dx/k.
    private static (Diffusion1D, Func<double, double, double>, double) Resisting(
        Diffusion1D equation,
        Func<double, double> conductivity,
        Func<double, double> resistance
    ) =>
        Held(
            equation with
            {
                Conductivity = Coefficient.OfSpace(conductivity),
                Reaction = 1,
            },
            (x, t) => Exp(-t) * resistance(x) / resistance(1),
            1
        );

    private static (Diffusion1D, Func<double, double, double>, double) Held(
        Diffusion1D equation,
        Func<double, double, double> exact,
        double end,
        bool holdsLeft = true
    ) =>
        (
            equation with
            {
                Initial = x => exact(x, 0),
                Left = holdsLeft ? Boundary.Dirichlet(t => exact(0, t)) : Boundary.Insulated,
                Right = Boundary.Dirichlet(t => exact(1, t)),
            },
            exact,
            end
        );

    private static double Bell(double offset, double width) => Exp(-offset * offset / (width * width));

    // 1 + |y|, rounded off over the width.
    private static (double Value, double Curvature) Kink(double y, double width) =>
        (
            1 + (y * SpecialFunctions.Erf(y / width)) + (width * Bell(y, width) / Sqrt(PI)),
            2 * Bell(y, width) / (width * Sqrt(PI))
        );
}
