namespace AdaptiveTimeStepping;

/// <summary>
/// Solves for a step in a Krylov space that grows until the step is within budget. The space is always a few vectors
/// larger than the solution uses: those solve the error equation.
/// </summary>
internal sealed class KrylovProjection(
    ProblemRun problem,
    Projection projection,
    KrylovSpace space,
    ProjectionError error,
    double span,
    double[] scratch
)
{
    // Beyond these counts the eigendecompositions cost more than a shorter step does.
    private const int MostVectorsBesideLoads = 24;
    private const int MostVectorsPerLoad = 24;

    // The basis is kept under 1 GiB, if that leaves at least these counts, below which it would be of no use.
    private const int MostEntries = 1 << 27;
    private const int UsefulVectorsBesideLoads = 16;
    private const int UsefulVectorsPerLoad = 8;

    // A space has room to spare below this share of the most vectors.
    private const double RoomyShare = 0.7;

    // Between two comparisons the space grows by so many blocks, or by its size over the divisor if that is more.
    private const int BlocksPerComparison = 2;
    private const int GrowthDivisor = 5;

    // The relative error of an iterative solve is a share of the least error that matters, times γ over the span, which
    // is kept within limits.
    private const double SolveShare = 0.2;
    private const double LeastGammaShare = 3e-4;
    private const double MostGammaShare = 0.1;

    // No solve is asked for rounding level, and none is so loose that its vector would be useless.
    private const double TightestSolve = 1e-14;
    private const double LoosestSolve = 0.02;

    // A vector that adds less than this share to the solution adds only rounding.
    private const double LeastContribution = 1e-16;

    // The rounding in the projection of Z, as a share of its largest entry.
    private const double ProjectionRounding = VectorMath.Epsilon;

    // Up to this condition number, the rounding of the rates stays below the tightest useful tolerance.
    private const double MostConditionUndisturbed = 1e4;

    // M + γA is singular where γ times a rate of growth is 1.
    private const double MostGammaTimesGrowth = 0.5;

    private readonly KrylovLoads _loads = new(problem, projection, space, scratch);

    // The coordinates of the current state, and how many of them evolve.
    private double[] _coordinates = [];
    private int _dimension;
    private Modes? _coarse;
    private Modes? _fine;

    /// <summary>Whether the current state lies in the space.</summary>
    public bool CanContinue { get; private set; }

    /// <summary>How many of the usual most vectors a space may have.</summary>
    public double ShareOfVectors { get; init; } = 1;

    public double Gamma => space.Gamma;

    /// <summary>Whether the last step needed well under the most vectors allowed.</summary>
    public bool HasRoomToSpare => space.Columns.Count < RoomyShare * MostVectors();

    // An error δ in a solve is an error δ/γ in the rates, which acts for as long as the space is in use.
    private double SolveAccuracy
    {
        get
        {
            double gammaShare = Math.Clamp(Gamma / span, LeastGammaShare, MostGammaShare);
            return Math.Max(SolveShare * problem.Norm.Resolution * gammaShare, TightestSolve);
        }
    }

    /// <summary>Notices if the state is no longer the one that the last step left.</summary>
    public void Verify(ReadOnlySpan<double> state)
    {
        if (CanContinue)
        {
            projection.Expand(_coordinates, scratch);
            CanContinue = problem.Problem.InnerProduct.Largest(state.SequenceEqual(scratch) ? 0 : 1) == 0;
        }
    }

    /// <summary>Builds a new space from a state, and returns whether it reaches the end of the step.</summary>
    public bool Restart(ReadOnlySpan<double> state, double gamma, PlannedStep step)
    {
        projection.Reset(state);
        space.Reset(Math.Min(gamma, MostGammaTimesGrowth / error.GrowthRate));
        _coordinates = [];
        CanContinue = false;
        ForgetModes();
        return TryConverge(step, isNewSpace: true);
    }

    /// <summary>Returns whether the space at hand, grown if need be, reaches the end of the step.</summary>
    public bool Continue(PlannedStep step)
    {
        CanContinue = TryConverge(step, isNewSpace: false);
        return CanContinue;
    }

    /// <summary>Makes the solution at a time within the step the one to continue from.</summary>
    public void MoveTo(double time)
    {
        _coordinates = new double[projection.Path.Size];
        projection.Path.Evaluate(time, _coordinates);
    }

    public void Accept(double size)
    {
        MoveTo(size);

        // The coordinates past those that evolve follow from them, but what they hold of a growing mode must be kept.
        _dimension = error.GrowthRate > 0 ? _coarse!.Reach : _coarse!.Size;
        CanContinue = true;
        error.Commit(initial => new ModalResponse(_fine!, initial, loads: [], [new LoadPiece(0, size, [])], age: 0));
    }

    private void ForgetModes()
    {
        _coarse = null;
        _fine = null;
    }

    private int MostVectors()
    {
        int loads = _loads.Coordinates.Count;
        double fitInMemory = MostEntries / (1 + problem.Problem.InnerProduct.Largest(problem.Size));
        int allowed = (int)Math.Max(fitInMemory, UsefulVectorsBesideLoads + (UsefulVectorsPerLoad * loads));
        int affordable = (int)(ShareOfVectors * (MostVectorsBesideLoads + (MostVectorsPerLoad * loads)));
        return Math.Min(affordable, allowed);
    }

    private bool TryConverge(PlannedStep step, bool isNewSpace)
    {
        try
        {
            if (isNewSpace)
            {
                _loads.Restart(step, SolveAccuracy);
            }

            if (_loads.AddMovedTerms(step.Pieces, SolveAccuracy))
            {
                ForgetModes();
            }

            error.Begin(step, Gamma);
            return Converge(step, Array.ConvertAll(step.Pieces, _loads.WeightsOn));
        }
        catch (StepFailureException failure) when (failure.IsRecoverable)
        {
            problem.Work.FailedSolves++;
            return false;
        }
    }

    private bool Converge(PlannedStep step, LoadPiece[] weights)
    {
        ModalResponse? coarse = Respond(_coarse, step, weights);
        ModalResponse? fine = Respond(_fine, step, weights);
        int mostVectors = MostVectors();
        while (true)
        {
            bool isExact = space.IsInvariant && fine?.Dimension == space.Columns.Count;
            if (isExact && _coarse?.Size != _fine!.Size)
            {
                _coarse = _fine;
                coarse = fine;
                if (!space.IsSymmetric)
                {
                    // All that is left is rounding. Nearly dependent modes amplify it, which a disturbed twin shows.
                    _fine = Modes.Of(space, -ProjectionRounding);
                    fine = Respond(_fine, step, weights);
                }
            }

            if (IsWithinBudget(coarse, fine) && !MayHideGrowth(step, weights))
            {
                projection.Path = coarse!;
                return true;
            }

            // An empty space, as that of a steady state, has not been tried until it has its modes.
            int size = space.Columns.Count;
            bool isExhausted = space.IsInvariant && (isExact || size > 0);
            if (isExhausted || size >= mostVectors)
            {
                return false;
            }

            int growth = Math.Max(BlocksPerComparison * space.Width, size / GrowthDivisor);
            space.Grow(size + growth, AccuracyOfNextVectors(step, fine));
            if (fine is not null)
            {
                _coarse = _fine;
                coarse = fine;
            }

            _fine = ModesWithOwnRounding();
            fine = Respond(_fine, step, weights);
        }
    }

    /// <summary>
    /// Nearly dependent modes amplify the rounding of their rates, and a larger space may repeat it digit for digit. So
    /// such a space is disturbed, to make the two solutions differ by as much.
    /// </summary>
    private Modes? ModesWithOwnRounding()
    {
        Modes? modes = Modes.Of(space);
        return modes?.Condition > MostConditionUndisturbed ? Modes.Of(space, ProjectionRounding) : modes;
    }

    private bool IsWithinBudget(ModalResponse? coarse, ModalResponse? fine) =>
        coarse is not null && fine is not null && error.IsWithinBudget(coarse, fine);

    private bool MayHideGrowth(PlannedStep step, LoadPiece[] weights)
    {
        // Slower growth shows in the difference between two solutions, as decay does.
        double rate = error.GrowthRate;
        if (rate * step.Size < 1 || _coarse!.Size == 0)
        {
            return false;
        }

        var hidden = new HiddenGrowth(space, _coarse.Size, rate, step.Size);
        return !hidden.Errors(_coordinates, _loads.Coordinates, weights).All(error.IsNegligibleAtEnd);
    }

    private ModalResponse? Respond(Modes? modes, PlannedStep step, LoadPiece[] weights)
    {
        ReadOnlySpan<double> initial = _coordinates.AsSpan(0, Math.Min(_dimension, _coordinates.Length));
        return modes is null ? null : new ModalResponse(modes, initial, _loads.Coordinates, weights, step.Age);
    }

    /// <summary>The less a vector adds to the solution, the less accurately it needs to be computed.</summary>
    private double AccuracyOfNextVectors(PlannedStep step, ModalResponse? fine)
    {
        // What a vector adds is known only if the space serves nothing but this step's outputs.
        bool canRelax =
            step is { EndsRun: true, Outputs: not null } && !problem.HasCheapSolves && error.GrowthRate == 0;
        double contribution = canRelax && fine is not null ? ContributionOfNewest(fine, step) : 1;
        return Math.Min(SolveAccuracy / contribution, LoosestSolve);
    }

    /// <summary>The largest share that the newest vectors have in the solution.</summary>
    private double ContributionOfNewest(ModalResponse response, PlannedStep step)
    {
        Span<double> coordinates = stackalloc double[response.Size];
        Span<double> newest = coordinates[Math.Max(response.Dimension - space.Width, 0)..response.Dimension];
        double share = LeastContribution;
        foreach (double time in step.Checks(0))
        {
            response.Evaluate(time, coordinates);
            share = Math.Max(share, VectorMath.Length(newest) / (VectorMath.Length(coordinates) + double.Epsilon));
        }

        // Unlike Math.Min, this turns NaN into 1.
        return share < 1 ? share : 1;
    }
}
