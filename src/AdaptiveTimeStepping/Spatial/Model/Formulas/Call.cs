namespace AdaptiveTimeStepping;

/// <summary>An operation applied to formulas.</summary>
internal sealed record Call(Operation Operation, Formula[] Arguments) : Formula
{
    private readonly int _hash = Arguments.Aggregate(Operation.GetHashCode(), HashCode.Combine);

    public override IEnumerable<Formula> Parts => Arguments.SelectMany(argument => argument.Parts).Prepend(this);

    public bool IsProduct => Operation == Operations.Multiply || Operation == Operations.Mask;

    public override bool CommutesWithMeans
    {
        get
        {
            bool[] varies = Array.ConvertAll(Arguments, argument => argument.DependsOnPosition);
            bool isSum = Operation == Operations.Add || Operation == Operations.Subtract;
            bool isProduct = IsProduct && varies is not [true, true];
            bool isQuotient = Operation == Operations.Divide && !varies[1];
            bool isLinearInData = isSum || isProduct || isQuotient || !varies.Contains(true);
            return isLinearInData && Array.TrueForAll(Arguments, argument => argument.CommutesWithMeans);
        }
    }

    // The chain rule.
    public override Formula Derivative(Variable variable)
    {
        Formula sum = 0;
        for (int i = 0; i < Arguments.Length; i++)
        {
            Formula inner = Arguments[i].Derivative(variable);
            if (!inner.IsZero)
            {
                sum += Operation.Chain(this, i, inner);
            }
        }

        return sum;
    }

    public override Formula Map(Func<Formula, Formula> replaceLeaf) =>
        Operation.Of(Array.ConvertAll(Arguments, argument => argument.Map(replaceLeaf)));

    public override double ValueAt(Point point, double t, Func<Variable, double> solution)
    {
        Span<double> values = stackalloc double[Arguments.Length];
        for (int i = 0; i < values.Length; i++)
        {
            values[i] = Arguments[i].ValueAt(point, t, solution);
        }

        return Operation.Apply(values);
    }

    public bool Equals(Call? other) =>
        other is not null
        && _hash == other._hash
        && Operation == other.Operation
        && Arguments.SequenceEqual(other.Arguments);

    public override int GetHashCode() => _hash;
}
