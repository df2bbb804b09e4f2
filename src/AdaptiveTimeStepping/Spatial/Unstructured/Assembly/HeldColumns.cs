using System.Collections.Concurrent;

namespace AdaptiveTimeStepping;

/// <summary>
/// Moves the held values of a mesh to the right-hand side. It assembles A once more, with a column for every node, on
/// the elements that have a held node. The product with the held values keeps the structure in time of both.
/// </summary>
internal sealed class HeldColumns
{
    private readonly MeshUnknowns _unknowns;
    private readonly int _dimensions;
    private readonly TimeOperator _stiffness;

    // Runs on several threads may need a changing matrix at once.
    private readonly ConcurrentBag<Func<double, LinearOperator>> _idleAssemblers = [];

    public HeldColumns(MeshLayout layout, WeakForm form)
    {
        _unknowns = layout.Unknowns;
        _dimensions = layout.Space.Dimensions;
        var layer = ElementSet.OfAllNodes(layout, layout.HeldLayer);
        _stiffness = Assembler.Combine(Assembler.StiffnessParts(form, layer), layer);
    }

    public void AddTo(SourceBuilder target, BoundaryPart part)
    {
        Share[] shares =
        [
            .. from node in _unknowns.HeldNodes
            let holders = _unknowns.HoldersOf(node)
            from holder in holders
            where holder.Part == part.Index
            select new Share(node, holder.Point, 1.0 / holders.Length),
        ];
        var values = new SampledCoefficient(
            part.HeldValue!,
            new PointList(_dimensions, Array.ConvertAll(shares, share => share.Point))
        );
        if (!values.IsSeparable || _stiffness.Dependence == TimeDependence.General)
        {
            target.AddGeneral((t, result) => SubtractAt(t, shares, values, result), isBoundaryValue: true);
            return;
        }

        foreach ((Func<double, double>? factor, LinearOperator matrix) in _stiffness.Terms)
        {
            for (int j = 0; j < values.Terms.Length; j++)
            {
                Func<double, double>? weight = CoefficientTerm.Product(values.Weight(j), factor);
                double[] vector = target.VectorFor(values.Terms[j].Time, factor, weight, isBoundaryValue: true);
                Subtract(matrix, shares, values.InSpace(j), vector);
            }
        }
    }

    private void SubtractAt(double t, Share[] shares, SampledCoefficient values, Span<double> result)
    {
        Func<double, LinearOperator> assemble = _idleAssemblers.TryTake(out var idle)
            ? idle
            : _stiffness.CreateAssembler();
        using var scratch = new Borrowed(values.ScratchSize);
        Subtract(assemble(t), shares, values.At(t, scratch.Span), result);
        _idleAssemblers.Add(assemble);
    }

    private void Subtract(LinearOperator matrix, Share[] shares, Samples values, Span<double> result)
    {
        using var held = new Borrowed(matrix.Size);
        using var product = new Borrowed(matrix.Size);
        held.Span.Clear();
        for (int i = 0; i < shares.Length; i++)
        {
            held.Span[shares[i].Node] += shares[i].Weight * values[i];
        }

        matrix.Apply(held.Span, product.Span);
        for (int node = 0; node < matrix.Size; node++)
        {
            if (_unknowns.At[node] is >= 0 and int row)
            {
                result[row] -= product.Span[node];
            }
        }
    }

    /// <summary>The part of a held node's value that is read at one point.</summary>
    private readonly record struct Share(int Node, Point Point, double Weight);
}
