namespace AdaptiveTimeStepping;

/// <summary>
/// A truth value that PETSc returns: a four-byte enum up to 3.23, and C's one-byte bool from 3.24. This has room for
/// either, and reads only the byte that both write on a little-endian machine.
/// </summary>
internal readonly struct PetscBool(int bits)
{
    public bool IsTrue => (byte)bits != 0;
}
