namespace AdaptiveTimeStepping;

/// <summary>
/// Maps the structure and size of a problem to a method and a linear solver. Each choice is a list of rules, of which
/// the first that applies wins, so a new rule is one more <c>if</c> in <see cref="MethodFor"/> or
/// <see cref="SolverFor"/>. A rule for a method must give the same answer in every process of a distributed run, so
/// it counts the unknowns with <see cref="TotalSize"/>.
/// </summary>
internal sealed class RoutingPolicy : ILinearSolverChoice
{
    /// <summary>With fewer breakpoints, the restarts are a small part of the cost of any route.</summary>
    public const int LeastRowsOfLongTable = 200;

    // With sensitivities the other route is BDF, whose restarts cost about a hundred steps each.
    private const int LeastRowsWithSensitivities = 20;

    // The factors and stages of Radau collocation take about 700 bytes an unknown.
    private const int MostSizeForRadau = 100_000;

    // Each weight of the source widens the Krylov space, and each term of a matrix is projected on every new vector.
    private const int MostSourceWeights = 8;
    private const int MostMatrixTerms = 8;

    // Beyond this ratio between rows of M, the inner product of M keeps under four digits of the lighter ones.
    private const double MostMassContrast = 1e12;

    // Below this many unknowns the small systems of a reduced basis cost more than stepping the large one.
    private const int LeastSizeForReducedBasis = 2000;

    // At tighter tolerances BDF needs too many steps to compete with a projection, however cheap each is.
    private const double TightestCheapTolerance = 1e-8;

    // Below this many unknowns a whole run of BDF costs less than the eigendecompositions of an unsymmetric space.
    private const int LeastSizeForSecondSpace = 5000;

    // A matrix is never iterated on if factoring wins even at the iteration's best: BDF takes about this many solves
    // with a matrix, and from its guesses this many iterations for each.
    private const double FewSolvesPerMatrix = 4;
    private const double FewIterations = 2;

    // Nor if a first factorisation costs no more than this, about a millisecond, since its solves are exact.
    private const double NegligibleCost = 1e6;

    // The factors of a smaller mesh cost little more than their analysis.
    private const int LeastSizeToPredict = 10_000;

    public static RoutingPolicy Instance { get; } = new();

    /// <summary>The method to start with. A projection that does not converge hands over to BDF.</summary>
    public static Route MethodFor(ProblemRun problem)
    {
        // No projection carries sensitivities.
        if (problem.Variations is not [])
        {
            return Route.Bdf;
        }

        // A projection needs each term to be a constant matrix or vector times a function of time.
        if (problem.Problem.HasGeneralPart || problem.IsNonlinear || HasLopsidedMass(problem))
        {
            return Route.Bdf;
        }

        if (SuitsExponential(problem.Problem))
        {
            return Route.Exponential;
        }

        if (SuitsReducedBasis(problem))
        {
            return Route.ReducedBasis;
        }

        return Route.Bdf;
    }

    /// <summary>Whether Radau collocation goes before that method, for as long as it proves the cheaper.</summary>
    public static bool StartsWithRadau(ProblemRun problem, int breakpoints) =>
        breakpoints >= (problem.Variations is [] ? LeastRowsOfLongTable : LeastRowsWithSensitivities)
        && SuitsRadau(problem);

    /// <summary>Whether Radau collocation can solve a problem.</summary>
    private static bool SuitsRadau(ProblemRun problem)
    {
        bool hasSuitableSize = problem.Size is > 0 and <= MostSizeForRadau;
        bool isLinear =
            !problem.IsNonlinear
            && Array.TrueForAll(problem.Variations, variation => variation is { IsLinear: true, Wider: null });
        if (!hasSuitableSize || !isLinear || !RadauSystem.Handles(problem))
        {
            return false;
        }

        // Its estimates take u′ to be known from the equation, and fast modes to die quickly.
        return !problem.HasSingularMass && !OscillatoryModes.ArePossible(problem);
    }

    /// <summary>Whether a step of BDF costs less than a pass over a basis, and few such steps are needed.</summary>
    public static bool IsSteppingCheap(ProblemRun problem) =>
        problem.HasCheapSolves && problem.Norm.RelativeTolerance >= TightestCheapTolerance;

