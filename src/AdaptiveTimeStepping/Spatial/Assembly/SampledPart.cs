namespace AdaptiveTimeStepping;

/// <summary>
/// A part of M or A that is linear in the samples of one coefficient, and so keeps its structure in time.
/// </summary>
internal abstract class SampledPart(SampledCoefficient data) : IMatrixPart
{
    public abstract MatrixShape Shape { get; }

    public virtual void AddTo(OperatorBuilder target)
    {
        if (!data.IsSeparable)
        {
            target.AddGeneral(this);
            return;
        }

        for (int term = 0; term < data.Terms.Length; term++)
        {
            Write(data.InSpace(term), target.MatrixFor(data, term, Shape));
        }
    }

    public void AddAt(double t, MatrixArrays matrix)
    {
        using var scratch = new Borrowed(data.ScratchSize);
        Write(data.At(t, scratch.Span), matrix);
    }

    protected abstract void Write(Samples samples, MatrixArrays matrix);
}
