namespace AdaptiveTimeStepping;

/// <summary>
/// Collects the parts of M or A over all fields: one constant matrix, one for each weight, and one for all that is
/// general.
/// </summary>
/// <param name="size">The number of unknowns.</param>
/// <param name="pattern">Where the entries are; null for a diagonal matrix.</param>
internal sealed class CoupledOperatorBuilder(int size, CoupledPattern? pattern)
{
    private readonly List<(Func<double, double>? Weight, CoupledMatrix Matrix)> _terms = [];
    private readonly List<(TimeOperator Part, BlockPlacement[] Placements)> _general = [];

    /// <summary>Adds the operator of a field or of a coupling, in one or more places.</summary>
    public void Embed(TimeOperator part, BlockPlacement[] placements)
    {
        foreach (OperatorTerm term in part.Terms)
        {
            MatrixFor(term.Weight).Add(term.Matrix, placements);
        }

        if (part.Dependence == TimeDependence.General)
        {
            _general.Add((part, placements));
        }
    }

    public TimeOperator Build()
    {
        List<TimeOperator> parts = [];
        foreach ((Func<double, double>? weight, CoupledMatrix filled) in _terms)
        {
            LinearOperator matrix = pattern?.Finish((SparseOperator)filled.Value) ?? filled.Value;
            parts.Add(weight is null ? matrix : TimeOperator.Scaled(weight, matrix));
        }

        if (_general.Count > 0)
        {
            parts.Add(TimeOperator.General(size, CreateAssembler));
        }

        return parts.Aggregate((sum, part) => sum + part);
    }

    private CoupledMatrix MatrixFor(Func<double, double>? weight)
    {
        if (!_terms.Exists(term => term.Weight == weight))
        {
            _terms.Add((weight, new CoupledMatrix(size, pattern)));
        }

        return _terms.Find(term => term.Weight == weight).Matrix;
    }

    private Func<double, LinearOperator> CreateAssembler()
    {
        var matrix = new CoupledMatrix(size, pattern);
        List<Func<double, LinearOperator>> assemblers = _general.ConvertAll(general => general.Part.CreateAssembler());
        return t =>
        {
            matrix.Clear();
            for (int k = 0; k < assemblers.Count; k++)
            {
                matrix.Add(assemblers[k](t), _general[k].Placements);
            }

            return matrix.Value;
        };
    }
}
