namespace AdaptiveTimeStepping;

/// <summary>A node on one side of a contact, a point just inside its material, and the width of its cell.</summary>
internal readonly record struct ContactSide(int Node, Point Point, double Width);

/// <summary>Two nodes that face each other across a contact, and the area that they stand for.</summary>
internal readonly record struct ContactPair(ContactSide First, ContactSide Second, double Area);

/// <summary>
/// What diffuses across a contact that has a <see cref="ContactLaw"/>, on any domain. It leaves one node and enters the
/// other, so the content is kept however well the law is met.
/// </summary>
internal sealed class ContactTerms(ContactLaw law, WeakForm form, ContactPair[] pairs)
{
    // An infinite conductance is that of a layer of this share of the cell beside it. The law is then missed by this
    // share of the change over a cell. A thinner layer would cost more digits in rounding than it gains.
    private const double ThinLayer = 1e-6;

    private static readonly Variable FirstValue = new(Variable.OwnField, Shift: -1);
    private static readonly Variable SecondValue = new(Variable.OwnField, Shift: 1);

    private readonly Stencils _across = new(pairs.Length, 2, (i, side) =>
        side == 0 ? new(pairs[i].First.Node, 1) : new(pairs[i].Second.Node, -1)
    );

    private NamedCoefficient Conductivity => form.Transports[0].Conductivity;

    public IEnumerable<DifferenceTerm> LinearTerms() => law.IsNonlinearIn(form) ? [] : Conductances();

    public IEnumerable<NonlinearTerm> NonlinearTerms(int field)
    {
        NamedCoefficient balanced = law.Equilibrium.At(Coefficient.FromFormula(SecondValue), onlyOwnField: true);
        Formula gap = balanced.Coefficient.AsFormula() - FirstValue;
        return from term in law.IsNonlinearIn(form) ? Conductances() : []
            select new NonlinearTerm(field, term.Data.Coefficient.AsFormula() * gap, [balanced, term.Data])
            {
                Differences = term.Sites,
            };
    }

    /// <summary>Conductances that add up to that of the contact, each times the gap from equilibrium.</summary>
    private DifferenceTerm[] Conductances()
    {
        NamedCoefficient one = Conductivity with { Coefficient = 1 };
        if (double.IsFinite(law.Conductance))
        {
            return [Term(one, pair => pair.First, _ => law.Conductance)];
        }

        // The second side feels the conductance times the ratio.
        double stiffness = 1 / (ThinLayer * Math.Max(law.Ratio, 1));
        if (Conductivity is { IsConstant: true, IsNonlinear: false })
        {
            // The side that conducts less limits the flux.
            return
            [
                Term(one, pair => pair.First, pair => stiffness * Math.Min(OfCell(pair.First), OfCell(pair.Second))),
            ];
        }

        return
        [
            Term(Conductivity, pair => pair.First, pair => stiffness / pair.First.Width),
            Term(Conductivity, pair => pair.Second, pair => stiffness / pair.Second.Width),
        ];

        double OfCell(ContactSide side) => Conductivity.Coefficient.ValueAt(side.Point, 0) / side.Width;
    }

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
                Other = variable => Stencils.At(Array.ConvertAll(pairs, pair => SideOf(pair, variable.Shift).Node)),
            }
        );

        ContactSide SideOf(ContactPair pair, int shift) =>
            shift switch
            {
                < 0 => pair.First,
                > 0 => pair.Second,
                _ => side(pair),
            };
    }
}
