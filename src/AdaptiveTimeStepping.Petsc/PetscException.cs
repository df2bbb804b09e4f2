using System.Runtime.InteropServices;

namespace AdaptiveTimeStepping;

/// <summary>
/// PETSc is missing, unsuitable or reported an error. <see cref="ExternalException.ErrorCode"/> is PETSc's code, or 0.
/// </summary>
public sealed class PetscException : ExternalException
{
    internal PetscException(string message, int code = 0)
        : base(message, code) { }
}