    /// <summary>Whether BDF costs less than a second try, after an unsymmetric Krylov space has failed.</summary>
    public static bool IsSteppingCheaperThanRetry(ProblemRun problem) =>
        IsSteppingCheap(problem) && TotalSize(problem) < LeastSizeForSecondSpace;

    public LinearSolver For(LinearOperator mass, LinearOperator stiffness) => SolverFor(mass, stiffness);

    private static double TotalSize(ProblemRun problem) => problem.Problem.InnerProduct.Total(problem.Size);

    /// <summary>
    /// Whether an unsymmetric problem has rows of M that differ so much that a basis, which measures by M, would not
    /// see some unknowns. Errors in those may be far below their own tolerance, and still spoil their neighbours.
    /// </summary>
    private static bool HasLopsidedMass(ProblemRun problem)
    {
        if (!problem.InAnyProcess(!problem.Stiffness(0).IsSymmetric))
        {
            return false;
        }

        using var rows = new Borrowed(problem.Size);
        ZeroRows.Mark(problem.Mass(0), rows.Span);
        double least = problem.Problem.InnerProduct.Largest(VectorMath.MaxMagnitude(rows.Span)) / MostMassContrast;
        return problem.InAnyProcess(rows.Span.ContainsAnyInRange(double.Epsilon, least));
    }

    private static bool SuitsExponential(LinearProblem problem) =>
        problem.HasConstantMatrices && problem.Source.Terms.Count(term => term.Weight is not null) <= MostSourceWeights;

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

    private static LinearSolver SolverFor(LinearOperator mass, LinearOperator stiffness)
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
            BandedCost predicted = BandedCost.Predict(((StencilOperator)stiffness).Shape, isSymmetric);
            return SolverByCost(mass, stiffness, predicted, KrylovSolver(isSymmetric));
        }

        if (mass.HasEntries && stiffness.HasEntries)
        {
            // Algebraic equations may come with either sign, so with those a symmetric matrix may be indefinite.
            IterativeSolver iteration = KrylovSolver(isDefinite: isSymmetric && !ZeroRows.Exist(mass));
            return SolverByCost(mass, stiffness, CostOfFactors(mass, stiffness, iteration), iteration);
        }

        return KrylovSolver(isSymmetric);
    }

    /// <summary>The analysis of a large solid can outlast a run that iterates, so its cost is only predicted.</summary>
    private static BandedCost CostOfFactors(LinearOperator mass, LinearOperator stiffness, IterativeSolver iteration)
    {
        if (iteration is ConjugateGradientSolver && stiffness is SparseOperator { Size: >= LeastSizeToPredict } sparse)
        {
            BandedCost predicted = BandedCost.Predict(sparse);
            bool isDear = new SolverCosts(mass, stiffness, iteration).OutweighsAnalysis(predicted);

            // A prediction is too rough to rule the factors out.
            if (isDear && SolverCosts.FitsInMemory(predicted))
            {
                return predicted;
            }
        }

        return BandedSolver.Estimate(mass, stiffness);
    }

    /// <summary>One solver where the choice is plain, and otherwise both, for the run to choose between.</summary>
    private static LinearSolver SolverByCost(
        LinearOperator mass,
        LinearOperator stiffness,
        BandedCost factors,
        IterativeSolver iteration
    )
    {
        if (!SolverCosts.FitsInMemory(factors))
        {
            return iteration;
        }

        var costs = new SolverCosts(mass, stiffness, iteration);
        bool isNegligible = costs.SettingUp(factors) + costs.Factoring(factors) <= NegligibleCost;
        if (isNegligible || costs.FavoursFactoring(factors, FewSolvesPerMatrix, FewIterations))
        {
            return factors.Solver ?? new BandedSolver();
        }

        return new SwitchingSolver(iteration, factors, costs);
    }

    /// <summary>It picks its own preconditioner: multigrid where it can, and otherwise incomplete factors.</summary>
    private static IterativeSolver KrylovSolver(bool isDefinite) =>
        isDefinite ? new ConjugateGradientSolver() : new BiconjugateGradientSolver();
}
