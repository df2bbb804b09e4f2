namespace AdaptiveTimeStepping;

/// <summary>The well-mixed stores at the boundary of any domain.</summary>
internal static class Stores
{
    /// <summary>
    /// Gives the unknown of each store the mean, by capacity, of the store's value and that of the cells beside it.
    /// That keeps the content of both, and the second order. A dose brings nothing to a store.
    /// </summary>
    public static void MixInto(Span<double> values, IFixedDomain domain, bool isDose)
    {
        WeakForm form = domain.Form;
        if (form.Stores.Length == 0 || (domain.HasInitialValues && !isDose))
        {
            return;
        }

        double[] cells = new double[domain.Count];
        var capacity = new SampledCoefficient(
            NamedCoefficient.NotNegative(nameof(IEquation.Capacity), form.Capacity),
            domain.Interior.Sites
        );
        domain.Interior.AddLoad(capacity.At(0, []), cells);
        foreach (BoundaryPart part in form.Stores)
        {
            StoreCondition store = part.Condition.Store!;
            double[] stored = new double[domain.Count];
            domain.On(Region.On(part)).AddLoad(new Samples(store.Capacity), stored);
            for (int i = 0; i < stored.Length; i++)
            {
                double share = stored[i] > 0 ? stored[i] / (stored[i] + cells[i]) : 0;
                values[i] += share * ((isDose ? 0 : store.Initial) - values[i]);
            }
        }
    }

    /// <summary>What all stores hold.</summary>
    /// <param name="form">The equation.</param>
    /// <param name="integralOver">Gives the integral of u over a part of the boundary.</param>
    public static double Content(WeakForm form, Func<BoundaryPart, double> integralOver) =>
        form.Stores.Sum(part => part.Condition.Store!.Capacity * integralOver(part));
}
