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
    private readonly double[] _values;
    private readonly Lock _lock = new();

    /// <param name="elements">Elements in which every node has a row.</param>
    /// <param name="form">The form.</param>
    public NodalGains(ElementSet elements, WeakForm form)
    {
        WeakForm linear = form.LinearPart();
        _stiffness = Assembler.Combine(Assembler.StiffnessParts(linear, elements), elements).CreateAssembler();
        _loads = Assembler.LoadParts(linear, elements);
        _values = new double[elements.Count];
        var nodes = new MeshNodes(elements);
        _terms =
        [
            .. from term in NonlinearTerm.Of(form, field: 0, nodes)
            from sites in nodes.SitesOf(term, counts: _ => true)
            select new TermRun(term, sites, [_values], new NearZero(norm: null)),
        ];
    }

    public double[] At(double t, double[] values)
    {
        double[] gains = new double[values.Length];
        lock (_lock)
        {
            values.CopyTo(_values, 0);
            _stiffness(t).Apply(values, gains);
            TensorPrimitives.Negate<double>(gains, gains);
            _loads.ForEach(load => load.AddAt(t, gains));
            Array.ForEach(_terms, term => term.AddGains(t, gains));
        }

        return gains;
    }
}
