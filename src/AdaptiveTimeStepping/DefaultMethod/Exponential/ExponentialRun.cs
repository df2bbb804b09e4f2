namespace AdaptiveTimeStepping;

/// <summary>
/// The scheme for constant M and A. It projects the problem on a shift-and-invert Krylov space and solves the small
/// system exactly, so one factorisation and a few dozen solves cover a step that spans two decades of time. This class
/// chooses the steps and the shift γ, and decides when to hand over to BDF.
/// </summary>
internal sealed class ExponentialRun : ProjectionRun
{
    // Spaces that may fail before BDF takes over: in one step, and in the run, which earns one more every few steps.
    private const int MostFailuresInStep = 6;
    private const int MostFailuresInRun = 8;
    private const int StepsPerExtraFailure = 4;

    // Where BDF costs no more than a few full spaces, the one space that is tried gets this share of the vectors.
    private const double VectorsInBriefTrial = 0.625;

    // So many steps in a row below this share of the span are as many as BDF would take.
    private const int MostShortSteps = 30;
    private const double ShortStep = 0.002;

    // Steps below this share of the span resolve a first transient, and do not tell how the run will go on.
    private const double TransientStep = 1e-6;

    // What a step is divided by when its space fails. The first cut doubles with each further failure.
    private const int FirstCut = 3;
    private const int CutAfterJump = 30;

    // After a failure, the longest step grows back by these factors, if a space has room to spare and if it has not.
    private const double FastRegrowth = 3;
    private const double SlowRegrowth = 1.1;

    // A space is not continued over a step of more than this many times its shift.
    private const double LongestContinuation = 3 * TimeRange;

    // Each failure to continue a space doubles the wait for the next try, up to 2 to this power.
    private const int MostWaitDoublings = 10;

    // The shift is a mean time over a divisor. The best shift falls as the number of vectors grows, and that grows with
    // the digits asked for. Unsymmetric spaces need more vectors.
    private const double LeastShiftDivisor = 3;
    private const double ShiftDivisorPerDigit = 0.5;
    private const double FinestResolution = 1e-14;
    private const double UnsymmetricShiftDivisor = 2;

    // The shift is not critical, so one that is within this factor keeps its factorisation.
    private const double ShiftSlack = 2;

    private readonly KrylovProjection _krylov;
    private readonly bool _isSymmetric;
    private readonly bool _mayOscillate;
    private readonly int _triesPerStep;
    private double _longestStep = double.PositiveInfinity;
    private int _failedSpaces;
    private int _failedContinuations;
    private int _stepsToWait;

    public ExponentialRun(ProblemRun problem, ErrorBudget budget)
        : base(problem, budget)
    {
        _isSymmetric = HasMassMetric && problem.Stiffness(0).IsSymmetric;
        _mayOscillate = !problem.HasSingularMass && OscillatoryModes.ArePossible(problem);
        if (_mayOscillate)
        {
            // A space made for late outputs takes every fast mode to have died by then, so it would lose a small, fast
            // oscillation unnoticed.
            budget.CountAllTimes();
        }

        bool hasFlow = !_isSymmetric && !_mayOscillate;
        bool isBriefTrial = hasFlow && RoutingPolicy.IsSteppingCheaperThanRetry(problem);
        _triesPerStep = isBriefTrial ? 1 : MostFailuresInStep;
        var space = new KrylovSpace(problem, Projection.Basis, _isSymmetric, Scratch);
        _krylov = new KrylovProjection(problem, Projection, space, Error, budget.Span, Scratch)
        {
            ShareOfVectors = isBriefTrial ? VectorsInBriefTrial : 1,
        };
    }

    public override string Name => "Exponential";

    public override void Begin(double time, ReadOnlySpan<double> state)
    {
        base.Begin(time, state);
        _krylov.Verify(state);
    }

    public override void Accept()
    {
        base.Accept();
        _krylov.Accept(StepSize);
    }

    public override void Cut(double fraction) => _krylov.MoveTo(fraction * StepSize);

    protected override double Reach(double time, double limit, ReadOnlySpan<double> state)
    {
        // Stepping does better on flow that hardly diffuses.
        bool failsOften = _failedSpaces > MostFailuresInRun + (Problem.Work.AcceptedSteps / StepsPerExtraFailure);
        if (failsOften || StopsFavourStepping(time, limit))
        {
            return 0;
        }

        double continued = ReachInSameSpace(time, limit);
        return continued > 0 ? continued : ReachInNewSpace(time, limit, state);
    }

    /// <summary>Whether stops force as many steps as BDF would take, and its steps are the cheaper.</summary>
    private bool StopsFavourStepping(double time, double limit)
    {
        int shortSteps = CountShortSteps(time, limit, ShortStep);
        bool staysShort = shortSteps > MostShortSteps && limit > TransientStep * Budget.Span;
        bool suitsBdf = RoutingPolicy.IsSteppingCheap(Problem) && !_mayOscillate;
        return staysShort && suitsBdf;
    }

    /// <summary>Goes on in the space at hand, which costs no solve if it is large enough already.</summary>
    private double ReachInSameSpace(double time, double limit)
    {
        if (!_krylov.CanContinue)
        {
            return 0;
        }

        if (_stepsToWait > 0)
        {
            _stepsToWait--;
            return 0;
        }

        PlannedStep step = Plan(time, limit);
        if (step.Size > LongestContinuation * _krylov.Gamma)
        {
            return 0;
        }

        if (_krylov.Continue(step))
        {
            _failedContinuations = 0;
            return step.Size;
        }

        // The waits are 0, 2, 6, 14, … steps.
        _failedContinuations = Math.Min(_failedContinuations + 1, MostWaitDoublings);
        _stepsToWait = (1 << _failedContinuations) - 2;
        return 0;
    }

    private double ReachInNewSpace(double time, double limit, ReadOnlySpan<double> state)
    {
        (double timeScale, double size) = Grade(time, Math.Min(limit, _longestStep), state);
        Budget.Growth.Search(time, ChooseShift(size, timeScale), Projection.Basis);
        if (Error.IsRoundingAmplified)
        {
            return 0;
        }

        for (int failures = 0; failures < _triesPerStep; failures++)
        {
            PlannedStep step = Plan(time, size);
            if (_krylov.Restart(state, ChooseShift(step.Size, timeScale), step))
            {
                bool hasFoundLimit = failures > 0 && !IsAfterJump(time);
                double regrowth = _krylov.HasRoomToSpare ? FastRegrowth : SlowRegrowth;
                _longestStep = hasFoundLimit ? step.Size : _longestStep * regrowth;
                return step.Size;
            }

            // Just after a jump only the earliest times fail, and it takes a much smaller shift to resolve those.
            bool mustResolveJump = Budget.CountsAllTimes && IsAfterJump(time);
            size = step.Size / (mustResolveJump ? CutAfterJump : FirstCut * Math.Pow(2, failures));
            _failedSpaces++;
        }

        return 0;
    }

    private double ChooseShift(double stepSize, double timeScale)
    {
        double digits = -Math.Log10(Math.Clamp(Problem.Norm.Resolution, FinestResolution, 1));
        double divisor = LeastShiftDivisor + (ShiftDivisorPerDigit * digits);
        double meanTime = Math.Sqrt(Math.Min(timeScale, stepSize) * stepSize);
        double gamma = meanTime / (_isSymmetric ? divisor : UnsymmetricShiftDivisor * divisor);
        bool isNearEnough = _krylov.Gamma > gamma / ShiftSlack && _krylov.Gamma < ShiftSlack * gamma;
        return isNearEnough ? _krylov.Gamma : gamma;
    }
}
