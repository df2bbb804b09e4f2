namespace AdaptiveTimeStepping;

/// <summary>
/// An equation as a list of integrals, the same on every kind of domain. Terms and boundary conditions write it.
/// The assembler, the readers of results and the scans for jumps read it, and so need not know any term by name.
/// </summary>
internal sealed class WeakForm
{
    private readonly List<FormIntegral> _integrals = [];

    /// <summary>A form with no terms yet.</summary>
    public WeakForm(int dimensions, BoundaryPart[] boundaries)
    {
        Boundaries = boundaries;
        Transports = new Transport[dimensions];
        Array.Fill(Transports, Transport.None);
    }

    public BoundaryPart[] Boundaries { get; }

    /// <summary>
    /// The transport along each axis. It is kept as one sum, because the fitted flux is not additive.
    /// </summary>
    public Transport[] Transports { get; }

    /// <summary>All but the transport.</summary>
    public IReadOnlyList<FormIntegral> Integrals => _integrals;

    /// <summary>Those of them that act at a point.</summary>
    public FormIntegral[] AtPoints => field ??= [.. _integrals.Where(integral => integral.Region.Point is not null)];

    public PhaseChange? PhaseChange { get; set; }

    public Bounds? Bounds { get; set; }

    /// <summary>Null if the conductivity is diagonal.</summary>
    public ConductivityTensor? Tensor { get; set; }

    /// <summary>Those of the contacts that have one.</summary>
    public ContactLaw[] ContactLaws { get; set; } = [];

    /// <inheritdoc cref="EquationForm.NonDivergence"/>
    public bool IsNonDivergence { get; set; }

    /// <summary>Whether there is a flow that gets the <see cref="LimitedFlux"/>.</summary>
    public bool LimitsFlux { get; set; }

    /// <summary>Whether there is a capacity that changes with time, and needs <see cref="ConservedStates"/>.</summary>
    public bool ConservesStorage { get; set; }

    /// <summary>The parts of the boundary that have a well-mixed store.</summary>
    public BoundaryPart[] Stores => Array.FindAll(Boundaries, part => part.Condition.Store is not null);

    public bool IsNonlinear =>
        PhaseChange is not null
        || Bounds is not null
        || LimitsFlux
        || Tensor is { IsNonlinear: true }
        || Array.Exists(ContactLaws, law => law.IsNonlinearIn(this))
        || Array.Exists(Transports, transport => transport.IsNonlinear)
        || _integrals.Exists(integral => integral.IsNonlinear);

    /// <summary>Whether what the interior stores is more than a capacity times u.</summary>
    public bool HasNonlinearStorage => PhaseChange is not null || Capacity.IsNonlinear;

    /// <summary>Whether that is a function of u and position alone, so that schemes can conserve it.</summary>
    public bool HasEnthalpy => HasNonlinearStorage && SeparatedCapacity.Of(Capacity) is not null;

    /// <summary>
    /// The part of the capacity whose integral over u the schemes take differences of; null if there is none.
    /// </summary>
    public Coefficient? IntegratedCapacity
    {
        get
        {
            if (HasEnthalpy || !Capacity.IsNonlinear)
            {
                return HasEnthalpy ? Capacity : null;
            }

            return SeparatedCapacity.Split(Capacity).WithEnthalpy is { IsNonlinear: true } part ? part : null;
        }
    }

    /// <summary>All that multiplies uₜ in the interior.</summary>
    public Coefficient Capacity => field ??= Sum(InInterior(IntegralKind.Storage));

    /// <summary>All that is added to f in the interior.</summary>
    public Coefficient Source =>
        field ??= Sum(Interior.Where(integral => integral.HasLoad).Select(integral => integral.Load.Coefficient));

    /// <summary>The coefficients of M and A in the interior, on a line.</summary>
    public IEnumerable<Coefficient> MatrixMaterials => MatrixMaterialsAlong(0);

    /// <summary>The coefficients in the interior of a line. Where one jumps, the solution is not smooth.</summary>
    public Coefficient[] Materials => field ??= MaterialsAlong(0);

    /// <summary>Every coefficient and all boundary data, each once.</summary>
    public IReadOnlyList<Coefficient> Data => field ??= ListData();

    /// <summary>Those of every <see cref="TimeSeries"/> in the data.</summary>
    public double[] Breakpoints
    {
        get
        {
            double[] all = [];
            foreach (Coefficient data in Data)
            {
                all = [.. all, .. data.Breakpoints];
            }

            return all;
        }
    }

    public bool HasFlow => Array.Exists(Transports, transport => transport.HasFlow);

    public bool HasConstantMatrices =>
        Array.TrueForAll(Transports, transport => transport.IsConstant)
        && Crosses.All(cross => cross.IsConstant)
        && _integrals.TrueForAll(integral => integral.Kind == IntegralKind.Source || integral.Data.IsConstant);

