namespace AdaptiveTimeStepping;

/// <summary>
/// The steps of Radau collocation through the rows of a table. Each corner sets off a transient much like the last, so
/// a row starts with the step that suited the start of the row before, and its steps grow as the transient dies.
/// </summary>
internal sealed class RadauStepSize
{
    // In a transient the error goes as a low power of the step, since a shorter one still leaves faster modes
    // unresolved. Later it goes as the order of the polynomial.
    private const double OrderInTransient = 2.5;
    private const double Order = 5;

    // The errors to aim at. Corners differ in size, so the first step of a row leaves more room.
    private const double FirstAim = 0.25;
    private const double LaterAim = 0.5;

    private const double MostGrowth = 5;
    private const double DeepestCut = 0.05;

    // As a transient dies, a step may be this many times the one before for the same error.
    private const double GrowthInTransient = 2;

    // A step is stretched by up to this factor to save one.
    private const double Stretch = 1.15;

    private double _first = double.PositiveInfinity;
    private double _next;

    public void Restart() => _next = _first;

    /// <summary>The next step, which leaves no sliver before the stop.</summary>
    public double Propose(double remaining, double largest)
    {
        bool reachesStop = Math.Min(Stretch * _next, largest) >= remaining;
        double wanted = Math.Min(_next, largest);
        return reachesStop ? remaining : Math.Min(wanted, remaining / 2);
    }

    /// <summary>Learns of an attempt, and of its error over the error allowed.</summary>
    public void NoteAttempt(in TimeStep step, double error)
    {
        // Time counts from the start of the row.
        bool startsRow = step.Start == 0;
        if (startsRow)
        {
            _first = Resized(_first, step.Size, Factor(error, FirstAim, OrderInTransient));
        }

        if (error <= 1)
        {
            double ageInSteps = step.End / step.Size;
            double decay = Math.Pow(GrowthInTransient, 1 / ageInSteps);
            _next = Resized(_next, step.Size, decay * Factor(error, LaterAim, Order));
        }
        else
        {
            _next = step.Size * Factor(error, LaterAim, OrderInTransient);
        }
    }

    private static double Factor(double error, double aim, double order) =>
        double.IsNaN(error) ? DeepestCut : Math.Clamp(Math.Pow(aim / error, 1 / order), DeepestCut, MostGrowth);

    /// <summary>A step that was cut short, and had room to spare, says nothing against a longer one.</summary>
    private static double Resized(double wanted, double taken, double factor)
    {
        bool hadRoomToSpare = factor == MostGrowth && double.IsFinite(wanted);
        return hadRoomToSpare ? Math.Max(wanted, taken * factor) : taken * factor;
    }
}
