namespace AdaptiveTimeStepping;

/// <summary>A node on one side of a contact, a point just inside its material, and the width of its cell.</summary>
internal readonly record struct ContactSide(int Node, Point Point, double Width);

/// <summary>Two nodes that face each other across a contact, the area that they stand for, and its normal.</summary>
internal readonly record struct ContactPair(ContactSide First, ContactSide Second, double Area, Vector3D Normal);

/// <summary>
/// What diffuses across a contact that has a <see cref="ContactLaw"/>, on any domain. It leaves one node and enters the
/// other, so the content is kept however well the law is met.
/// </summary>
internal sealed class ContactTerms(ContactLaw law, WeakForm form, ContactPair[] pairs)
{
    // An infinite conductance is that of a layer of this share of the cell beside it. The law is then missed by this
    // share of the change over a cell. A thinner layer would cost more digits in rounding than it gains.
    private const double ThinLayer = 1e-6;

    private static readonly Variable FirstValue = new(Variable.OwnField, Shift: Variable.Before);
    private static readonly Variable SecondValue = new(Variable.OwnField, Shift: Variable.After);

    private readonly Stencils _across = new(pairs.Length, 2, (i, side) =>
        side == 0 ? new(pairs[i].First.Node, 1) : new(pairs[i].Second.Node, -1)
    );

    public IEnumerable<DifferenceTerm> LinearTerms() => law.IsNonlinearIn(form) ? [] : Conductances();

    public IEnumerable<NonlinearTerm> NonlinearTerms(int field)
    {
        NamedCoefficient balanced = law.Equilibrium.At(Coefficient.FromFormula(SecondValue), onlyOwnField: true);
        Formula equilibrium = balanced.Coefficient.AsFormula();

        // An infinite conductance only closes the gap, so that may be measured in any way.
        Formula gap =
            law.HasFormula && double.IsInfinity(law.Conductance)
                ? SecondValue - Equilibrium.Of(equilibrium, SecondValue, total: FirstValue + SecondValue)
                : equilibrium - FirstValue;
        return from term in law.IsNonlinearIn(form) ? Conductances() : []
            select new NonlinearTerm(field, term.Data.Coefficient.AsFormula() * gap, [balanced, term.Data])
            {
                Differences = term.Sites,
            };
    }

    /// <summary>Conductances that add up to that of the contact, each times the gap from equilibrium.</summary>
    private DifferenceTerm[] Conductances()
    {
        if (double.IsFinite(law.Conductance))
        {
            return [Fixed(_ => law.Conductance)];
        }

        // A thin layer must conduct far better than the side that limits the flux. Where it is known which side that
        // is, the layer is made no stiffer than this needs. Otherwise it gets the conductances of both.
        bool isKnown =
            !law.HasFormula
            && Array.TrueForAll(form.Transports, along =>
                along.Conductivity is { IsConstant: true, IsNonlinear: false }
            );
        return isKnown
            ?
            [
                Fixed(pair =>
                    Math.Min(OfCell(pair.First, pair.Normal), OfCell(pair.Second, pair.Normal) / law.Ratio) / ThinLayer
                ),
            ]
            : [.. LayerOn(pair => pair.First, ratio: 1), .. LayerOn(pair => pair.Second, law.Ratio)];
    }

    /// <summary>The conductance of the cell on one side, across the contact.</summary>
    private double OfCell(ContactSide side, Vector3D normal) =>
        form.Transports.Index()
            .Sum(along =>
                along.Item.Conductivity.Coefficient.ValueAt(side.Point, 0) * normal[along.Index] * normal[along.Index]
            ) / side.Width;

    /// <summary>A thin layer of the material on one side, whose value enters the gap times a ratio.</summary>
    private IEnumerable<DifferenceTerm> LayerOn(Func<ContactPair, ContactSide> side, double ratio) =>
        form.Transports.Select(
            (along, axis) =>
                Term(along.Conductivity, side, pair =>
                    pair.Normal[axis] * pair.Normal[axis] / (ThinLayer * side(pair).Width * ratio)
                )
        );

    private DifferenceTerm Fixed(Func<ContactPair, double> conductance) =>
        Term(NamedCoefficient.NotNegative(nameof(Diffusion1D.Contacts), 1), pair => pair.First, conductance);

    /// <param name="data">The conductance, but for the factor.</param>
    /// <param name="side">The side on which the data are read.</param>
    /// <param name="factor">Gives the factor for each pair.</param>
    private DifferenceTerm Term(
        NamedCoefficient data,
        Func<ContactPair, ContactSide> side,
        Func<ContactPair, double> factor
    )
    {
        var points = new PointList(form.Transports.Length, Array.ConvertAll(pairs, pair => side(pair).Point));
        double[] weights = Array.ConvertAll(pairs, pair => pair.Area * factor(pair));
        var gaps = new Stencils(pairs.Length, 2, (i, place) =>
            place == 0 ? new(pairs[i].First.Node, -1) : new(pairs[i].Second.Node, law.Ratio)
        );
        return new DifferenceTerm(
            data,
            new Differences(points, weights, _across, gaps)
            {
                OtherStencils = variable =>
                    Stencils.At(Array.ConvertAll(pairs, pair => SideOf(pair, variable.Shift).Node)),
            }
        );

        ContactSide SideOf(ContactPair pair, int shift) =>
            shift switch
            {
                Variable.Before => pair.First,
                Variable.After => pair.Second,
                _ => side(pair),
            };
    }
}
