namespace AdaptiveTimeStepping;

/// <summary>An entry beside the diagonal of the conductivity tensor, and the two axes that it joins.</summary>
internal sealed record CrossConductivity(int First, int Second, NamedCoefficient Data);

/// <summary>
/// A conductivity that is not diagonal. Its diagonal is discretised with the <see cref="Transport"/>.
/// </summary>
/// <param name="Diagonal">The conductivity along each axis.</param>
/// <param name="Crosses">The other entries that are not zero.</param>
internal sealed record ConductivityTensor(Coefficient[] Diagonal, CrossConductivity[] Crosses)
{
    // A singular tensor, as of fibres or of perfect correlation, passes although rounding puts it this far off.
    private const double Slack = 1 + 1e-10;

    public bool IsNonlinear => Entries.Any(entry => entry.IsNonlinear);

    private IEnumerable<Coefficient> Entries => Diagonal.Concat(Crosses.Select(cross => cross.Data.Coefficient));

    /// <summary>The conductivity that the gradient along another axis has in the flux along an axis.</summary>
    public Coefficient Between(int axis, int other) =>
        Array
            .Find(Crosses, cross => (cross.First, cross.Second) == (Math.Min(axis, other), Math.Max(axis, other)))
            ?.Data.Coefficient
        ?? 0;

    /// <summary>The principal minors, none of which is negative if the tensor is positive semidefinite.</summary>
    public NamedCoefficient[] Minors()
    {
        // A common function of time does not matter, and without it the check is needed only once.
        Coefficient[] given = [.. Entries.Where(entry => !entry.IsZero)];
        bool hasCommonFactor = Array.TrueForAll(given, entry =>
            entry is { Remainder: null, Terms: [var only] } && only.Time == given[0].Terms[0].Time
        );
        Func<Coefficient, Coefficient> shape = entry => hasCommonFactor && !entry.IsZero ? entry.InSpace(0) : entry;
        Coefficient[] k = Array.ConvertAll(Diagonal, entry => Slack * shape(entry));

        List<NamedCoefficient> minors = [];
        foreach ((int first, int second, NamedCoefficient data) in Crosses)
        {
            Coefficient cross = shape(data.Coefficient);
            minors.Add(Named((k[first] * k[second]) - (cross * cross), data));
        }

        if (Crosses.Length > 1)
        {
            (Coefficient xy, Coefficient xz, Coefficient yz) = (
                shape(Between(0, 1)),
                shape(Between(0, 2)),
                shape(Between(1, 2))
            );
            Coefficient squares = (k[0] * yz * yz) + (k[1] * xz * xz) + (k[2] * xy * xy);
            minors.Add(Named((k[0] * k[1] * k[2]) + (2 * xy * xz * yz) - squares, Crosses[^1].Data));
        }

        return [.. minors];
    }

    private static NamedCoefficient Named(Coefficient minor, NamedCoefficient cause) =>
        new(
            minor,
            new DataRule(
                cause.Rule.Name,
                IsSigned: false,
                "The conductivity tensor is indefinite. Its determinant with "
            )
        );
}
