using System.Runtime.ExceptionServices;
using System.Runtime.InteropServices;

namespace AdaptiveTimeStepping;

/// <summary>Drives the default scheme. A projection says how far it reaches within the budget; BDF is driven by its usual rules.</summary>
internal sealed class GlobalErrorController : StepController
{
    public override ControllerRun Start(ProblemRun problem, Scheme scheme, SchemeRun attempts) =>
        new Run(problem, (AutomaticRun)attempts);

    private sealed class Run(ProblemRun problem, AutomaticRun attempts) : ControllerRun
    {
        private const double SurprisingError = 10;

        private Vigilance? _vigilance;
        private ControllerRun? _stepping;
        private FaultAhead? _fault;
        private double _failsBy;

        public override void Restart(ReadOnlySpan<double> state)
        {
            if (attempts.Current is BudgetedBdfRun)
            {
                _vigilance ??= problem.Problem.IsConstant ? null : new(problem, attempts.Span);
                _stepping ??= new BdfController { IsEager = true }.Start(problem, new Bdf(), attempts.Current);
                _stepping.Restart(state);
            }
        }

        public override StepProposal Propose(double time, double remaining, ReadOnlySpan<double> state)
        {
            if (attempts.Current is ProjectionRun projection)
            {
                if (Reach(projection, time, Math.Min(remaining, problem.LargestStep), state) is > 0 and var size)
                {
                    return new(size, projection.Dimension);
                }

                attempts.HandOver(time, state);
                Restart(state);
            }

            StepProposal proposal = _stepping!.Propose(time, remaining, state);
            double limited = _vigilance?.Limit(problem.Origin + time, proposal.Size) ?? proposal.Size;

            // Two equal steps to a stop leave no sliver.
            return proposal with
            {
                Size =
                    limited < proposal.Size && remaining > limited && remaining < 1.5 * limited
                        ? remaining / 2
                        : limited,
            };
        }

        public override bool Judge(in TimeStep step, ReadOnlySpan<double> state, ReadOnlySpan<double> next)
        {
            _vigilance?.Watch(state, next);
            if (_stepping is not null && step.Start > 0 && attempts.Current.EstimateError() > SurprisingError)
            {
                _vigilance?.Surprise(problem.Origin + step.End, step.Size);
            }

            return _stepping?.Judge(step, state, next) ?? true;
        }

        /// <summary>A projection reads the data far ahead. If that fails, the run first goes as near to the fault as it can.</summary>
        private double Reach(ProjectionRun projection, double time, double limit, ReadOnlySpan<double> state)
        {
            while (true)
            {
                if (_fault is not null && _failsBy - time < 1e-4 * problem.Duration)
                {
                    // A process whose own data are sound learns here that another has failed.
                    _fault.Cause?.Throw();
                    problem.Problem.InnerProduct.Agree();
                }

                limit = _fault is null ? limit : Math.Min(limit, (_failsBy - time) / 2);
                try
                {
                    return projection.Reach(time, limit, state);
                }
                catch (FaultAhead fault)
                {
                    (_fault, _failsBy) = (fault, time + limit);
                }
                catch (Exception exception)
                    when (exception is not (OperationCanceledException or OutOfMemoryException or ExternalException)
                        && !problem.Problem.InnerProduct.IsDistributed
                    )
                {
                    // Grading the step reads ahead too, but among sums, where other processes could not follow a retreat.
                    (_fault, _failsBy) = (new FaultAhead(ExceptionDispatchInfo.Capture(exception)), time + limit);
                }
            }
        }
    }
}
