using static System.FormattableString;

namespace AdaptiveTimeStepping;

/// <summary>
/// Finds the steady state that a problem's initial values lead to. Newton's method may jump to another, so its result
/// stands only if nothing can grow. Otherwise time steps lead the way, and Newton's method finishes from where they
/// have come to.
/// </summary>
internal sealed class SteadySearch(SteadyEquation equation, SolverOptions options)
{
    // The steps only have to find the way.
    private const double SteppingTolerance = 1e-3;
    private const int MostSteps = 20_000;

    // They may go on for this multiple of the fastest time scale. Newton's method is tried whenever the time has grown
    // by the factor.
    private const double LongestTime = 1e18;
    private const double TimeBetweenTries = 10;

    // States that differ by less than this share are taken to lie at the same steady state.
    private const double NearShare = 0.05;

    // A nonlinear problem is checked for free levels at a second state, which is higher by this share of the first.
    private const double SecondStateShare = 0.1;

    private const string Remedy =
        "Hold a value or add a Robin condition; or use Solve with StopAtSteadyState, which keeps the initial content.";

    private readonly ProblemRun _run = equation.Run;

    // All that Newton's method has found, in order.
    private readonly List<SteadyRoot> _roots = [];

    /// <summary>The state reached so far.</summary>
    public double[] State { get; private set; } = equation.Run.Problem.Initial.ToArray();

    /// <inheritdoc cref="Steady{TSolution}.IsUnique"/>
    public bool? IsUnique { get; private set; }

    /// <summary>Moves <see cref="State"/> to the steady state, and returns its error.</summary>
    /// <exception cref="StepFailureException">There is none, or a whole family.</exception>
    public double Find()
    {
        _run.Begin(State);
        _run.Norm.Weigh(State);
        (State, double error) = _run.IsNonlinear ? FindNonlinear() : FindLinear();
        return error;
    }

    private static StepFailureException Failure(string message) => new(FailureCause.NoUniqueSteadyState, message);

    private SteadyRoot FindLinear()
    {
        IsUnique = true;
        try
        {
            return FreeLevels.AreIn(_run) ? throw NotDetermined() : equation.SolveLinear();
        }
        catch (StepFailureException failure) when (failure.Cause == FailureCause.SingularMatrix)
        {
            throw NotDetermined();
        }
    }

    private SteadyRoot FindNonlinear()
    {
        // Any other term, or a bound, may begin to act at a level far from this one.
        if (equation.HasOnlyNonlinearTransport && _run.Nonlinear!.ActiveSet is null)
        {
            RefuseFreeLevels();
        }

        SteadyRoot root = TryNewton() is { } direct && IsWhereRunLeads(direct.State) ? direct : FindByStepping();
        State = root.State;
        RefuseFreeLevels();
        IsUnique = _roots.TrueForAll(other => IsNear(other.State, State)) ? null : false;
        equation.LinearizeAt(State);
        return root;
    }

    private bool IsWhereRunLeads(double[] root)
    {
        if (equation.HasOnlyNonlinearTransport && _run.Problem.Fields is [])
        {
            return true;
        }

        // A law for concentrations often has a pole just below zero, and a false root beyond it.
        bool turnsNegative =
            !VectorMath.HasNegative(State) && !IsNear(Array.ConvertAll(root, value => Math.Max(value, 0)), root);
        return !turnsNegative && equation.IsDissipative(State) && equation.IsDissipative(root);
    }

    /// <summary>The stable root that time steps come near to or, if they do not, the first root that was met.</summary>
    private SteadyRoot FindByStepping()
    {
        string outcome = "did not settle. The solution may drift or oscillate for ever.";
        try
        {
            if (StepToStableRoot() is { } root)
            {
                return root;
            }
        }
        catch (SolverException failure)
        {
            outcome = failure.Cause == FailureCause.StepLimit ? outcome : $"failed. {failure.Message}";
        }

        if (_roots is [var first, ..])
        {
            return first;
        }

        RefuseFreeLevels();
        throw Failure(
            "No steady state was found: Newton's method did not converge, and time steps from the initial "
                + $"values {outcome}"
        );
    }

    private SteadyRoot? StepToStableRoot()
    {
        equation.LinearizeAt(State);
        double fastest = Rates.Fastest(_run);
        SolverOptions loose = options.Silent([]) with
        {
            RelativeTolerance = SteppingTolerance,
            Scheme = new Bdf(),
            Controller = null,
            MaxStep = double.PositiveInfinity,
            Breakpoints = null,
            StepLimit = Math.Min(options.StepLimit, MostSteps),
        };
        using var stepper = new Stepper(_run.Problem, 0, LongestTime / fastest, loose);
        try
        {
            for (double time = TimeBetweenTries / fastest; stepper.AdvanceTo(time); time *= TimeBetweenTries)
            {
                State = stepper.State.ToArray();
                _run.Norm.Weigh(State);
                if (TryNewton() is { } root && IsNear(State, root.State) && equation.IsStable(root.State))
                {
                    return root;
                }
            }

            return null;
        }
        finally
        {
            _run.Work.Add(stepper.Solution.Trajectory.History.Work.Totals());
        }
    }

    /// <summary>Tries Newton's method from the state reached, and notes the root.</summary>
    private SteadyRoot? TryNewton()
    {
        SteadyRoot? root = equation.TryNewton(State);
        if (root is not null)
        {
            _roots.Add(root);
        }

        return root;
    }

    private bool IsNear(double[] state, double[] root) =>
        equation.Distance(state, root) * options.RelativeTolerance <= NearShare;

    /// <summary>A Jacobian may be singular by chance at one state, as that of u³ is at 0, but hardly at two.</summary>
    private void RefuseFreeLevels()
    {
        double rise = SecondStateShare * Math.Max(VectorMath.MaxMagnitude(State), 1);
        if (equation.HasFreeLevelsAt(State) && equation.HasFreeLevelsAt(Array.ConvertAll(State, value => value + rise)))
        {
            throw NotDetermined();
        }
    }

    private StepFailureException NotDetermined()
    {
        double[] residual = equation.LinearizeAt(State);
        var levels = new FreeLevels(_run.Stiffness(0));
        if (levels.Closed is [])
        {
            return Failure(
                "The equation has no steady state, or many: nothing fixes the level of the solution, or of a "
                    + $"sum of its fields. {Remedy}"
            );
        }

        double gain = levels.NetGain(State, residual);
        return gain == 0
            ? Failure($"The equation has many steady states: nothing fixes the level of the solution. {Remedy}")
            : Failure(
                Invariant($"The equation has no steady state: its content changes at the rate {gain:G3} for ever. ")
                    + "Give the sources and fluxes a way out, such as a held value or a Robin condition."
            );
    }
}
