namespace AdaptiveTimeStepping;

/// <summary>Knows where the Jacobian of Newton's method was taken, and renews it when that is due.</summary>
internal sealed class JacobianAge(ProblemRun problem, IStageEquation equation)
{
    /// <summary>A slower iteration gets a new Jacobian.</summary>
    public const double SlowRate = 0.1;

    // However fast the iteration is, a Jacobian that has served so many stages may have missed a change of stability.
    private const int MostStagesPerJacobian = 40;

    private double _time = double.NaN;
    private double _shift = double.NaN;
    private int _stages;

    /// <summary>Whether it is that of the present iterate.</summary>
    public bool IsAtIterate { get; private set; }

    public bool IsOfThisStage => _time == equation.Time;

    /// <summary>Whether the iteration has been slow with it.</summary>
    public bool IsSlow { get; set; }

    public void BeginStage(ReadOnlySpan<double> guess)
    {
        IsAtIterate = false;
        _stages++;

        // If the matrix must be factored anyway, a new Jacobian costs little more.
        bool needsFactors = equation.Shift != _shift && problem.KeepsOneFactorization;
        if (IsSlow || needsFactors || _stages > MostStagesPerJacobian)
        {
            Renew(guess);
        }
    }

    public void Renew(ReadOnlySpan<double> iterate)
    {
        equation.Linearize(iterate);
        (_time, _shift, _stages) = (equation.Time, equation.Shift, 0);
        IsAtIterate = true;
        IsSlow = false;
    }

    public void NoteMove() => IsAtIterate = false;
}
