namespace AdaptiveTimeStepping;

/// <summary>
/// PETSc and MPI in this process. A process can start it once, and one thread at a time may use it and what it makes.
/// All the ranks must make the same calls in the same order. Disposing it frees whatever is left, and shuts MPI down.
/// </summary>
public sealed class PetscWorld : IDisposable
{
    private static int _starts;

    private readonly List<IDisposable> _objects = [];
    private readonly Collective _collective;
    private bool _isDisposed;

    private PetscWorld(nint communicator)
    {
        Communicator = communicator;
        _collective = new Collective(communicator);
        InnerProduct = new GlobalInnerProduct(this);
    }

    /// <summary>The number of this process, from 0.</summary>
    public int Rank => _collective.Rank;

    /// <summary>The number of processes.</summary>
    public int RankCount => _collective.Ranks;

    /// <summary>
    /// The Euclidean inner product over all ranks. A distributed problem must have it, or a weighted one from here.
    /// </summary>
    public InnerProduct InnerProduct { get; }

    internal nint Communicator { get; }

    internal UnusedOptions UnusedOptions { get; } = new();

    internal Collective Collective => _isDisposed ? throw new ObjectDisposedException(nameof(PetscWorld)) : _collective;

    /// <summary>The native objects that are still to be freed.</summary>
    internal int LiveObjects => _objects.Count;

    /// <summary>
    /// Loads the library named by the environment variable PETSC_LIBRARY, or else that under PETSC_DIR, and starts it.
    /// The system's library is taken only if neither is set.
    /// </summary>
    /// <exception cref="PetscException">
    /// PETSc cannot be loaded, or has other scalars than real doubles or other indices than 32-bit ones.
    /// </exception>
    public static PetscWorld Start()
    {
        nint library = PetscLoader.Load();
        if (Interlocked.Increment(ref _starts) > 1)
        {
            throw new InvalidOperationException("MPI can be started only once in a process.");
        }

        return new PetscWorld(PetscLibrary.Start(library));
    }

    /// <summary>This rank's part of <paramref name="rows"/> rows that are shared out evenly.</summary>
    public (int First, int Count) Share(int rows)
    {
        long first = (long)Require.AtLeast(rows, 0) * Rank / RankCount;
        long end = (long)rows * (Rank + 1) / RankCount;
        return ((int)first, (int)(end - first));
    }

    /// <summary>The inner product over all ranks, with this rank's weights.</summary>
    public InnerProduct WeightedInnerProduct(ReadOnlySpan<double> weights) => new GlobalInnerProduct(this, weights);

    /// <summary>
    /// A distributed matrix from this rank's rows, which follow those of the ranks before it. The arrays are copied.
    /// </summary>
    /// <param name="rowStarts">
    /// Where each local row starts in the other two, from 0, and last where the final row ends.
    /// </param>
    /// <param name="columns">
    /// The global column of each entry, in any order within a row. Repeated ones are added.
    /// </param>
    /// <param name="values">The value of each entry.</param>
    /// <param name="isSymmetric">
    /// Whether the whole matrix is symmetric, which allows conjugate gradients. A run tests it with random vectors.
    /// </param>
    public PetscOperator CreateOperator(
        ReadOnlySpan<int> rowStarts,
        ReadOnlySpan<int> columns,
        ReadOnlySpan<double> values,
        bool isSymmetric = false
    )
    {
        try
        {
            return PetscOperator.Create(this, rowStarts, columns, values, isSymmetric, columnsAreLocal: false);
        }
        catch (Exception exception)
        {
            Collective.Announce(exception);
            if (exception is StepFailureException)
            {
                throw new PetscException(exception.Message);
            }

            throw;
        }
    }

    /// <inheritdoc/>
    public void Dispose()
    {
        if (!_isDisposed)
        {
            _isDisposed = true;
            _collective.Dispose();
            while (_objects.Count > 0)
            {
                _objects[^1].Dispose();
            }

            WarnOfUnusedOptions();
            PetscLibrary.Check(Native.PetscFinalize());
        }
    }

    /// <summary>Notes an object with native memory, to be freed with the world at the latest.</summary>
    internal void Adopt(IDisposable native) => _objects.Add(native);

    /// <summary>Returns false if the object has been freed already.</summary>
    internal bool Release(IDisposable native) => _objects.Remove(native);

    private void WarnOfUnusedOptions()
    {
        string names = string.Join(' ', UnusedOptions.Find());
        if (Rank == 0 && names.Length > 0)
        {
            Console.Error.WriteLine($"Warning: these PETSc options were never used, and may be misspelt: {names}");
        }
    }

    private sealed class GlobalInnerProduct : InnerProduct
    {
        private readonly PetscWorld _world;

        public GlobalInnerProduct(PetscWorld world) => _world = world;

        public GlobalInnerProduct(PetscWorld world, ReadOnlySpan<double> weights)
            : base(weights) => _world = world;

        public override bool IsDistributed => _world.RankCount > 1;

        public override void Sum(Span<double> values) => _world.Collective.Sum(values);

        public override void Max(Span<double> values) => _world.Collective.Max(values);

        public override void Announce(Exception failure) => _world.Collective.Announce(failure);
    }
}
