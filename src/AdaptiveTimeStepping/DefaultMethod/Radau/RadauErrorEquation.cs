using System.Runtime.Intrinsics;
using Stages = System.Runtime.Intrinsics.Vector256<double>;

namespace AdaptiveTimeStepping;

/// <summary>
/// The errors of a run of Radau collocation, exact minus computed. They obey the same equation as the solution, driven
/// by the defect, so each is one more solve with the factors of the step.
/// </summary>
/// <remarks>Below, z is τλ for a mode of rate λ, and R(z) the factor by which a step multiplies that mode.</remarks>
internal sealed class RadauErrorEquation(ProblemRun problem, RadauStep radau)
{
    // A mode's error at the end is e⁻ᶻ − R(z) of its amplitude. A load of this multiple of M·Within/τ, shaped as the
    // Legendre polynomial of degree 3, gives that for small z, and at most 1.42 times that for large z.
    private const double EndGain = -5.7;

    // Where A changes by ΔA over the step, the defect has the further term −s ω(s) ΔA c, with ω the monic polynomial
    // that vanishes at the stages and c the leading coefficient of U. Slow modes feel its part along the Legendre
    // polynomial of degree 2, which is this. Taking off that of degree 3 makes the load vanish at the end, as ω does.
    private const double ChangeGain = 3.0 / 980;

    // The stages do not show what data that are no cubic do between them. This share of what they leave unexplained is
    // taken to act throughout the step. That is its typical effect if it is noise, and far more than if it is smooth.
    private const double UnresolvedShare = 0.25;

    private static readonly Stages EndLoad = EndGain * Legendre(3);
    private static readonly Stages ChangeLoad = ChangeGain * (Legendre(2) - Legendre(3));

    // An error e at the start enters stage i as the load Σⱼ Dᵢⱼ M e/τ.
    private static readonly Stages StartLoad = AtStages(i => RadauStep.Rule.Derivative[i].Sum());

    private readonly Stages[] _stages = new Stages[problem.Size];
    private readonly double[] _product = new double[problem.Size];

    /// <summary>A bound on the error that the last attempt adds between its ends.</summary>
    public double[] Within { get; } = new double[problem.Size];

    /// <summary>The error that the last attempt adds at its end, with any that it has carried along.</summary>
    public double[] AtEnd { get; } = new double[problem.Size];

    /// <summary>Computes the errors of the last attempt.</summary>
    /// <param name="size">The size of the attempt.</param>
    /// <param name="errorAtStart">An error to carry along into <see cref="AtEnd"/>, if any.</param>
    public void Estimate(double size, double[]? errorAtStart)
    {
        // The defect changes sign at each stage, so its effect is at most that of acting in full until the first.
        SetLoad(Stages.One, radau.Defect);
        SolveForStage(0, Within);

        SetLoad(Vector256.Create(UnresolvedShare), radau.Unresolved);
        AddLoad(EndLoad / size, MassTimes(Within));
        if (!problem.Problem.HasConstantMatrices)
        {
            radau.Stiffness.ApplyChange(radau.Leading, _product);
            AddLoad(ChangeLoad, _product);
        }

        if (errorAtStart is not null)
        {
            AddLoad(StartLoad / size, MassTimes(errorAtStart));
        }

        SolveForStage(RadauStep.Degree - 1, AtEnd);
    }

    /// <summary>What a step like the last attempt leaves of an error at its start.</summary>
    public void Propagate(double size, double[] error, double[] result)
    {
        SetLoad(StartLoad / size, MassTimes(error));
        SolveForStage(RadauStep.Degree - 1, result);
    }

    private static Stages Legendre(int degree) => AtStages(i => RadauRule.Legendre(degree, RadauStep.Rule.Points[i]));

    private static Stages AtStages(Func<int, double> value) => Vector256.Create(value(0), value(1), value(2), value(3));

    private double[] MassTimes(double[] vector)
    {
        problem.Mass(0).Apply(vector, _product);
        return _product;
    }

    private void SetLoad(Stages shape, double[] vector) => StageVector.Set(shape, vector, _stages);

    private void AddLoad(Stages shape, double[] vector) => StageVector.Add(shape, vector, _stages);

    private void SolveForStage(int stage, double[] result)
    {
        radau.System.Solve(_stages);
        StageVector.Read(_stages, stage, result);
    }
}
