using System.Numerics.Tensors;

namespace AdaptiveTimeStepping;

/// <summary>Turns a problem in u into one in the <see cref="ConservedStates"/> of the fields that have such.</summary>
internal sealed class ConservedProblem
{
    private readonly (ConservedStates States, int[] Indices)[] _fields;
    private readonly int _size;

    private ConservedProblem((ConservedStates States, int[] Indices)[] fields, int size) =>
        (_fields, _size) = (fields, size);

    /// <param name="problem">Its M already holds the scales.</param>
    /// <param name="fields">Each field, with the places of its unknowns among all.</param>
    /// <param name="start">The time of the initial values; null if that is not known.</param>
    public static LinearProblem From(
        LinearProblem problem,
        IEnumerable<(IFixedDomain Domain, int[] Indices)> fields,
        double? start
    )
    {
        (ConservedStates States, int[] Indices)[] conserved =
        [
            .. from field in fields
            where field.Domain.States.Conserved is not null
            select (field.Domain.States.Conserved, field.Indices),
        ];
        if (conserved.Length == 0)
        {
            return problem;
        }

        double time = start
            ?? throw new InvalidOperationException(
                "With ConservedStorage the unknowns depend on when the run starts. "
                    + "Use the equation's own Solve or CreateStepper."
            );
        return Assembler.AsInput(() =>
            new ConservedProblem(conserved, problem.Size).Convert(problem, Require.Finite(time, nameof(start)))
        );
    }

    /// <summary>
    /// Writes, for each unknown, what its state is multiplied by to give u: the reciprocal of its ratio.
    /// </summary>
    public void WriteFactors(double t, double[] factors)
    {
        Array.Fill(factors, 1);
        foreach ((ConservedStates states, int[] indices) in _fields)
        {
            using var ratios = new Borrowed(indices.Length);
            states.WriteRatios(t, ratios.Span);
            for (int i = 0; i < indices.Length; i++)
            {
                factors[indices[i]] = 1 / ratios.Span[i];
            }
        }
    }

    private LinearProblem Convert(LinearProblem problem, double start)
    {
        double[] state = new double[_size];
        WriteFactors(start, state);
        TensorPrimitives.Divide(problem.Initial, state, state);
        var converted = new LinearProblem(OfStates(problem.Stiffness), state)
        {
            Mass = problem.Mass,
            Source = problem.Source,
            InnerProduct = problem.InnerProduct,
            Fields = problem.Fields,
            HasConservedStates = true,
            Breakpoints = [.. problem.AllBreakpoints.Distinct()],
        };
        return problem.Nonlinear is { } terms ? converted.With(new ConservedTerms(terms, this, _size)) : converted;
    }

    private TimeOperator OfStates(TimeOperator stiffness)
    {
        // A common ratio keeps the symmetry and the structure in time.
        bool isWhole = _fields[0].Indices.Length == _size && stiffness.Dependence != TimeDependence.General;
        if (isWhole && _fields[0].States.CommonRatio is { } ratio)
        {
            return stiffness
                .Terms.Select(term => TimeOperator.Scaled(t => term.WeightAt(t) / ratio(t), term.Matrix))
                .Aggregate((sum, term) => sum + term);
        }

        return TimeOperator.General(_size, () => AssemblerOfStates(stiffness.CreateAssembler()));
    }

    private Func<double, LinearOperator> AssemblerOfStates(Func<double, LinearOperator> ofValues)
    {
        var scaling = new ColumnScaling();
        double[] factors = new double[_size];
        return t =>
        {
            WriteFactors(t, factors);
            return scaling.Of(ofValues(t), factors);
        };
    }
}
