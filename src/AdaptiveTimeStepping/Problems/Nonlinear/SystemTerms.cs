using static System.FormattableString;

namespace AdaptiveTimeStepping;

/// <summary>The right side of a user's own system, as the nonlinear terms of a problem with no A and no f.</summary>
/// <param name="function">Writes F(t, u).</param>
/// <param name="jacobian">Gives ∂F/∂u; null if it is to be found by differences.</param>
/// <param name="sparsity">Its pattern, in that case.</param>
internal sealed class SystemTerms(
    Action<double, ReadOnlySpan<double>, Span<double>> function,
    Func<double, ReadOnlySpan<double>, LinearOperator>? jacobian,
    ColumnGroups? sparsity
) : INonlinearTerms
{
    public IEnumerable<Func<double, double>> Weights => [];

    public bool HasGeneralPart => true;

    public INonlinearTermsRun Start(ErrorNorm norm) => new Run(function, jacobian, sparsity, norm);

    private sealed class Run(
        Action<double, ReadOnlySpan<double>, Span<double>> function,
        Func<double, ReadOnlySpan<double>, LinearOperator>? jacobian,
        ColumnGroups? sparsity,
        ErrorNorm norm
    ) : INonlinearTermsRun
    {
        private const string FunctionName = "function";
        private const string JacobianName = "Jacobian";

        private DifferenceJacobian Differences => field ??= new DifferenceJacobian(sparsity!, Evaluate, norm);

        public void AddGain(double time, ReadOnlySpan<double> values, Span<double> result)
        {
            using var gains = new Borrowed(result.Length);
            Evaluate(time, values, gains.Span);
            int bad = VectorMath.IndexOfNonFinite(gains.Span);
            if (bad >= 0)
            {
                string message =
                    Invariant($"Entry {bad} of F is {gains.Span[bad]} at t = {Segment.Shown(time)}, ")
                    + Invariant($"where u[{bad}] is {values[bad]}.");
                throw StepFailureException.OutsideDomain(message, FunctionName);
            }

            VectorMath.AddScaled(1, gains.Span, result);
        }

        public LinearOperator Jacobian(double time, ReadOnlySpan<double> values)
        {
            LinearOperator? matrix = jacobian is null ? Differences.At(time, values) : Given(time, values);
            if (matrix?.Size != values.Length)
            {
                string fault = Invariant(
                    $"must have size {values.Length}, but has size {matrix?.Size ?? 0} at t = {Segment.Shown(time)}"
                );
                throw new StepFailureException(FailureCause.InvalidData, $"{JacobianName} {fault}.")
                {
                    ParameterName = JacobianName,
                };
            }

            return matrix;
        }

        public string Place(int unknown) => Invariant($"unknown {unknown}");

        // A matrix refuses entries that are not finite, which an iterate outside the domain of F would give it.
        private LinearOperator? Given(double time, ReadOnlySpan<double> values)
        {
            try
            {
                return jacobian!(time, values);
            }
            catch (ArgumentException)
            {
                using var unused = new Borrowed(values.Length);
                AddGain(time, values, unused.Span);
                throw;
            }
        }

        private void Evaluate(double time, ReadOnlySpan<double> values, Span<double> result)
        {
            result.Clear();
            function(time, values, result);
        }
    }
}
