namespace AdaptiveTimeStepping;

/// <summary>
/// What a problem has beside M, A and f if it depends on its solution. The whole problem is
/// (M + C(t, u)) q′ + A u = f + N(t, u), between bounds, where q is what an <see cref="IStorageLaw"/> stores, or else
/// u. It is immutable. Times here are the user's.
/// </summary>
internal interface INonlinearTerms
{
    /// <summary>The functions of time alone that its data are made of.</summary>
    IEnumerable<Func<double, double>> Weights { get; }

    /// <summary>Whether it may depend on time in other ways too.</summary>
    bool HasGeneralPart { get; }

    /// <summary>Makes the workspace of a run that has this norm.</summary>
    INonlinearTermsRun Start(ErrorNorm norm);
}

/// <summary>
/// The nonlinear terms at work in one run. Values at which a term is not defined are met with a failure from
/// <see cref="StepFailureException.OutsideDomain"/>.
/// </summary>
internal interface INonlinearTermsRun
{
    IStorageLaw? Storage => null;

    IBounds? Bounds => null;

    /// <summary>Whether a term has been read at a place where it is known not to be smooth.</summary>
    bool HasMetKink => false;

    /// <summary>Whether there is a C.</summary>
    bool HasCapacities => false;

    /// <summary>Adds N.</summary>
    void AddGain(double time, ReadOnlySpan<double> values, Span<double> result);

    /// <summary>∂N/∂u, which holds until the next call.</summary>
    LinearOperator Jacobian(double time, ReadOnlySpan<double> values);

    /// <summary>Writes C, which is diagonal.</summary>
    void WriteCapacities(double time, ReadOnlySpan<double> values, Span<double> result) => result.Clear();

    /// <summary>Where an unknown is, for a message.</summary>
    string Place(int unknown);
}
