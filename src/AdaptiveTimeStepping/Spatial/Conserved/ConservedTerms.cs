using System.Numerics.Tensors;

namespace AdaptiveTimeStepping;

/// <summary>Nonlinear terms in u, as functions of the states of a <see cref="ConservedProblem"/>.</summary>
internal sealed class ConservedTerms(INonlinearTerms ofValues, ConservedProblem problem, int size) : INonlinearTerms
{
    public IEnumerable<Func<double, double>> Weights => ofValues.Weights;

    public bool HasGeneralPart => true;

    public INonlinearTermsRun Start(ErrorNorm norm) => new Run(ofValues.Start(norm), problem, size);

    // What the interface calls values are here the states.
    private sealed class Run(INonlinearTermsRun inner, ConservedProblem problem, int size) : INonlinearTermsRun, IBounds
    {
        private readonly double[] _factors = new double[size];
        private readonly double[] _values = new double[size];
        private readonly (double[] Lower, double[] Upper) _bounds = (new double[size], new double[size]);
        private readonly ColumnScaling _jacobian = new();

        public IStorageLaw? Storage => inner.Storage;

        public IBounds? Bounds => inner.Bounds is null ? null : this;

        public bool HasMetKink => inner.HasMetKink;

        public bool HasCapacities => inner.HasCapacities;

        public void AddGain(double time, ReadOnlySpan<double> values, Span<double> result) =>
            inner.AddGain(time, ValuesOf(time, values), result);

        public LinearOperator Jacobian(double time, ReadOnlySpan<double> values) =>
            _jacobian.Of(inner.Jacobian(time, ValuesOf(time, values)), _factors);

        public void WriteCapacities(double time, ReadOnlySpan<double> values, Span<double> result) =>
            inner.WriteCapacities(time, ValuesOf(time, values), result);

        public string Place(int unknown) => inner.Place(unknown);

        public (double[] Lower, double[] Upper) At(double time)
        {
            (double[] lower, double[] upper) = inner.Bounds!.At(time);
            TensorPrimitives.Divide<double>(lower, FactorsAt(time), _bounds.Lower);
            TensorPrimitives.Divide<double>(upper, _factors, _bounds.Upper);
            return _bounds;
        }

        private double[] ValuesOf(double time, ReadOnlySpan<double> states)
        {
            TensorPrimitives.Multiply(states, FactorsAt(time), _values);
            return _values;
        }

        private double[] FactorsAt(double time)
        {
            problem.WriteFactors(time, _factors);

            return _factors;
        }
    }
}
