using System.Numerics.Tensors;

namespace AdaptiveTimeStepping;

/// <summary>
/// What each node gains by a form on some elements, f + N − A u, by the same parts that a run is made of. Threads can
/// share it.
/// </summary>
internal sealed class NodalGains
{
    private readonly Func<double, LinearOperator> _stiffness;
    private readonly List<LoadPart> _loads;
    private readonly TermRun[] _terms;
    private readonly double[][] _values;
    private readonly int _field;
    private readonly Lock _lock = new();

    /// <param name="elements">Elements in which every node has a row.</param>
    /// <param name="form">The form.</param>
    /// <param name="context">The other fields, and the couplings that count.</param>
    public NodalGains(ElementSet elements, WeakForm form, FieldContext context)
    {
        WeakForm linear = form.LinearPart();
        _stiffness = Assembler.Combine(Assembler.StiffnessParts(linear, elements), elements).CreateAssembler();
        _loads = Assembler.LoadParts(linear, elements);
        _values = VectorMath.Allocate(context.Count, elements.Count);
        _field = context.Index;
        var nodes = new MeshNodes(elements);
        _terms =
        [
            .. from term in NonlinearTerm.Of(form, _field, nodes).Concat(context.CouplingTerms(elements.Dimensions))
            from sites in term.SitesOn(nodes, counts: _ => true)
            select new TermRun(term, sites, _values, new NearZero(norm: null)),
        ];
    }

    public double[] At(double t, double[][] fields)
    {
        double[] gains = new double[fields[0].Length];
        lock (_lock)
        {
            foreach ((double[] values, double[] copy) in fields.Zip(_values))
            {
                values.CopyTo(copy, 0);
            }

            _stiffness(t).Apply(fields[_field], gains);
            TensorPrimitives.Negate<double>(gains, gains);
            _loads.ForEach(load => load.AddAt(t, gains));
            Array.ForEach(_terms, term => term.AddGains(t, gains));
        }

        return gains;
    }
}
