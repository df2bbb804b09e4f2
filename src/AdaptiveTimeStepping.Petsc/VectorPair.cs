using static AdaptiveTimeStepping.PetscLibrary;

namespace AdaptiveTimeStepping;

/// <summary>An input and an output vector, through which PETSc multiplies and solves on spans.</summary>
internal sealed unsafe class VectorPair(nint communicator, int localSize) : IDisposable
{
    public VectorView Input { get; } = new(communicator, localSize);

    public VectorView Output { get; } = new(communicator, localSize);

    public void Multiply(nint matrix, ReadOnlySpan<double> x, Span<double> result) =>
        Call(&Native.MatMult, matrix, x, result);

    public void Solve(nint solver, ReadOnlySpan<double> rightHandSide, Span<double> solution) =>
        Call(&Native.KSPSolve, solver, rightHandSide, solution);

    public void Dispose()
    {
        Input.Dispose();
        Output.Dispose();
    }

    private void Call(delegate* <nint, nint, nint, int> function, nint handle, ReadOnlySpan<double> x, Span<double> y)
    {
        fixed (double* from = x)
        fixed (double* to = y)
        {
            using VectorView.Loan input = Input.Lend(from);
            using VectorView.Loan output = Output.Lend(to);
            Check(function(handle, input.Handle, output.Handle));
        }
    }
}
