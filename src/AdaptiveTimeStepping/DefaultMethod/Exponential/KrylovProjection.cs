namespace AdaptiveTimeStepping;

/// <summary>
/// Solves for a step in a Krylov space that grows until the step is within budget. The space is always a few vectors larger than
/// the solution uses: those solve the error equation.
/// </summary>
internal sealed class KrylovProjection(
    ProblemRun problem,
    Projection projection,
    KrylovSpace space,
    ProjectionError error,
    SourceTerm[] varying,
    double span,
    double[] scratch
)
{
    private readonly List<double[]> _loads = [];
    private readonly List<int> _activeTerms = [];
    private readonly double[] _baseWeights = new double[varying.Length];
    private double[] _coordinates = [];
    private int _dimension;
    private Modes? _coarse;
    private Modes? _fine;

    /// <summary>Whether the current state lies in the space.</summary>
    public bool CanContinue { get; private set; }

    public double Gamma => space.Gamma;

    /// <summary>Whether the last step needed well under the most vectors allowed.</summary>
    public bool IsComfortable => space.Columns.Count < 0.7 * MostVectors;

    // The basis is kept under about 1 GiB, if that leaves enough vectors to be of use.
    private int MostVectors =>
        Math.Min(
            24 + (24 * _loads.Count),
            (int)Math.Max((1 << 27) / (1 + problem.Problem.InnerProduct.Largest(problem.Size)), 16 + (8 * _loads.Count))
        );

    // An error δ in a solve is an error δ/γ in the rates, which acts for as long as the space is in use.
    private double Accuracy => Math.Max(0.2 * problem.Norm.Resolution * Math.Clamp(Gamma / span, 3e-4, 0.1), 1e-14);

    /// <summary>Notices if the state is no longer the one that the last step left.</summary>
    public void Verify(ReadOnlySpan<double> state)
    {
        if (CanContinue)
        {
            projection.Expand(_coordinates, scratch);
            CanContinue = problem.Problem.InnerProduct.Largest(state.SequenceEqual(scratch) ? 0 : 1) == 0;
        }
    }

    /// <summary>Builds a new space from <paramref name="state"/>, and returns whether it reaches the end of the step.</summary>
    public bool Restart(ReadOnlySpan<double> state, double gamma, PlannedStep step)
    {
        projection.Reset(state);
        space.Reset(gamma);
        (_coordinates, _coarse, _fine, CanContinue) = ([], null, null, false);
        _loads.Clear();
        _activeTerms.Clear();

        // The first load is f − A u with the weights held at one value. A weight that keeps that value needs no load of its own.
        problem.Stiffness(0).Apply(state, scratch);
        System.Numerics.Tensors.TensorPrimitives.Negate(scratch, scratch);
        problem.Work.Residuals++;
        for (int i = 0; i < varying.Length; i++)
        {
            _baseWeights[i] = BaseWeight(step, i);
        }

        AddBaseSource();
        return Converge(step, isNew: true);
    }

    /// <summary>Returns whether the space at hand, grown if need be, reaches the end of the step.</summary>
    public bool Continue(PlannedStep step) => CanContinue = Converge(step, isNew: false);

    /// <summary>Makes the solution at a time within the step the one to continue from.</summary>
    public void MoveTo(double time) => projection.Path.Evaluate(time, _coordinates = new double[projection.Path.Size]);

    public void Accept(double size)
    {
        MoveTo(size);
        _dimension = _coarse!.Size;
        CanContinue = true;
        error.Commit(parts => new ModalResponse(_fine!, parts, [], [new LoadPiece(0, size, [])], 0));
    }

    /// <summary>The weight at the start, unless that is singular.</summary>
    private static double BaseWeight(PlannedStep step, int index)
    {
        double first = step.Pieces[0].Derivatives[index][0],
            later = step.Pieces[^1].Derivatives[index][0];
        return step.Pieces[0].Size < 1e-3 * step.Size && Math.Abs(later) < Math.Abs(first) ? later
            : Math.Abs(first) < 1e-14 * VectorMath.MaxMagnitude(step.Pieces[0].Derivatives[index]) ? 0
            : first;
    }

    /// <summary>The largest share that the newest vectors have in the solution.</summary>
    private double LastShare(ModalResponse response, PlannedStep step)
    {
        Span<double> coordinates = stackalloc double[response.Size];
        double share = 1e-16;
        foreach (double time in step.Checks(0))
        {
            response.Evaluate(time, coordinates);
            share = Math.Max(
                share,
                VectorMath.Length(coordinates[Math.Max(response.Dimension - space.Width, 0)..response.Dimension])
                    / (VectorMath.Length(coordinates) + double.Epsilon)
            );
        }

        return share < 1 ? share : 1;
    }

    private bool Converge(PlannedStep step, bool isNew)
    {
        try
        {
            if (isNew)
            {
                _loads.Add(AddFirstLoad());
            }

            LoadPiece[] pieces = Activate(step.Pieces);
            error.Begin(step, Gamma);
            return Grow(pieces, step);
        }
        catch (StepFailureException failure) when (failure.IsRecoverable)
        {
            problem.Work.FailedSolves++;
            return false;
        }
    }

    private void AddBaseSource()
    {
        int index = 0;
        foreach (SourceTerm term in problem.Problem.Source.Terms)
        {
            VectorMath.AddScaled(
                term.Weight is null ? 1 : _baseWeights[index++],
                term.Entries,
                scratch.AsSpan(term.Offset, term.Entries.Length)
            );
        }
    }

    private double[] AddFirstLoad()
    {
        double Largest(double[] vector) => problem.Problem.InnerProduct.Largest(VectorMath.MaxMagnitude(vector));

        // At a steady state the first load is rounding, which would only widen the space.
        double rounding = varying.Length == 0 ? 0 : VectorMath.Epsilon * Largest(projection.Base);
        double[] content = projection.Basis.Candidate;
        problem.Mass(0).Apply(projection.Base, content);
        if (
            !problem.HasCheapSolves
            || Gamma * Largest(scratch)
                <= Math.Max(0.01 * problem.Norm.Resolution / VectorMath.Epsilon, 1e3) * Largest(content)
        )
        {
            return space.AddLoad(scratch, Accuracy, rounding);
        }

        // The rounding of A u would act as a source for the whole step, which a body that loses nothing sums up.
        // (M/γ + A)⁻¹(f + M u/γ) − u is the same vector without that product.
        System.Numerics.Tensors.TensorPrimitives.Divide(content, Gamma, scratch);
        AddBaseSource();
        return space.AddLoad(scratch, Accuracy, rounding, less: projection.Base);
    }

    /// <summary>Gives a load to each term whose weight has moved, and returns the weights of the loads.</summary>
    private LoadPiece[] Activate(LoadPiece[] pieces)
    {
        for (int i = 0; i < varying.Length; i++)
        {
            int index = i;
            if (
                !_activeTerms.Contains(i)
                && pieces.Any(piece =>
                    piece.Derivatives[index] is not [var value]
                    || Math.Abs(value - _baseWeights[index]) > 8 * VectorMath.Epsilon * Math.Abs(value)
                )
            )
            {
                Array.Clear(scratch);
                varying[i].Entries.CopyTo(scratch, varying[i].Offset);
                _loads.Add(space.AddLoad(scratch, Accuracy));
                _activeTerms.Add(i);
                _coarse = _fine = null;
            }
        }

        return Array.ConvertAll(pieces, piece => new LoadPiece(
            piece.Start,
            piece.Size,
            [
                [1],
                .. _activeTerms.Select(i =>
                    (double[])[piece.Derivatives[i][0] - _baseWeights[i], .. piece.Derivatives[i].AsSpan(1)]
                ),
            ]
        ));
    }

    private bool Grow(LoadPiece[] pieces, PlannedStep step)
    {
        ModalResponse? Respond(Modes? modes) =>
            modes is null
                ? null
                : new ModalResponse(
                    modes,
                    _coordinates.AsSpan(0, Math.Min(_dimension, _coordinates.Length)),
                    _loads,
                    pieces,
                    step.Age
                );
        ModalResponse? coarse = Respond(_coarse),
            fine = Respond(_fine);
        for (int most = MostVectors; ; )
        {
            bool isExact = space.Width == 0 && fine?.Dimension == space.Columns.Count;
            if (isExact && _coarse != _fine)
            {
                (_coarse, coarse) = (_fine, fine);
            }

            if (coarse is not null && fine is not null && error.IsWithinBudget(coarse, fine))
            {
                projection.Path = coarse;
                return true;
            }

            int size = space.Columns.Count;
            if (size >= most || (space.Width == 0 && (isExact || size > 0)))
            {
                return false;
            }

            // The less a vector adds to the solution, the less accurately an iterative solver needs to compute it.
            double share =
                step is { EndsRun: true, Outputs: not null } && fine is not null && !problem.HasCheapSolves
                    ? LastShare(fine, step)
                    : 1;
            space.Grow(size + Math.Max(2 * space.Width, size / 5), Math.Min(Accuracy / share, 0.02));
            (_coarse, coarse) = fine is null ? (_coarse, coarse) : (_fine, fine);
            fine = Respond(_fine = Modes.Of(space, space.Columns.Count, noise: 1e-6));
        }
    }
}
