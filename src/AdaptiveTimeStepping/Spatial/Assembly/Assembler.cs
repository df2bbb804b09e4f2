namespace AdaptiveTimeStepping;

/// <summary>
/// The one assembler: it puts each integral of a weak form on a domain. A fixed domain then gets a whole problem, split
/// by how it depends on time. A mesh that soon changes asks the parts for their entries at one time instead.
/// </summary>
internal static class Assembler
{
    /// <summary>M u′ + A u = f for the linear part of the domain's own equation.</summary>
    /// <exception cref="StepFailureException">The data are invalid.</exception>
    public static LinearProblem Assemble(IFixedDomain domain) =>
        Assemble(domain, StiffnessParts(domain.Form.LinearPart(), domain));

    /// <summary>The same with only the given parts in A.</summary>
    public static LinearProblem Assemble(IFixedDomain domain, List<IMatrixPart> stiffnessParts)
    {
        WeakForm form = domain.Form.LinearPart();
        TimeOperator mass = Combine(MassParts(form, domain), domain);
        TimeOperator stiffness = Combine(stiffnessParts, domain);
        RightHandSide source = Source(form, domain);
        using var initial = new Borrowed(domain.Count);
        domain.SampleInitial(initial.Span);
        Stores.MixInto(initial.Span, domain, isDose: false);
        return new LinearProblem(stiffness, initial.Span)
        {
            Mass = mass,
            Source = source,
            InnerProduct = new InnerProduct(domain.Volumes),
            Breakpoints = domain.Form.Breakpoints,
        };
    }

    /// <summary>The whole problem, before a run has begun, when invalid data are a bad argument.</summary>
    /// <param name="domain">The domain, with its equation.</param>
    /// <param name="start">The time at which the run begins, if that is known.</param>
    /// <exception cref="ArgumentException">The data are invalid.</exception>
    public static LinearProblem ToProblem(IFixedDomain domain, double? start = null)
    {
        LinearProblem problem = AsInput(() => Assemble(domain));
        if (!domain.Form.IsNonlinear && !domain.Form.ConservesStorage)
        {
            return problem;
        }

        int[] indices = [.. Enumerable.Range(0, domain.Count)];
        if (domain.Form.IsNonlinear)
        {
            problem = SpatialTerms.AddTo(
                problem,
                [new NonlinearField(domain, indices, domain.Nodes)],
                [],
                domain.Blocks
            );
        }

        return ConservedProblem.From(problem, [(domain, indices)], start);
    }

    /// <summary>Turns a complaint about the data into an <see cref="ArgumentException"/>.</summary>
    public static T AsInput<T>(Func<T> assemble)
    {
        try
        {
            return assemble();
        }
        catch (StepFailureException failure)
        {
            throw new ArgumentException(failure.Message, failure.ParameterName);
        }
    }

    public static List<IMatrixPart> MassParts(WeakForm form, IDiscreteDomain domain) =>
        Products(IntegralKind.Storage, form, domain);

    /// <summary>The transport comes first, as <see cref="ILinks.Write"/> requires.</summary>
    public static List<IMatrixPart> StiffnessParts(WeakForm form, IDiscreteDomain domain) =>
        [.. domain.TransportParts(form), .. ReactionParts(form, domain)];

    public static List<IMatrixPart> ReactionParts(WeakForm form, IDiscreteDomain domain) =>
        Products(IntegralKind.Reaction, form, domain);

    public static List<LoadPart> LoadParts(WeakForm form, IDiscreteDomain domain)
    {
        List<LoadPart> parts = [];
        foreach (FormIntegral integral in form.Integrals)
        {
            if (integral.HasLoad && QuadratureFor(integral, domain) is { } quadrature)
            {
                parts.Add(new LoadPart(integral, quadrature));
            }
        }

        return parts;
    }

    /// <summary>The sum of some parts, with the tightest structure in time that they allow.</summary>
    public static TimeOperator Combine(List<IMatrixPart> parts, IMatrixSpace space)
    {
        var builder = new OperatorBuilder(space);
        foreach (IMatrixPart part in parts)
        {
            part.AddTo(builder);
        }

        return builder.Build();
    }

    private static RightHandSide Source(WeakForm form, IFixedDomain domain)
    {
        var builder = new SourceBuilder(domain.Count);
        List<LoadPart> loads = LoadParts(form, domain);
        AddLoadsOn(null);
        foreach (BoundaryPart part in form.Boundaries)
        {
            AddLoadsOn(part);
            if (part.HeldValue is { IsZero: false })
            {
                domain.AddHeldValues(part, form, builder);
            }
        }

        return builder.Build();

        void AddLoadsOn(BoundaryPart? part)
        {
            foreach (LoadPart load in loads)
            {
                if (load.Region.Part?.Index == part?.Index)
                {
                    load.AddTo(builder);
                }
            }
        }
    }

    private static List<IMatrixPart> Products(IntegralKind kind, WeakForm form, IDiscreteDomain domain)
    {
        List<IMatrixPart> parts = [];
        foreach (FormIntegral integral in form.Integrals)
        {
            if (integral.Kind == kind && QuadratureFor(integral, domain) is { } quadrature)
            {
                parts.Add(new ProductPart(integral, quadrature));
            }
        }

        return parts;
    }

    /// <summary>Null for a point or a line that touches no unknown.</summary>
    private static IQuadrature? QuadratureFor(FormIntegral integral, IDiscreteDomain domain)
    {
        IQuadrature quadrature = integral.Region switch
        {
            { Part: not null } => domain.On(integral.Region),
            { IsConcentrated: true } => LumpedQuadrature.Concentrated(domain, integral.Region, integral.Data.Rule.Name),
            _ => domain.Interior,
        };
        return quadrature.Sites.Count > 0 ? quadrature : null;
    }
}
