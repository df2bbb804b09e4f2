namespace AdaptiveTimeStepping;

/// <summary>
/// An expression in the solution, which can be differentiated exactly. Its leaves are <see cref="Number"/>,
/// <see cref="Datum"/> and <see cref="Variable"/>, and its branches <see cref="Call"/>. Equal expressions compare
/// equal, so a <see cref="Tape"/> computes each once.
/// </summary>
internal abstract record Formula
{
    public bool IsZero => this is Number { Value: 0 };

    /// <summary>Itself and all the expressions within it.</summary>
    public virtual IEnumerable<Formula> Parts => [this];

    public IEnumerable<Variable> Variables => Parts.OfType<Variable>().Distinct();

    /// <summary>The functions of position and time within it.</summary>
    public IEnumerable<Coefficient> Data => Parts.OfType<Datum>().Select(datum => datum.Coefficient).Distinct();

    /// <summary>
    /// Whether its mean over a control volume is its value for the means of its data. If not, and the data jump at a
    /// node, each side must be evaluated by itself.
    /// </summary>
    public virtual bool CommutesWithMeans => true;

    public bool DependsOnPosition => Data.Any(data => !data.IsUniform);

    public static implicit operator Formula(double value) => new Number(value);

    public static Formula operator +(Formula left, Formula right)
    {
        if (left.IsZero || right.IsZero)
        {
            return left.IsZero ? right : left;
        }

        return Operations.Add.Of(left, right);
    }

    public static Formula operator -(Formula left, Formula right)
    {
        if (left.IsZero || right.IsZero)
        {
            return left.IsZero ? -right : left;
        }

        return Operations.Subtract.Of(left, right);
    }

    public static Formula operator -(Formula value) => -1 * value;

    // A number goes first, and joins one that already stands there.
    public static Formula operator *(Formula left, Formula right) =>
        (left, right) switch
        {
            (Number a, Number b) => a.Value * b.Value,
            (_, Number) => right * left,
            (Number { Value: 0 }, _) => 0,
            (Number { Value: 1 }, _) => right,
            (Number a, Call { Arguments: [Number b, var rest] } call) when call.Operation == Operations.Multiply =>
                a.Value * b.Value * rest,
            _ => Operations.Multiply.Of(left, right),
        };

    public static Formula operator /(Formula left, Formula right)
    {
        if (right is Number divisor)
        {
            return 1 / divisor.Value * left;
        }

        return left.IsZero ? left : Operations.Divide.Of(left, right);
    }

    public virtual Formula Derivative(Variable variable) => this == variable ? 1 : 0;

    /// <summary>If it is a · variable + b for two numbers, the variable and its value where that is zero.</summary>
    public (Variable Variable, double Zero)? AsStraightLine()
    {
        if (
            Variables.ToArray() is not [var only]
            || Data.Any()
            || Derivative(only) is not Number { Value: not 0 and var slope }
        )
        {
            return null;
        }

        return (only, -ValueAt(default, 0, _ => 0) / slope);
    }

    /// <summary>The same with each leaf replaced.</summary>
    public virtual Formula Map(Func<Formula, Formula> replaceLeaf) => replaceLeaf(this);

    /// <summary>The same in the equation of a field, which is what the solution then means.</summary>
    public Formula InField(int field) =>
        Map(leaf => leaf is Variable { Field: Variable.OwnField } own ? own with { Field = field } : leaf);

    /// <summary>The value at one place. Many places are the work of a <see cref="Tape"/>.</summary>
    public abstract double ValueAt(Point point, double t, Func<Variable, double> solution);
}

/// <summary>A constant.</summary>
internal sealed record Number(double Value) : Formula
{
    public override double ValueAt(Point point, double t, Func<Variable, double> solution) => Value;
}

/// <summary>A function of position and time that does not depend on the solution.</summary>
internal sealed record Datum(Coefficient Coefficient) : Formula
{
    public override double ValueAt(Point point, double t, Func<Variable, double> solution) =>
        Coefficient.ValueAt(point, t);
}

/// <summary>The value of a field, or its gradient along the link or the line on which it is read.</summary>
/// <param name="Field">The field.</param>
/// <param name="IsGradient">Whether it is the gradient.</param>
/// <param name="Shift">
/// For <see cref="Differences"/>: −1 or 1 to read the link or the side before or after a site.
/// </param>
internal sealed record Variable(int Field, bool IsGradient = false, int Shift = 0) : Formula
{
    /// <summary>Stands for the field in whose equation the formula is used.</summary>
    public const int OwnField = -1;

    /// <summary>The shift to the link before a site, or to the first side of a contact.</summary>
    public const int Before = -1;

    /// <summary>The shift to the link after a site, or to the second side of a contact.</summary>
    public const int After = 1;

    public override double ValueAt(Point point, double t, Func<Variable, double> solution) => solution(this);
}
