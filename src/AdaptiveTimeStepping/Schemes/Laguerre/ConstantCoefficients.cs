using static System.FormattableString;

namespace AdaptiveTimeStepping;

/// <summary>Watches that M and A, whatever their declared structure, do not change between breakpoints.</summary>
internal sealed class ConstantCoefficients
{
    private const int Samples = 16;
    private const double GoldenRatio = 1.618033988749895;

    private readonly ProblemRun _problem;
    private readonly bool _areDeclaredConstant;
    private readonly double[] _probe;
    private readonly double[] _product;
    private readonly double[][] _firstProducts;
    private readonly long[] _stamps = new long[2];

    public ConstantCoefficients(ProblemRun problem)
    {
        _problem = problem;
        _areDeclaredConstant =
            problem.Problem.Mass.Dependence == TimeDependence.Constant
            && problem.Problem.Stiffness.Dependence == TimeDependence.Constant;
        _probe =
        [
            .. Enumerable.Range(1, _areDeclaredConstant ? 0 : problem.Size).Select(i => 1 + (i * GoldenRatio % 1)),
        ];
        _product = new double[_probe.Length];
        _firstProducts = VectorMath.Allocate(2, _probe.Length);
    }

    /// <summary>
    /// Notes the matrices at the start of the segment and samples the rest of it. Returns a complaint, or null.
    /// </summary>
    public string? Survey()
    {
        if (_areDeclaredConstant)
        {
            return null;
        }

        for (int which = 0; which < 2; which++)
        {
            StampedOperator first = Read(which, 0);
            first.Matrix.Apply(_probe, _firstProducts[which]);
            _stamps[which] = first.Stamp;
        }

        string? complaint = null;
        for (int i = 1; i <= Samples; i++)
        {
            complaint ??= Check(_problem.Duration * (i == Samples ? 1 : i * GoldenRatio % 1));
        }

        return complaint;
    }

    /// <summary>A complaint if a matrix at this time differs from that at the start of the segment, or null.</summary>
    public string? Check(double time)
    {
        for (int which = 0; which < 2 && !_areDeclaredConstant; which++)
        {
            if (_problem.Problem.InnerProduct.Largest(HasChanged(which, time) ? 1 : 0) > 0)
            {
                return Invariant(
                        $"Laguerre needs coefficients that are constant between breakpoints, but the {(which == 0 ? "mass" : "stiffness")} changes between t = {_problem.Origin} and t = {_problem.Origin + time}. "
                    ) + "List its jumps in Breakpoints, or use Bdf or DiscontinuousGalerkin.";
            }
        }

        return null;
    }

    // A matrix-free operator cannot compare its entries and gets a new stamp each time, so its action decides.
    private bool HasChanged(int which, double time)
    {
        StampedOperator now = Read(which, time);
        if (_problem.Problem.InnerProduct.Largest(now.Stamp == _stamps[which] ? 0 : 1) == 0)
        {
            return false;
        }

        now.Matrix.Apply(_probe, _product);
        return !_product.AsSpan().SequenceEqual(_firstProducts[which]);
    }

    private StampedOperator Read(int which, double time) =>
        which == 0 ? _problem.StampedMass(time) : _problem.StampedStiffness(time);
}
