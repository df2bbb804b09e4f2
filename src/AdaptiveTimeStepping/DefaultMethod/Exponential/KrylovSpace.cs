using System.Numerics.Tensors;
using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.LinearAlgebra.Factorization;

namespace AdaptiveTimeStepping;

/// <summary>
/// The block Krylov space of Z = (M + γA)⁻¹M. In it M w′ + A w = Σ gᵢ bᵢ reads γZ w′ + (I − Z) w = Σ gᵢ cᵢ with
/// cᵢ = (M/γ + A)⁻¹bᵢ, so Z's projection and the coordinates of the cᵢ are all that the small system needs.
/// </summary>
internal sealed class KrylovSpace(ProblemRun problem, OrthonormalBasis basis, bool isSymmetric, double[] scratch)
{
    // From this size on, passes over the whole basis cost more than the extra vectors that leaving them out does.
    private const int LanczosSize = 2000;

    private readonly List<double[]> _columns = [];
    private int _widest;

    public bool IsSymmetric => isSymmetric;

    /// <summary>When M and A are read, if they change.</summary>
    public double Time { get; init; }

    public double Gamma { get; private set; }

    /// <summary>The coordinates of Z vⱼ, for the vectors to which Z has been applied.</summary>
    public IReadOnlyList<double[]> Columns => _columns;

    /// <summary>The number of vectors that wait for Z.</summary>
    public int Width => basis.Count - _columns.Count;

    /// <summary>Whether Z takes the space to itself, so that the projection is exact.</summary>
    public bool IsInvariant => Width == 0;

    public void Reset(double gamma)
    {
        Gamma = gamma;
        _widest = 0;
        _columns.Clear();
    }

    /// <summary>Adds (M/γ + A)⁻¹ <paramref name="load"/>, and returns its coordinates.</summary>
    /// <param name="load">The load.</param>
    /// <param name="accuracy">That of an iterative solve.</param>
    /// <param name="less">A vector to take from the result, if any.</param>
    public double[] AddLoad(ReadOnlySpan<double> load, double accuracy, double[]? less = null)
    {
        problem.Solve(Time, 1 / Gamma, load, new LinearSolveGoal { RelativeError = accuracy }, basis.Candidate);
        if (less is not null)
        {
            VectorMath.AddScaled(-1, less, basis.Candidate);
        }

        return basis.AddScaled();
    }

    /// <summary>Applies Z until there are <paramref name="size"/> columns or the space is invariant.</summary>
    public void Grow(int size, double accuracy)
    {
        bool skippingPassesPays = problem.HasCheapSolves && problem.Size >= LanczosSize;
        while (_columns.Count < size && !IsInvariant)
        {
            problem.CancellationToken.ThrowIfCancellationRequested();
            problem.Mass(Time).Apply(basis.Vectors[_columns.Count], scratch);
            problem.Solve(Time, 1 / Gamma, scratch, new LinearSolveGoal { RelativeError = accuracy }, basis.Candidate);
            _widest = Math.Max(_widest, Width);

            // A symmetric Z is block tridiagonal in the basis, so only the last two blocks hold parts of a new vector.
            double[] column = isSymmetric
                ? basis.Add(recent: 2 * _widest, trustsRecent: skippingPassesPays)
                : basis.Add(recent: int.MaxValue);
            TensorPrimitives.Divide(column, Gamma, column);
            _columns.Add(column);
        }
    }

    /// <summary>The eigenvalues and vectors of Z's projection, or null if they cannot be found.</summary>
    /// <param name="noise">How far to disturb the entries first, as a share of the largest; of either sign.</param>
    public Evd<double>? Decompose(double noise = 0)
    {
        double[] entries = ProjectedEntries();
        if (VectorMath.IndexOfNonFinite(entries) >= 0)
        {
            return null;
        }

        double disturbance = noise * VectorMath.MaxMagnitude(entries);
        for (int k = 0; disturbance != 0 && k < entries.Length; k++)
        {
            entries[k] += disturbance * RandomSigns.At(k);
        }

        try
        {
            Symmetricity symmetry = isSymmetric ? Symmetricity.Symmetric : Symmetricity.Asymmetric;
            return CreateMatrix.Dense(_columns.Count, _columns.Count, entries).Evd(symmetry);
        }
        catch (MathNet.Numerics.NonConvergenceException)
        {
            return null;
        }
    }

    /// <summary>The projection of Z, column by column. If it is symmetric, its lower half is mirrored.</summary>
    private double[] ProjectedEntries()
    {
        int size = _columns.Count;
        double[] entries = new double[size * size];
        for (int j = 0; j < size; j++)
        {
            double[] column = _columns[j];
            column.AsSpan(0, Math.Min(column.Length, size)).CopyTo(entries.AsSpan(j * size));
            int mirrored = isSymmetric ? j : 0;
            for (int i = 0; i < mirrored; i++)
            {
                entries[(j * size) + i] = entries[(i * size) + j];
            }
        }

        return entries;
    }
}
