namespace AdaptiveTimeStepping;

/// <summary>One sensitivity in a run of the default method: what it has reached, whichever route steps it.</summary>
internal sealed class SensitivityRun(ProblemRun problem, Variation variation)
{
    /// <summary>The error of u drives that of s too. It is not followed, and is taken to add as much again.</summary>
    public const double MarginForSolutionError = 2;

    public SensitivityEquation Equation { get; } = SensitivityEquation.For(problem, variation);

    /// <summary>The sensitivity reached. Its entries may be changed before a restart.</summary>
    public double[] State { get; set; } = variation.InitialSensitivity();

    /// <summary>That at the start of the last step.</summary>
    public double[] Previous { get; private set; } = [];

    /// <summary>What holds the interpolant of the last step.</summary>
    public SchemeRun? LastScheme { get; private set; }

    /// <summary>The global error that a route hands to the next.</summary>
    public double[] Error => field ??= new double[problem.Size];

    /// <summary>Makes its algebraic unknowns fit a state.</summary>
    public void MakeConsistent(double[] state)
    {
        if (problem.HasSingularMass)
        {
            Equation.Settle(problem.InstantShift, state, State);
        }
    }

    /// <summary>Measures errors against the end of an attempt from now on.</summary>
    public void Weigh(double[] next)
    {
        if (!Equation.Weigh(next))
        {
            throw new StepFailureException(FailureCause.BlowUp, "A sensitivity grew beyond the range of a double.");
        }
    }

    /// <summary>Moves to the end of an attempt, and holds that array until the next is accepted.</summary>
    public void Accept(SchemeRun scheme, double[] next)
    {
        Equation.Norm.Accept();
        (LastScheme, Previous, State) = (scheme, State, next);
    }
}
