using System.Numerics.Tensors;

namespace AdaptiveTimeStepping;

/// <summary>Makes the doses of an equation on any domain.</summary>
internal static class Doses
{
    /// <summary>A dose that adds the initial values of a domain's equation.</summary>
    /// <param name="domain">The domain, with its equation.</param>
    /// <param name="time">When.</param>
    /// <param name="amount">The coefficient that those values come from, if any.</param>
    /// <param name="profile">See <see cref="Dose.Profile"/>.</param>
    /// <exception cref="ArgumentException">The data are invalid.</exception>
    public static Dose OfInitial(
        IFixedDomain domain,
        double time,
        Coefficient? amount,
        Func<double, double>? profile = null
    )
    {
        WeakForm form = domain.Form;
        Require.Finite(time);
        return Assembler.AsInput(() =>
        {
            double[] amounts = new double[domain.Count];
            domain.SampleInitial(amounts);
            Stores.MixInto(amounts, domain, isDose: true);
            ToStates(domain, time, amounts);
            bool isWeighed = form.ConservesStorage || form.Stores.Length > 0 || domain.MixesByCapacity;
            return new Dose(time, amounts)
            {
                Profile = profile,
                Parameters = [.. amount?.Parameters ?? [], .. isWeighed ? form.Capacity.Parameters : []],
            };
        });
    }

    /// <summary>A dose that gives each node a new value.</summary>
    /// <param name="domain">The domain, with its equation.</param>
    /// <param name="time">When.</param>
    /// <param name="value">Gives the new value, from a position and the old solution.</param>
    public static Dose Jump(IFixedDomain domain, double time, Func<Point, Func<Point, double>, double> value)
    {
        if (domain.Form.PhaseChange is not null)
        {
            throw Require.Must(
                nameof(IEquation.PhaseChange),
                "be null for a Jump, since values do not tell how much has melted"
            );
        }

        int[] nodes = new NonlinearField(domain, [.. Enumerable.Range(0, domain.Count)], domain.Nodes).Nodes;
        IEnumerable<Coefficient> read = domain
            .Form.Boundaries.Select(part => part.HeldValue?.Coefficient ?? 0)
            .Append(domain.Form.ConservesStorage ? domain.Form.Capacity : 0);
        return new Dose(time, Change)
        {
            Size = domain.Count,
            Parameters = [.. read.SelectMany(data => data.Parameters)],
        };

        // The state is written last, so that a function that fails leaves it as it was.
        void Change(Span<double> state)
        {
            double[] old = state.ToArray();
            NodalStates.Reader states = domain.States.At(time, domain.Form);
            double[] values = Array.ConvertAll(nodes, node => NewValue(node, states, old));
            ToStates(domain, time, values);
            values.CopyTo(state);
        }

        double NewValue(int node, NodalStates.Reader states, double[] old)
        {
            Point own = domain.Nodes.OwnSide(node);
            double result = value(own, OldAtPoint);
            return double.IsFinite(result)
                ? result
                : throw new DataRule(nameof(Jump)).Failure(result, own.Describe(domain.Dimensions), time);

            double OldAtPoint(Point point)
            {
                // The usual case needs no search.
                if (Vector3D.Of(point) == Vector3D.Of(own))
                {
                    return OldAtNode(node);
                }

                Point inside = domain.Nodes.Inside(point, domain.Form);
                return domain
                    .BasisAt(inside, Side.Right, "A position that Jump reads")
                    .Sum(basis => basis.Weight * OldAtNode(basis.Node));
            }

            double OldAtNode(int other) =>
                domain.UnknownAt(other) is >= 0 and int unknown
                    ? states.ValueOf(other, unknown, old[unknown])
                    : domain.HeldValue(other, time);
        }
    }

    private static void ToStates(IFixedDomain domain, double time, double[] values)
    {
        if (domain.States.Conserved is { } conserved)
        {
            using var ratios = new Borrowed(values.Length);
            conserved.WriteRatios(time, ratios.Span);
            TensorPrimitives.Multiply(values, ratios.Span, values);
        }
    }
}
