using System.Numerics;
using MathNet.Numerics.LinearAlgebra.Factorization;

namespace AdaptiveTimeStepping;

/// <summary>
/// Finds how fast the fastest mode of a problem grows, whether or not the data hold any of it. It runs Arnoldi's
/// process on Z = (M + γA)⁻¹M from a random vector. A mode that grows at the rate μ has the eigenvalue 1 / (1 − γμ),
/// which stands apart from those of all that decay.
/// </summary>
internal static class GrowthProbe
{
    // Growth by less than e to this power over the run needs no special care.
    private const double HarmlessExponent = 3;

    // A shift between these shares of the span sets growth well apart. Any other is replaced by the usual one.
    private const double LeastShiftShare = 0.02;
    private const double MostShiftShare = 0.34;
    private const double UsualShiftShare = 0.07;

    // The space grows by so many vectors at a time, and goes on only while a sign of growth is in doubt.
    private const int VectorsPerRound = 6;
    private const int MostVectors = 24;
    private const double SolveAccuracy = 1e-3;

    // A smaller Ritz value is that of a stiff mode, whatever sign the errors have given it.
    private const double LeastRitzValue = 0.02;

    // A Ritz value is believed if its residual is below this share of its distance from those of decay.
    private const double TrustedResidual = 0.1;

    /// <summary>The rate of growth of the matrices at a time, or 0 if it is harmless.</summary>
    /// <param name="problem">The run.</param>
    /// <param name="time">When to read M and A.</param>
    /// <param name="span">The length of the run.</param>
    /// <param name="gamma">A shift whose factorisation is needed anyway, if any.</param>
    /// <param name="basis">An empty basis to work in, if one is at hand. It is left empty.</param>
    public static double RateAt(
        ProblemRun problem,
        double time,
        double span,
        double gamma = 0,
        OrthonormalBasis? basis = null
    )
    {
        InnerProduct sums = problem.Problem.InnerProduct;
        double bound = BoundAt(problem, time);
        if (bound * span <= HarmlessExponent)
        {
            return 0;
        }

        bool isBorrowed = basis is not null;
        basis ??= new OrthonormalBasis(DiagonalOperator.Identity(problem.Size), sums);
        double[] scratch = new double[problem.Size];
        bool suits = gamma >= LeastShiftShare * span && gamma <= MostShiftShare * span;
        var space = new KrylovSpace(problem, basis, isSymmetric: false, scratch) { Time = time };
        space.Reset(suits ? gamma : UsualShiftShare * span);
        try
        {
            AddRandomVector(problem, space, basis, scratch);
            return Search(space, HarmlessExponent / span);
        }
        catch (StepFailureException failure) when (failure.IsRecoverable && isBorrowed)
        {
            // The fault may lie with the metric of that basis.
            return RateAt(problem, time, span);
        }
        catch (StepFailureException failure) when (failure.IsRecoverable)
        {
            // Growth faster than 1/γ makes the matrix indefinite, on which an iteration may fail. With no bound
            // there is no rate to go by, and the run meets the same failure in its own solves.
            return double.IsFinite(bound) ? bound : 0;
        }
        finally
        {
            basis.Clear(areKept: false);
        }
    }

    /// <summary>The <see cref="GrowthBound"/> of the matrices at a time, over all processes.</summary>
    public static double BoundAt(ProblemRun problem, double time) =>
        problem.Problem.InnerProduct.Largest(GrowthBound.Of(problem.Mass(time), problem.Stiffness(time)));

    private static void AddRandomVector(ProblemRun problem, KrylovSpace space, OrthonormalBasis basis, double[] scratch)
    {
        double[] random = basis.Candidate;
        for (int i = 0; i < random.Length; i++)
        {
            random[i] = RandomSigns.Uneven(i);
        }

        problem.Mass(space.Time).Apply(random, scratch);
        space.AddLoad(scratch, SolveAccuracy);
    }

    private static double Search(KrylovSpace space, double harmlessRate)
    {
        while (true)
        {
            space.Grow(space.Columns.Count + VectorsPerRound, SolveAccuracy);
            (double suspected, double confirmed) = RitzRates(space);
            bool isSettled = suspected <= Math.Max(harmlessRate, confirmed);
            if (isSettled || space.IsInvariant || space.Columns.Count >= MostVectors)
            {
                return confirmed > harmlessRate ? confirmed : 0;
            }
        }
    }

    /// <summary>The fastest growth among all Ritz values, and among those that have converged.</summary>
    private static (double Suspected, double Confirmed) RitzRates(KrylovSpace space)
    {
        int size = space.Columns.Count;
        if (size == 0 || space.Decompose() is not { } decomposition)
        {
            return (0, 0);
        }

        double spill = space.IsInvariant ? 0 : Math.Abs(space.Columns[^1][size]);
        (double Suspected, double Confirmed) rates = (0, 0);
        for (int k = 0; k < size; k++)
        {
            Complex value = decomposition.EigenValues[k];
            if (value.Magnitude < LeastRitzValue)
            {
                continue;
            }

            // The values of modes that decay fill the disc on the diameter from 0 to 1.
            double distance = (value - 0.5).Magnitude - 0.5;
            double rate = (1 - (1 / value)).Real / space.Gamma;
            rates.Suspected = Math.Max(rates.Suspected, rate);
            if (spill * LastShare(decomposition, k) < TrustedResidual * distance)
            {
                rates.Confirmed = Math.Max(rates.Confirmed, rate);
            }
        }

        return rates;
    }

    /// <summary>The share of the last basis vector in a Ritz vector. A complex pair shares two columns.</summary>
    private static double LastShare(Evd<double> decomposition, int index)
    {
        int partner = index + Math.Sign(decomposition.EigenValues[index].Imaginary);
        double[] first = decomposition.EigenVectors.Column(index).ToArray();
        double[] second = decomposition.EigenVectors.Column(partner).ToArray();
        return double.Hypot(first[^1], second[^1]) / double.Hypot(VectorMath.Length(first), VectorMath.Length(second));
    }
}
