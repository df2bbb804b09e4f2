namespace AdaptiveTimeStepping;

/// <summary>
/// A part of A that adds nothing, and refuses a conductivity tensor that is indefinite at some site. One that changes
/// its shape with time is checked whenever A is assembled.
/// </summary>
internal sealed class TensorCheck(ConductivityTensor tensor, ISites sites) : IMatrixPart
{
    private readonly SampledCoefficient[] _minors = Array.ConvertAll(tensor.Minors(), minor => new SampledCoefficient(
        minor,
        sites
    ));

    public MatrixShape Shape => MatrixShape.Diagonal;

    public void AddTo(OperatorBuilder target)
    {
        // What does not change has been checked by sampling it.
        if (Array.Exists(_minors, minor => minor.ScratchSize > 0))
        {
            target.AddGeneral(this);
        }
    }

    public void AddAt(double t, MatrixArrays matrix)
    {
        foreach (SampledCoefficient minor in _minors)
        {
            using var scratch = new Borrowed(minor.ScratchSize);
            minor.At(t, scratch.Span);
        }
    }
}
