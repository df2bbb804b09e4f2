namespace AdaptiveTimeStepping;

/// <summary>
/// The part of A that moves the solution between nodes: diffusion, flow and contacts, on links along the axes.
/// </summary>
internal sealed class TransportPart : IMatrixPart
{
    private readonly Direction[] _directions;

    public TransportPart(WeakForm form, Func<int, ILinks> linksAlong)
    {
        Shape = form.HasFlow ? MatrixShape.Unsymmetric : MatrixShape.Symmetric;
        _directions = new Direction[form.Transports.Length];
        for (int axis = 0; axis < _directions.Length; axis++)
        {
            Transport transport = form.Transports[axis];
            ILinks links = linksAlong(axis);
            SampledCoefficient conductivity = SampleConductivity(axis, transport.Conductivity, links.Sites);
            var velocity = new SampledCoefficient(transport.Velocity, links.Sites);
            _directions[axis] = new Direction(transport, links, conductivity, velocity);
        }
    }

    public MatrixShape Shape { get; }

    public void AddTo(OperatorBuilder target)
    {
        if (!Array.TrueForAll(_directions, direction => direction.Transport.IsSeparable))
        {
            target.AddGeneral(this);
            return;
        }

        foreach (Direction direction in _directions)
        {
            if (direction.Transport.HasFlow)
            {
                WriteAt(0, direction, target.ConstantMatrix(Shape));
            }
            else
            {
                AddDiffusionTerms(direction, target);
            }
        }
    }

    public void AddAt(double t, MatrixArrays matrix)
    {
        foreach (Direction direction in _directions)
        {
            WriteAt(t, direction, matrix);
        }
    }

    private static void WriteAt(double t, Direction direction, MatrixArrays matrix)
    {
        int split = direction.Conductivity.ScratchSize;
        using var scratch = new Borrowed(split + direction.Velocity.ScratchSize);
        Samples conductivities = direction.Conductivity.At(t, scratch.Span[..split]);
        Samples velocities = direction.Velocity.At(t, scratch.Span[split..]);
        direction.Links.Write(conductivities, velocities, withContacts: true, matrix);
    }

    // Contacts do not change with time, and neither does any flow along another axis.
    private void AddDiffusionTerms(Direction direction, OperatorBuilder target)
    {
        SampledCoefficient conductivity = direction.Conductivity;
        bool hasConstantTerm = false;
        for (int j = 0; j < conductivity.Terms.Length; j++)
        {
            bool isConstant = conductivity.Terms[j].Time is null;
            MatrixArrays matrix = target.MatrixFor(conductivity, j, isConstant ? Shape : MatrixShape.Symmetric);
            direction.Links.Write(conductivity.InSpace(j), default, withContacts: isConstant, matrix);
            hasConstantTerm |= isConstant;
        }

        if (direction.Links.HasContacts && !hasConstantTerm)
        {
            direction.Links.Write(default, default, withContacts: true, target.ConstantMatrix(Shape));
        }
    }

    // Axes that have the same conductivity at the same sites share its samples.
    private SampledCoefficient SampleConductivity(int axis, NamedCoefficient conductivity, ISites sites)
    {
        foreach (Direction earlier in _directions.AsSpan(0, axis))
        {
            if (earlier.Transport.Conductivity.Coefficient == conductivity.Coefficient && earlier.Links.Sites == sites)
            {
                return earlier.Conductivity;
            }
        }

        return new SampledCoefficient(conductivity, sites);
    }

    private sealed record Direction(
        Transport Transport,
        ILinks Links,
        SampledCoefficient Conductivity,
        SampledCoefficient Velocity
    );
}
