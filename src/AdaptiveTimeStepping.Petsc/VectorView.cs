using static AdaptiveTimeStepping.PetscLibrary;

namespace AdaptiveTimeStepping;

/// <summary>A PETSc vector with no storage of its own, through which PETSc reads and writes spans in place.</summary>
internal sealed unsafe class VectorView : IDisposable
{
    private nint _handle;

    public VectorView(nint communicator, int localSize, int blockSize = 1)
    {
        Check(Native.VecCreateMPIWithArray(communicator, blockSize, localSize, Native.Determine, null, out _handle));
        Check(Native.VecGetOwnershipRange(_handle, out int first, out _));
        Check(Native.VecGetSize(_handle, out int size));
        First = first;
        GlobalSize = size;
    }

    /// <summary>The global index of this rank's first entry.</summary>
    public int First { get; }

    public int GlobalSize { get; }

    /// <summary>Lends pinned memory to the vector until the result is disposed.</summary>
    public Loan Lend(double* array)
    {
        Check(Native.VecPlaceArray(_handle, array));
        return new Loan(_handle);
    }

    public void Dispose() => Check(Native.VecDestroy(ref _handle));

    public readonly ref struct Loan(nint handle)
    {
        public nint Handle => handle;

        public void Dispose() => Check(Native.VecResetArray(handle));
    }
}
