namespace AdaptiveTimeStepping;

/// <summary>
/// Maps the structure and size of a problem to a method and a linear solver. Each choice is a list of rules, of which
/// the first that applies wins, so a new rule is one more <c>if</c> in <see cref="MethodFor"/> or
/// <see cref="SolverFor"/>. A rule for a method must give the same answer in every process of a distributed run, so
/// it counts the unknowns with <see cref="TotalSize"/>.
/// </summary>
internal sealed class RoutingPolicy : ILinearSolverChoice
{
    // Each weight of the source widens the Krylov space, and each term of a matrix is projected on every new vector.
    private const int MostSourceWeights = 8;
    private const int MostMatrixTerms = 8;

    // Below this many unknowns the small systems of a reduced basis cost more than stepping the large one.
    private const int LeastSizeForReducedBasis = 2000;

    // At tighter tolerances BDF needs too many steps to compete with a projection, however cheap each is.
    private const double TightestCheapTolerance = 1e-8;

    // Below this many unknowns a whole run of BDF costs less than the eigendecompositions of an unsymmetric space.
    private const int LeastSizeForSecondSpace = 1000;

    // A band of half-width w takes about w² operations an unknown to factor. At these widths iterating takes over.
    private const double BandAgainstMultigrid = 24;
    private const double BandAgainstIncompleteFactors = 200;
    private const double BandForMass = 50;

    // A factorisation this cheap is made whatever its band, and none is made whose factors pass this size.
    private const double NegligibleFlops = 1e7;
    private const long MostFactorBytes = 256 << 20;

    public static RoutingPolicy Instance { get; } = new();

    /// <summary>The method to start with. A projection that does not converge hands over to BDF.</summary>
    /// <param name="problem">The run.</param>
    /// <param name="countsAllTimes">Whether the error counts at all times, and not only at given outputs.</param>
    public static Route MethodFor(ProblemRun problem, bool countsAllTimes)
    {
        // A projection needs each term to be a constant matrix or vector times a function of time.
        if (problem.Problem.HasGeneralPart)
        {
            return Route.Bdf;
        }

        if (SuitsExponential(problem, countsAllTimes))
        {
            return Route.Exponential;
        }

        if (SuitsReducedBasis(problem))
        {
            return Route.ReducedBasis;
        }

        return Route.Bdf;
    }

    /// <summary>Whether a step of BDF costs less than a pass over a basis, and few such steps are needed.</summary>
    public static bool IsSteppingCheap(ProblemRun problem) =>
        problem.HasCheapSolves && problem.Norm.RelativeTolerance >= TightestCheapTolerance;

    /// <summary>Whether BDF costs less than a second try, after an unsymmetric Krylov space has failed.</summary>
    public static bool IsSteppingCheaperThanRetry(ProblemRun problem) =>
        IsSteppingCheap(problem) && TotalSize(problem) < LeastSizeForSecondSpace;

    public LinearSolver For(LinearOperator mass, LinearOperator stiffness) =>
        SolverFor(mass, stiffness, BandAgainstIncompleteFactors);

    /// <summary>For solves with M alone, which is so well conditioned that a few iterations do.</summary>
    public LinearSolver ForMass(LinearOperator identity, LinearOperator mass) => SolverFor(identity, mass, BandForMass);

    private static double TotalSize(ProblemRun problem) => problem.Problem.InnerProduct.Total(problem.Size);

    private static bool SuitsExponential(ProblemRun problem, bool countsAllTimes)
    {
        LinearProblem data = problem.Problem;
        if (!data.HasConstantMatrices || data.Source.Terms.Count(term => term.Weight is not null) > MostSourceWeights)
        {
            return false;
        }

        // Dense output grades the first moments after a jump by u″, which takes M⁻¹.
        return !(countsAllTimes && problem.HasSingularMass);
    }

    private static bool SuitsReducedBasis(ProblemRun problem)
    {
        LinearProblem data = problem.Problem;
        int terms = data.Mass.Terms.Length + data.Stiffness.Terms.Length;
        if (terms > MostMatrixTerms || TotalSize(problem) < LeastSizeForReducedBasis)
        {
            return false;
        }

        // A conductivity that changes its shape takes some dozens of vectors, which pays only where solves are dear.
        if (problem.HasCheapSolves && ChangesShape(data.Stiffness))
        {
            return false;
        }

        // The basis is orthonormal in the inner product of M.
        return problem.Mass(0).IsSymmetric && !problem.HasSingularMass;
    }

    /// <summary>Whether the entries off the diagonal may change by more than a common factor.</summary>
    private static bool ChangesShape(TimeOperator matrix) =>
        matrix.Terms.Length > 1
        && matrix.Terms.Any(term => term.Weight is not null && term.Matrix is not DiagonalOperator);

    private static LinearSolver SolverFor(LinearOperator mass, LinearOperator stiffness, double widestBand)
    {
        // An operator from another package, such as PETSc's, knows what can solve with it.
        if ((stiffness.PreferredSolver ?? mass.PreferredSolver) is { } preferred)
        {
            return preferred;
        }

        if (TridiagonalSolver.Handles(mass) && TridiagonalSolver.Handles(stiffness))
        {
            return new TridiagonalSolver();
        }

        bool isSymmetric = mass.IsSymmetric && stiffness.IsSymmetric;
        if (Multigrid.Handles(mass, stiffness))
        {
            return DirectSolverForThinGrid(mass, (StencilOperator)stiffness) ?? KrylovSolver(isSymmetric);
        }

        if (mass.HasEntries && stiffness.HasEntries)
        {
            // Algebraic equations may come with either sign, so with those a symmetric matrix may be indefinite.
            return DirectSolverForNarrowBand(mass, stiffness, widestBand)
                ?? KrylovSolver(isDefinite: isSymmetric && !ZeroRows.Exist(mass));
        }

        return KrylovSolver(isSymmetric);
    }

    private static BandedSolver? DirectSolverForThinGrid(LinearOperator mass, StencilOperator stiffness)
    {
        int crossSection = stiffness.Size / stiffness.Shape.Max();
        if (crossSection > BandAgainstMultigrid)
        {
            return null;
        }

        BandedCost cost = BandedSolver.Estimate(mass, stiffness);
        return cost.Bytes <= MostFactorBytes ? cost.Solver : null;
    }

    private static BandedSolver? DirectSolverForNarrowBand(LinearOperator mass, LinearOperator stiffness, double band)
    {
        BandedCost cost = BandedSolver.Estimate(mass, stiffness);
        double mostFlops = Math.Max(NegligibleFlops, band * band * mass.Size);
        return cost.FactorFlops <= mostFlops && cost.Bytes <= MostFactorBytes ? cost.Solver : null;
    }

    /// <summary>It picks its own preconditioner: multigrid on a grid, and otherwise incomplete factors.</summary>
    private static LinearSolver KrylovSolver(bool isDefinite) =>
        isDefinite ? new ConjugateGradientSolver() : new BiconjugateGradientSolver();
}
