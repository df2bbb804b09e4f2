namespace AdaptiveTimeStepping;

/// <summary>
/// Replaces the weights, the scalar functions of time in a problem, by piecewise polynomials. A jump or a corner that
/// was not declared, here called a break, spoils every fit across it, and so is found on the way.
/// </summary>
internal sealed class WeightFitter
{
    // Every piece adds to the cost of each solution of the small system, so a step ends after this many.
    private const int MostPieces = 16;

    // The size of a piece is controlled as that of a step is: by the error, with a safety factor and within limits.
    private const double Safety = 0.9;
    private const double MostGrowth = 4;
    private const double MostCut = 0.1;

    // A piece is stretched by up to this factor rather than leave a sliver.
    private const double Stretch = 1.05;

    // The misfit of a half stands out if it is this many times that of the other.
    private const double MisfitContrast = 100;

    // Beside a corner, one polynomial fits this many times the interval that holds it. On a steep flank none does.
    private const double SmoothBesideCorner = 2;

    private readonly WeightFit[] _fits;

    /// <param name="problem">The run.</param>
    /// <param name="weights">Functions of the user's time.</param>
    /// <param name="span">The length of the run.</param>
    public WeightFitter(ProblemRun problem, Func<double, double>[] weights, double span)
    {
        _fits = new WeightFit[weights.Length];
        for (int i = 0; i < weights.Length; i++)
        {
            _fits[i] = new WeightFit(problem, weights[i], span);
        }
    }

    /// <summary>Whether the last cover ended at a break.</summary>
    public bool EndedAtBreak { get; private set; }

    /// <summary>Whether the last cover ended because it had the most pieces allowed.</summary>
    public bool RanOutOfPieces { get; private set; }

    /// <summary>Whether the last cover ended for either of those reasons.</summary>
    public bool EndedEarly => EndedAtBreak || RanOutOfPieces;

    /// <summary>The largest <see cref="WeightFit.Jitter"/> in the last cover.</summary>
    public double Jitter { get; private set; }

    /// <summary>Whether to smooth over slight roughness, such as that of single precision.</summary>
    public bool IgnoresNoise { get; set; }

    /// <summary>Pieces that cover a step, or as much of it as comes before a break or fits in the pieces.</summary>
    /// <param name="time">The start of the step.</param>
    /// <param name="size">Its length.</param>
    /// <param name="accuracy">The error allowed, as a share of each weight's size.</param>
    public LoadPiece[] Cover(double time, double size, double accuracy)
    {
        foreach (WeightFit fit in _fits)
        {
            fit.BeginStep(time, size, accuracy);
        }

        Jitter = 0;
        List<LoadPiece> pieces = [];
        Discontinuity? firstBreak = null;
        double covered = 0;
        double wanted = size;
        while (covered < (firstBreak?.From ?? size) && pieces.Count < MostPieces)
        {
            double stop = firstBreak?.From ?? size;
            double end = covered + (Stretch * wanted) >= stop ? stop : covered + wanted;
            double length = end - covered;
            double misfit = Fit(time + covered, length);
            double factor = Safety * Math.Pow(misfit, -1.0 / ChebyshevFit.Degree);
            if (misfit <= 1)
            {
                pieces.Add(Keep(covered, length));
                wanted = Math.Max(wanted, length * Math.Min(factor, MostGrowth));
                covered = end;
            }
            else if (Bisection.Find(new Misfit(this, time, length), covered, end) is not { } found)
            {
                wanted = length * Math.Max(factor, MostCut);
            }
            else if (found.IsJump || IsCorner(time, found, size))
            {
                firstBreak = found;
            }
            else
            {
                // The weights are smooth there on a short scale, as in a narrow pulse, so short pieces will fit.
                // The piece is at least halved, since one that ends just short of the stop is stretched back to it.
                double smooth = Math.Max(found.From - covered, (found.To - found.From) / 2);
                wanted = Math.Min(smooth, length / 2);
            }
        }

        EndedAtBreak = firstBreak is not null && pieces.Count < MostPieces;
        RanOutOfPieces = !EndedAtBreak && covered < size;
        if (EndedAtBreak)
        {
            // The piece that holds the break is so short that its misfit does not matter.
            double length = firstBreak!.Value.To - covered;
            Fit(time + covered, length);
            pieces.Add(Keep(covered, length));
        }

        return [.. pieces];
    }

    /// <summary>Fits all the weights, and returns the largest error over the error allowed.</summary>
    private double Fit(double start, double size)
    {
        double worst = 0;
        foreach (WeightFit fit in _fits)
        {
            worst = Math.Max(worst, fit.Fit(start, size, IgnoresNoise));
        }

        return worst;
    }

    /// <summary>Whether the weights are smooth on a longer piece before or after a rough interval of a step.</summary>
    private bool IsCorner(double time, Discontinuity rough, double size)
    {
        double length = SmoothBesideCorner * (rough.To - rough.From);
        bool isSmoothBefore = rough.From >= length && Fit(time + rough.From - length, length) <= 1;
        return isSmoothBefore || Fit(time + rough.To, Math.Min(length, size - rough.To)) <= 1;
    }

    private LoadPiece Keep(double start, double size)
    {
        double[][] derivatives = new double[_fits.Length][];
        for (int i = 0; i < _fits.Length; i++)
        {
            derivatives[i] = _fits[i].Keep(size);
            Jitter = Math.Max(Jitter, _fits[i].Jitter);
        }

        return new LoadPiece(start, size, derivatives);
    }

    /// <summary>Roughness as the misfit of the polynomials, which shows corners as well as jumps.</summary>
    /// <param name="fitter">The fitter.</param>
    /// <param name="time">The start of the step, from which the intervals count.</param>
    /// <param name="whole">The length of the piece that has failed.</param>
    private readonly struct Misfit(WeightFitter fitter, double time, double whole) : IRoughness
    {
        public double Allowed => 1;

        public (double Early, double Late) OfHalves(double from, double middle, double to)
        {
            double early = fitter.Fit(time + from, middle - from);
            double late = fitter.Fit(time + middle, to - middle);
            if (to - from == whole && Math.Max(early, late) < MisfitContrast * Math.Min(early, late))
            {
                // The piece is too long or noisy throughout, which is no sign of a break.
                return (0, 0);
            }

            // The first break ends the step, so a rough early half is followed unless the late one stands out.
            return (early > Allowed ? MisfitContrast * early : early, late);
        }
    }
}