    /// <summary>Whether a held value changes with time.</summary>
    public bool HeldValuesVary => Array.Exists(Boundaries, part => part.HeldValue is { IsConstant: false });

    /// <summary>Whether a load or a held value changes with time.</summary>
    public bool LoadVaries =>
        HeldValuesVary || _integrals.Exists(integral => integral.HasLoad && !integral.Load.IsConstant);

    private IEnumerable<NamedCoefficient> Crosses => Tensor?.Crosses.Select(cross => cross.Data) ?? [];

    private IEnumerable<FormIntegral> Interior => _integrals.Where(integral => integral.Region.IsInterior);

    public static WeakForm Of(IEquation equation)
    {
        var form = new WeakForm(equation.Dimensions, equation.Boundaries);
        foreach (ITerm term in equation.Terms)
        {
            term.AddTo(form);
        }

        foreach (BoundaryPart part in form.Boundaries)
        {
            part.Condition.AddTo(form, part);
        }

        return form;
    }

    /// <summary>The region stores <paramref name="capacity"/> · u.</summary>
    public void AddStorage(Region region, NamedCoefficient capacity) => Add(IntegralKind.Storage, region, capacity);

    /// <summary>The region loses <paramref name="rate"/> · u.</summary>
    public void AddReaction(Region region, NamedCoefficient rate) => Add(IntegralKind.Reaction, region, rate);

    /// <summary>The region gains <paramref name="source"/>.</summary>
    public void AddSource(Region region, NamedCoefficient source) => Add(IntegralKind.Source, region, source);

    /// <summary>The region gains <paramref name="rate"/> · (<paramref name="ambient"/> − u).</summary>
    public void AddExchange(Region region, NamedCoefficient rate, NamedCoefficient ambient)
    {
        // On a boundary the ambient value is checked, and bounds a layer there, even if nothing is exchanged.
        if (!rate.IsZero || region.Part is not null)
        {
            _integrals.Add(new FormIntegral(IntegralKind.Reaction, region, rate, ambient));
        }
    }

    /// <summary>Adds to the flux along an axis.</summary>
    public void AddTransport(int axis, Transport transport) =>
        Transports[axis] = ReferenceEquals(Transports[axis], Transport.None)
            ? transport
            : Transports[axis].Plus(transport);

    /// <summary>
    /// Whether a grid reads the conductivity along an axis for the mean solution of each cell, as it does the rest of
    /// the tensor. Read for the means of the links, the entries together could be indefinite.
    /// </summary>
    public bool ConductsByCells(int axis) =>
        Tensor is not null && !IsNonDivergence && Transports[axis].Conductivity.IsNonlinear;

    /// <summary>The part of the boundary at one end of an axis.</summary>
    public BoundaryPart End(int axis, Side side) => Boundaries[(2 * axis) + (int)side];

    /// <summary>The <see cref="Materials"/> that matter along one axis.</summary>
    public Coefficient[] MaterialsAlong(int axis) => [.. MatrixMaterialsAlong(axis), Source];

    /// <summary>The integrals over a part of the boundary, which are the law of its flux.</summary>
    public List<FormIntegral> On(BoundaryPart part) =>
        _integrals.FindAll(integral => integral.Region.Part?.Index == part.Index);

    /// <summary>
    /// The flux per unit area that enters by that law at a point where the solution is <paramref name="u"/>.
    /// </summary>
    /// <inheritdoc cref="FormIntegral.GainAt" path="/param"/>
    public double InflowAt(BoundaryPart part, Point point, double t, double u, Func<Variable, double>? solution = null)
    {
        double inflow = 0;
        foreach (FormIntegral integral in _integrals)
        {
            if (integral.Region.Part?.Index == part.Index)
            {
                inflow += integral.GainAt(point, t, u, solution);
            }
        }

        return inflow;
    }

    /// <summary>
    /// The heat that takes a unit volume at a point from one time and solution to others that are close.
    /// </summary>
    public double HeatBetween(
        Point point,
        (double Time, Func<Variable, double> Solution) from,
        (double Time, double Value) to
    )
    {
        (double t, double value, double nearValue) = (
            from.Time,
            from.Solution(new Variable(Variable.OwnField)),
            to.Value
        );
        double capacity = Capacity.ValueAt(point, t, from.Solution);
        double sensible = capacity * (nearValue - value);
        if (ConservesStorage)
        {
            sensible += (Capacity.ValueAt(point, to.Time) - capacity) * nearValue;
        }

        return PhaseChange is { } change
            ? sensible
                + (change.LatentHeat.ValueAt(point, t) * (change.FractionAt(nearValue) - change.FractionAt(value)))
            : sensible;
    }

