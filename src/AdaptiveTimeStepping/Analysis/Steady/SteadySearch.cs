using static System.FormattableString;

namespace AdaptiveTimeStepping;

/// <summary>
/// Finds the steady state that a problem's initial values lead to. Newton's method may jump to another, so its result
/// stands only
/// if nothing can grow. Otherwise time steps lead the way, and Newton's method finishes from where they have come to.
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

    // A nonlinear problem is checked for closed parts at a second state, which is higher by this share of the first.
    private const double SecondStateShare = 0.1;

    private const string Family =
        "Hold a value or add a Robin condition; or use Solve with StopAtSteadyState, which keeps the initial content.";

    private readonly ProblemRun _run = equation.Run;
    private readonly List<(double[] State, double Error)> _found = [];

    /// <summary>The state reached so far.</summary>
    public double[] State { get; private set; } = equation.Run.Problem.Initial.ToArray();

    /// <summary>Its error, in the norm of the tolerances.</summary>
    public double Error { get; private set; }

    /// <inheritdoc cref="Steady{TSolution}.IsUnique"/>
    public bool? IsUnique => HasMetOthers || !_run.IsNonlinear ? !HasMetOthers : null;

    private bool HasMetOthers => _found.Exists(other => !IsNear(other.State, State));

    /// <summary>Moves <see cref="State"/> to the steady state.</summary>
    /// <exception cref="StepFailureException">There is none, or a whole family.</exception>
    public void Find()
    {
        _run.Begin(State);
        _run.Norm.Weigh(State);
        if (_run.Nonlinear is not { } nonlinear)
        {
            FindLinear();
            return;
        }

        // Bounds and melting change the Jacobian too much for any state but the last to tell.
        bool isPiecewise = nonlinear.ActiveSet is not null || nonlinear.States is not null;
        if (!isPiecewise && HasFreeLevelsNear(State))
        {
            throw NotDetermined();
        }

        FindNonlinear();
        equation.LinearizeAt(State);
        bool needsCheck = isPiecewise || _run.Problem.Fields.Count > 0;
        if (needsCheck && FreeLevels.AreIn(_run))
        {
            throw NotDetermined();
        }
    }

    private static StepFailureException Failure(string message) => new(FailureCause.NoUniqueSteadyState, message);

    private void FindLinear()
    {
        if (FreeLevels.AreIn(_run))
        {
            throw NotDetermined();
        }

        State = equation.SolveLinear();
        Error = equation.Error;
    }

    private void FindNonlinear()
    {
        double[] start = State;
        if (TryNewton() is { } direct && equation.IsDissipative(start) && equation.IsDissipative(direct))
        {
            Choose(^1);
            return;
        }

        if (TrySettle(out string stop))
        {
            Choose(^1);
        }
        else if (_found.Count > 0)
        {
            // The solution does not settle on any, but this one solves the steady equation all the same.
            Choose(0);
        }
        else
        {
            throw Failure(
                "No steady state was found: Newton's method did not converge, and time steps from the "
                    + $"initial values {stop}"
            );
        }
    }

    /// <summary>Takes time steps until they come near a stable steady state.</summary>
    /// <param name="stop">If they do not, the end of a sentence that says what they did.</param>
    private bool TrySettle(out string stop)
    {
        stop =
            "did not settle. The solution may drift or oscillate for ever, or conserve a total that leaves "
            + "its level open.";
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
                if (TryNewton() is { } steady && IsNear(State, steady) && equation.IsStable(steady))
                {
                    return true;
                }
            }
        }
        catch (SolverException failure)
        {
            stop = failure.Cause == FailureCause.StepLimit ? stop : $"failed. {failure.Message}";
        }
        finally
        {
            _run.Work.Add(stepper.Solution.Trajectory.History.Work.Totals());
        }

        return false;
    }

    private double[]? TryNewton()
    {
        double[]? steady = equation.TryNewton(State);
        if (steady is not null)
        {
            _found.Add((steady, equation.Error));
        }

        return steady;
    }

    private void Choose(Index index) => (State, Error) = _found[index];

    private bool IsNear(double[] state, double[] steady) =>
        equation.Distance(state, steady) * options.RelativeTolerance <= NearShare;

    private bool HasFreeLevelsAt(double[] state)
    {
        try
        {
            equation.LinearizeAt(state);
            return FreeLevels.AreIn(_run);
        }
        catch (StepFailureException failure) when (failure.IsRecoverable)
        {
            return false;
        }
    }

    /// <summary>A Jacobian may be singular by chance at one state, as that of u³ is at 0, but hardly at two.</summary>
    private bool HasFreeLevelsNear(double[] state)
    {
        double rise = SecondStateShare * Math.Max(VectorMath.MaxMagnitude(state), 1);
        return HasFreeLevelsAt(state) && HasFreeLevelsAt(Array.ConvertAll(state, value => value + rise));
    }

    private StepFailureException NotDetermined()
    {
        double[] residual = equation.LinearizeAt(State);
        var levels = new FreeLevels(_run.Stiffness(0));
        if (levels.Closed is [])
        {
            return Failure(
                "The equation has no steady state, or many: nothing fixes the level of the solution, or of a "
                    + $"sum of its fields. {Family}"
            );
        }

        double gain = levels.NetGain(State, residual);
        return gain == 0
            ? Failure($"The equation has many steady states: nothing fixes the level of the solution. {Family}")
            : Failure(
                Invariant($"The equation has no steady state: its content changes at the rate {gain:G3} for ever. ")
                    + "Give the sources and fluxes a way out, such as a held value or a Robin condition."
            );
    }
}
