using System.Collections.Concurrent;

namespace AdaptiveTimeStepping;

/// <summary>The part of a held node's value that is read at one point.</summary>
internal readonly record struct HeldShare(int Node, Point Point, double Weight);

/// <summary>
/// Moves held values to the right-hand side, by a matrix that has a column for every node. The product with the held
/// values keeps the structure in time of both.
/// </summary>
/// <param name="stiffness">That matrix.</param>
/// <param name="rows">The place in f of each of its rows; negative for none.</param>
/// <param name="dimensions">Those of the domain.</param>
internal sealed class HeldColumns(TimeOperator stiffness, int[] rows, int dimensions)
{
    // Runs on several threads may need a changing matrix at once.
    private readonly ConcurrentBag<Func<double, LinearOperator>> _idleAssemblers = [];

    /// <summary>For the A of a linear form, assembled once more on a domain in which no node is held.</summary>
    public static HeldColumns Of<TDomain>(WeakForm form, TDomain allNodes, int[] rows)
        where TDomain : IDiscreteDomain, IMatrixSpace =>
        new(Assembler.Combine(Assembler.StiffnessParts(form, allNodes), allNodes), rows, allNodes.Dimensions);

    /// <param name="target">The right-hand side.</param>
    /// <param name="value">The held value.</param>
    /// <param name="shares">Where it is read. Their nodes are columns of the matrix.</param>
    public void AddTo(SourceBuilder target, NamedCoefficient value, HeldShare[] shares)
    {
        ISites points = shares is [var only]
            ? new PointSites(only.Point, dimensions, 1)
            : new PointList(dimensions, Array.ConvertAll(shares, share => share.Point));
        var values = new SampledCoefficient(value, points);
        if (!values.IsSeparable || stiffness.Dependence == TimeDependence.General)
        {
            target.AddGeneral((t, result) => SubtractAt(t, shares, values, result), isBoundaryValue: true);
            return;
        }

        foreach ((Func<double, double>? factor, LinearOperator matrix) in stiffness.Terms)
        {
            for (int j = 0; j < values.Terms.Length; j++)
            {
                Func<double, double>? weight = CoefficientTerm.Product(values.Weight(j), factor);
                double[] vector = target.VectorFor(values.Terms[j].Time, factor, weight, isBoundaryValue: true);
                Subtract(matrix, shares, values.InSpace(j), vector);
            }
        }
    }

    private void SubtractAt(double t, HeldShare[] shares, SampledCoefficient values, Span<double> result)
    {
        Func<double, LinearOperator> assemble = _idleAssemblers.TryTake(out var idle)
            ? idle
            : stiffness.CreateAssembler();
        using var scratch = new Borrowed(values.ScratchSize);
        Subtract(assemble(t), shares, values.At(t, scratch.Span), result);
        _idleAssemblers.Add(assemble);
    }

    private void Subtract(LinearOperator matrix, HeldShare[] shares, Samples values, Span<double> result)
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
            if (rows[node] is >= 0 and int row)
            {
                result[row] -= product.Span[node];
            }
        }
    }
}
