namespace AdaptiveTimeStepping;

/// <summary>
/// Bornemann's control of <see cref="Laguerre"/>. Each correction estimates the local error of the order before it, and
/// the last must meet the tolerances. The next step and order are those with the least work per unit of time.
/// </summary>
public sealed class LaguerreController : StepController
{
    /// <inheritdoc/>
    public override Scheme UsualScheme => new Laguerre();

    /// <inheritdoc/>
    public override Scheme Pair(Scheme scheme) =>
        CanDrive(Require.NotNull(scheme))
            ? scheme
            : throw Refuse(scheme, "it computes no Laguerre corrections", "Laguerre of order 2 or more");

    /// <inheritdoc/>
    public override ControllerRun Start(ProblemRun problem, Scheme scheme, SchemeRun attempts) =>
        new Run(
            Require.NotNull(problem),
            Pair(scheme).Order,
            attempts as LaguerreRun
                ?? throw new ArgumentException("attempts must be a run of Laguerre.", nameof(attempts))
        );

    internal static bool CanDrive(Scheme scheme) => scheme is Laguerre { Order: > 1 };

    // A step's order is that of the state kept, one above the order whose error is tested.
    private sealed class Run(ProblemRun problem, int maxOrder, LaguerreRun attempts) : ControllerRun
    {
        // The share ϱ of the tolerance that steps aim for.
        private const double Target = 0.25;

        // A smaller gain is not worth a new factorisation.
        private const double HeldBelow = 1.2;

        private readonly FirstStep _first = new(problem);
        private readonly int _maxOrder = attempts.UsableOrder(maxOrder);
        private (double Size, int Order, double Error) _last;
        private double _size;
        private int _order;
        private int _rejections;
        private bool _isCutShort;

        public override void Restart(ReadOnlySpan<double> state) =>
            (_size, _order, _rejections, _last) = (_first.Size(state), 2, 0, default);

        public override StepProposal Propose(double time, double remaining, ReadOnlySpan<double> state)
        {
            _isCutShort = remaining < _size / 2;
            return new(_size, _order);
        }

        public override bool Judge(in TimeStep step, ReadOnlySpan<double> state, ReadOnlySpan<double> next)
        {
            Span<double> errors = stackalloc double[step.Order - 1];
            attempts.EstimateErrors(errors);
            (int best, double factor) = LeastWorkRule.Choose(errors, Target);
            if (!(errors[^1] <= 1))
            {
                // Repeated failures point to rough or noisy data, which a high order only amplifies.
                _order = ++_rejections == 1 ? best + 1 : Math.Max(2, Math.Min(best + 1, step.Order - 1));
                _size = step.Size * Math.Min(factor, _rejections == 1 ? 0.9 : 0.5);
                return false;
            }

            // A step that was cut far short for a stop says little about the one proposed.
            if (!_isCutShort || factor < 1)
            {
                // The error of a higher order is not known until it is tried, so it is tried whenever the highest known
                // wins.
                bool shouldRaise = best == errors.Length && factor < LeastWorkRule.MostFactor && _rejections == 0;
                _order = Math.Min(shouldRaise ? best + 2 : best + 1, _maxOrder);

                // An error that does not fall with the step is noise, which a lower order amplifies less.
                if (factor < 1 && step.Order == _last.Order && step.Size < _last.Size && errors[^1] >= _last.Error)
                {
                    _order = Math.Max(2, Math.Min(_order, step.Order - 1));
                }

                _size = step.Size * (factor > 0.95 && (factor < HeldBelow || _rejections > 0) ? 1 : factor);
            }

            (_rejections, _last) = (0, (step.Size, step.Order, errors[^1]));
            return true;
        }
    }
}
