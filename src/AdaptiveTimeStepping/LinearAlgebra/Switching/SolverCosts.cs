namespace AdaptiveTimeStepping;

/// <summary>
/// Predicts what each part of a direct and of an iterative solve costs for a pair of matrices with known entries.
/// </summary>
/// <remarks>
/// The unit is about a nanosecond on the hardware of the manual's figures, where the rates were measured on grids and
/// on tetrahedral meshes. Only ratios are used. No clock is read, so that a run repeats exactly.
/// </remarks>
internal sealed class SolverCosts
{
    // For each operation. L D Lᵀ works in dense tiles, and LU in single rows of a band. Solves wait for memory.
    private const double CholeskyFactorRate = 0.08;
    private const double CholeskySolveRate = 0.17;
    private const double PivotedFactorRate = 0.14;
    private const double PivotedSolveRate = 0.5;

    // For each entry of σM + A: ordering it, and forming it for a factorisation. A stencil writes its entries singly.
    private const double AnalysisRate = 150;
    private const double SparseFormingRate = 15;
    private const double StencilFormingRate = 50;

    // For each entry too: preparing a preconditioner, and one product with the matrix and the preconditioner.
    private const double MultigridPreparingRate = 4;
    private const double IncompletePreparingRate = 15;
    private const double ProductRate = 3;

    // The same for algebraic multigrid, whose levels hold about twice the entries of the matrix.
    private const double AlgebraicPreparingRate = 100;
    private const double AlgebraicProductRate = 10;

    // For each byte of the factors, when they are first written.
    private const double AllocationRate = 0.5;

    // No factors are made that pass this size or this share of the memory. A scheme may hold several, and a sweep more.
    private const double MostFactorBytes = 2.0 * (1 << 30);
    private const double MostMemoryShare = 0.125;

    private static readonly double AllowedBytes = Math.Min(
        MostFactorBytes,
        MostMemoryShare * GC.GetGCMemoryInfo().TotalAvailableMemoryBytes
    );

    private readonly double _entries;

    public SolverCosts(LinearOperator mass, LinearOperator stiffness, IterativeSolver iteration)
    {
        _entries = Math.Max(CountEntries(mass), CountEntries(stiffness));
        HasMultigrid = Multigrid.Handles(mass, stiffness);
        int products = iteration is ConjugateGradientSolver ? 1 : 2;
        bool isAlgebraic = AlgebraicMultigrid.BlocksOf(mass, stiffness) is not null;
        Iteration = products * (isAlgebraic ? AlgebraicProductRate : ProductRate) * _entries;
        double preparingRate = HasMultigrid ? MultigridPreparingRate : IncompletePreparingRate;
        Preconditioning = (isAlgebraic ? AlgebraicPreparingRate : preparingRate) * _entries;
    }

    public bool HasMultigrid { get; }

    public double Iteration { get; }

    /// <summary>Preparing the preconditioner for one matrix.</summary>
    public double Preconditioning { get; }

    public static bool FitsInMemory(BandedCost factors) => factors.Bytes <= AllowedBytes;

    public static double Solving(BandedCost factors) =>
        (factors.IsPivoted ? PivotedSolveRate : CholeskySolveRate) * factors.SolveFlops;

    public double Factoring(BandedCost factors)
    {
        double forming = (HasMultigrid ? StencilFormingRate : SparseFormingRate) * _entries;
        return forming + ((factors.IsPivoted ? PivotedFactorRate : CholeskyFactorRate) * factors.FactorFlops);
    }

    /// <summary>What only the first factorisation costs: its memory, and the analysis if that is still to do.</summary>
    public double SettingUp(BandedCost factors) =>
        (AllocationRate * factors.Bytes) + (factors.Solver is null ? AnalysisRate * _entries : 0);

    /// <summary>Whether the factors cost more than their analysis, which can then wait until they are wanted.</summary>
    public bool OutweighsAnalysis(BandedCost factors) => Factoring(factors) > AnalysisRate * _entries;

    /// <summary>Whether factoring a matrix costs less than iterating on it, at so many iterations a solve.</summary>
    public bool FavoursFactoring(BandedCost factors, double solves, double iterations) =>
        Factoring(factors) + (solves * Solving(factors)) <= Preconditioning + (solves * iterations * Iteration);

    private static double CountEntries(LinearOperator matrix) =>
        matrix switch
        {
            DiagonalOperator => matrix.Size,
            StencilOperator stencil => ((2.0 * stencil.Shape.Length) + 1) * matrix.Size,
            SparseOperator sparse => sparse.Values.Length,
            _ => new SparseSum().Form([1], [matrix]).Values.Length,
        };
}