    /// <summary>
    /// The same with its boundary data, and a conserved capacity, as a run saw them, for reading that run's results.
    /// </summary>
    public WeakForm Replayed(RunHistory history)
    {
        BoundaryPart[] boundaries = Array.ConvertAll(Boundaries, part => part.Replayed(history));
        var replayed = new WeakForm(Transports.Length, boundaries)
        {
            PhaseChange = PhaseChange,
            Bounds = Bounds,
            Tensor = Tensor,
            ContactLaws = ContactLaws,
            IsNonDivergence = IsNonDivergence,
            LimitsFlux = LimitsFlux,
            ConservesStorage = ConservesStorage,
        };
        Transports.CopyTo(replayed.Transports, 0);
        foreach (FormIntegral integral in _integrals)
        {
            bool hasBoundaryData = integral.Region is { Part: not null, IsOutlet: false };
            bool givesValues = ConservesStorage && integral.Kind == IntegralKind.Storage;
            replayed._integrals.Add(hasBoundaryData || givesValues ? integral.Replayed(history) : integral);
        }

        return replayed;
    }

    /// <summary>
    /// What goes into M, A and f. Where the storage is nonlinear, M holds the volumes if it multiplies an enthalpy, and
    /// otherwise nothing.
    /// </summary>
    public WeakForm LinearPart()
    {
        if (!IsNonlinear && !ConservesStorage)
        {
            return this;
        }

        var linear = new WeakForm(Transports.Length, Boundaries)
        {
            Tensor = Tensor is { IsNonlinear: false } ? Tensor : null,
            ContactLaws = Array.FindAll(ContactLaws, law => !law.IsNonlinearIn(this)),
            IsNonDivergence = IsNonDivergence,
        };
        for (int axis = 0; axis < Transports.Length; axis++)
        {
            linear.Transports[axis] = Transports[axis].LinearPart;
        }

        linear._integrals.AddRange(_integrals.Where(integral => !integral.IsNonlinear && !IsReplaced(integral)));
        if (HasEnthalpy || ConservesStorage)
        {
            Coefficient factor = HasEnthalpy ? 1 : ConservedStates.ScaleOf(Capacity);
            linear.AddStorage(Region.Interior, NamedCoefficient.NotNegative(nameof(IEquation.Capacity), factor));
        }

        return linear;

        bool IsReplaced(FormIntegral integral) =>
            (HasNonlinearStorage || ConservesStorage)
            && integral is { Kind: IntegralKind.Storage, Region.IsInterior: true };
    }

    /// <summary>The laws of the flux through the boundary, and nothing else.</summary>
    public WeakForm BoundaryLaws()
    {
        var laws = new WeakForm(Transports.Length, Boundaries);
        laws._integrals.AddRange(_integrals.Where(integral => integral.Region.Part is not null));
        return laws;
    }

    private static Coefficient Sum(IEnumerable<Coefficient> parts) =>
        parts.DefaultIfEmpty(0).Aggregate((sum, part) => sum + part);

    private IEnumerable<Coefficient> InInterior(IntegralKind kind) =>
        Interior.Where(integral => integral.Kind == kind).Select(integral => integral.Data.Coefficient);

    private Coefficient[] MatrixMaterialsAlong(int axis) =>
        [
            .. InInterior(IntegralKind.Storage),
            Transports[axis].Conductivity.Coefficient,
            Transports[axis].Velocity.Coefficient,
            .. Crosses.Select(cross => cross.Coefficient),
            .. InInterior(IntegralKind.Reaction),
        ];

    private void Add(IntegralKind kind, Region region, NamedCoefficient data)
    {
        if (!data.IsZero)
        {
            _integrals.Add(new FormIntegral(kind, region, data, null));
        }
    }

    private List<Coefficient> ListData()
    {
        List<Coefficient> all = [];
        foreach (Transport transport in Transports)
        {
            Include(transport.Conductivity);
            Include(transport.Velocity);
            Include(transport.Flux.IsZero ? null : transport.Flux);
        }

        // An outlet's coefficient is the velocity again.
        foreach (FormIntegral integral in _integrals.FindAll(integral => !integral.Region.IsOutlet))
        {
            Include(integral.Data);
            Include(integral.Ambient);
        }

        foreach (BoundaryPart part in Boundaries)
        {
            Include(part.HeldValue);
        }

        all.AddRange(Bounds?.Data ?? []);
        all.AddRange(Crosses.Concat(ContactLaws.Select(law => law.Equilibrium)).Select(data => data.Coefficient));
        return all;

        void Include(NamedCoefficient? data)
        {
            if (data is not null && !all.Contains(data.Coefficient))
            {
                all.Add(data.Coefficient);
            }
        }
    }
}
