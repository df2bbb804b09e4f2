using System.Numerics.Tensors;

namespace AdaptiveTimeStepping;

/// <summary>
/// The block Krylov space of Z = (M + γA)⁻¹M. In it M w′ + A w = Σ gᵢ bᵢ reads γZ w′ + (I − Z) w = Σ gᵢ cᵢ with cᵢ = (M/γ + A)⁻¹bᵢ,
/// so Z's projection and the coordinates of the cᵢ are all that the small system needs.
/// </summary>
internal sealed class KrylovSpace(ProblemRun problem, OrthonormalBasis basis, bool isSymmetric, double[] scratch)
{
    // From this size on, passes over the whole basis cost more than the extra vectors that leaving them out does.
    private const int LanczosSize = 2000;

    private readonly List<double[]> _columns = [];
    private int _widest;

    public bool IsSymmetric => isSymmetric;

    public double Gamma { get; private set; }

    /// <summary>The coordinates of Z vⱼ, for the vectors to which Z has been applied.</summary>
    public IReadOnlyList<double[]> Columns => _columns;

    /// <summary>The number of vectors that wait for Z. With none, the space is invariant and the projection exact.</summary>
    public int Width => basis.Count - _columns.Count;

    public void Reset(double gamma)
    {
        (Gamma, _widest) = (gamma, 0);
        _columns.Clear();
    }

    /// <summary>Adds (M/γ + A)⁻¹ <paramref name="load"/>, and returns its coordinates.</summary>
    /// <param name="load">The load.</param>
    /// <param name="accuracy">That of an iterative solve.</param>
    /// <param name="negligible">The size up to which the result counts as zero.</param>
    /// <param name="less">A vector to take from the result, if any.</param>
    public double[] AddLoad(ReadOnlySpan<double> load, double accuracy, double negligible = 0, double[]? less = null)
    {
        problem.Solve(0, 1 / Gamma, load, new LinearSolveGoal { RelativeError = accuracy }, basis.Candidate);
        if (less is not null)
        {
            VectorMath.AddScaled(-1, less, basis.Candidate);
        }

        return basis.AddScaled(negligible);
    }

    /// <summary>Applies Z to further vectors until there are <paramref name="size"/> columns or the space is invariant.</summary>
    public void Grow(int size, double accuracy)
    {
        while (_columns.Count < size && Width > 0)
        {
            problem.CancellationToken.ThrowIfCancellationRequested();
            problem.Mass(0).Apply(basis.Vectors[_columns.Count], scratch);
            problem.Solve(0, 1 / Gamma, scratch, new LinearSolveGoal { RelativeError = accuracy }, basis.Candidate);
            _widest = Math.Max(_widest, Width);
            double[] column = basis.Add(
                isSymmetric ? 2 * _widest : int.MaxValue,
                trustsRecent: isSymmetric && problem.HasCheapSolves && problem.Size >= LanczosSize
            );
            TensorPrimitives.Divide(column, Gamma, column);
            _columns.Add(column);
        }
    }
}
