namespace AdaptiveTimeStepping;

/// <summary>
/// Step and order from the scheme's own error estimates, by the rules of the COMSOL article "Automatic Time Step and
/// Order Selection in Time-Dependent Problems" and of SUNDIALS IDA, which it describes. The step doubles, stays or
/// shrinks, so factorisations last.
/// </summary>
public sealed class BdfController : StepController
{
    /// <summary>Whether to take the first step from u″, which starts some doublings above the published rule.</summary>
    internal bool IsEager { get; init; }

    /// <inheritdoc/>
    public override Scheme UsualScheme => new Bdf();

    /// <inheritdoc/>
    public override Scheme Pair(Scheme scheme) =>
        Require.NotNull(scheme).HasErrorEstimate ? scheme : throw Refuse(scheme, "it has no error estimate", "Bdf");

    /// <inheritdoc/>
    public override ControllerRun Start(ProblemRun problem, Scheme scheme, SchemeRun attempts) =>
        new Run(Require.NotNull(problem), Require.NotNull(scheme), attempts, IsEager);

    private sealed class Run(ProblemRun problem, Scheme scheme, SchemeRun attempts, bool isEager) : ControllerRun
    {
        private const int MostRejections = 10;
        private const double FarOff = 100;

        private readonly FirstStep _first = new(problem);
        private TimeStep _last;
        private double _size;
        private int _order;
        private int _equalSteps;
        private int _rejections;
        private bool _isStartingUp;

        public override void Restart(ReadOnlySpan<double> state) =>
            (_last, _size, _order, _equalSteps, _rejections, _isStartingUp) = (
                default,
                isEager ? _first.SizeByCurvature(state) : _first.Size(state),
                scheme.MinOrder,
                0,
                0,
                true
            );

        // Two equal steps to a stop leave no sliver, from which the step could only double its way back.
        public override StepProposal Propose(double time, double remaining, ReadOnlySpan<double> state) =>
            new(remaining > 1.000001 * _size && remaining < 1.5 * _size ? remaining / 2 : _size, _order);

        public override bool Judge(in TimeStep step, ReadOnlySpan<double> state, ReadOnlySpan<double> next)
        {
            int order = step.Order;
            double error = attempts.EstimateError();
            bool shouldLower =
                order > scheme.MinOrder
                && (
                    order == 2
                        ? Derivative(1) <= Derivative(2) / 2
                        : Math.Max(Derivative(order - 1), Derivative(order - 2)) <= Derivative(order)
                );
            if (_last.Size == 0 && error > FarOff)
            {
                // From rest the slope says nothing, so the first step can be decades too long. That is a new guess, and
                // not a rejection to count.
                _size = step.Size * Math.Max(0.5 / Math.Sqrt(error), 1e-4);
                return false;
            }

            if (!(error <= 1))
            {
                Reject(step.Size, shouldLower ? order - 1 : order);
                return false;
            }

            _equalSteps = step.Size == _last.Size && order == _last.Order ? _equalSteps + 1 : 1;
            _isStartingUp &= !shouldLower && order < scheme.Order;
            if (_isStartingUp)
            {
                // The second step repeats the first, so that order 2 starts from computed states alone.
                (_size, _order) = _last.Size == 0 ? (step.Size, order) : (2 * step.Size, order + 1);
            }
            else
            {
                _order =
                    shouldLower ? order - 1
                    : order < scheme.Order && _equalSteps >= order + 2 ? Reconsider(order)
                    : order;
                double ratio = Ratio(_order);
                _size =
                    step.Size
                    * (
                        ratio >= 2 ? 2
                        : ratio > 1 ? 1
                        : Math.Clamp(ratio, 0.5, 0.9)
                    );
            }

            (_last, _rejections) = (step, 0);
            return true;
        }

        /// <summary>T(q) = (q + 1) e(q), which estimates the scaled derivative of order q + 1.</summary>
        private double Derivative(int order) => (order + 1) * attempts.EstimateError(order);

        private double Ratio(int order)
        {
            double error = attempts.EstimateError(order);
            error = double.IsNaN(error) ? attempts.EstimateError() : error;
            return double.IsNaN(error) ? 0 : Math.Pow((2 * error) + 0.0001, -1.0 / (order + 1));
        }

        private int Reconsider(int order)
        {
            double current = Derivative(order),
                higher = Derivative(order + 1);
            return order == 1 ? (higher < current / 2 ? 2 : 1)
                : order > scheme.MinOrder && Derivative(order - 1) <= Math.Min(current, higher) ? order - 1
                : higher < current ? order + 1
                : order;
        }

        private void Reject(double size, int order)
        {
            _isStartingUp = false;
            if (++_rejections == MostRejections)
            {
                throw new StepFailureException(FailureCause.StepUnderflow, "The error test failed ten times in a row.");
            }

            _order = _rejections <= 2 ? order : scheme.MinOrder;
            _size = size * (_rejections == 1 ? Math.Clamp(0.9 * Ratio(order), 0.25, 0.9) : 0.25);
        }
    }
}
