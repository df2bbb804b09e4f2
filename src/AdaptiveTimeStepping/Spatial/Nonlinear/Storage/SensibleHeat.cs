namespace AdaptiveTimeStepping;

/// <summary>
/// H = ∫ c du per unit volume at some sites, for a <see cref="SeparatedCapacity"/>. One thread uses it.
/// </summary>
internal sealed class SensibleHeat
{
    // A capacity counts as vanishing at u = 0 if it is there below this share of its size at the first value.
    private const double NearlyVanishing = 0.01;

    private readonly Product[] _products;
    private readonly Tape _tape;

    /// <param name="capacity">c.</param>
    /// <param name="sites">The control volumes.</param>
    /// <param name="origin">The value at which H is zero.</param>
    /// <exception cref="ArgumentException">The capacity has no enthalpy.</exception>
    public SensibleHeat(Coefficient capacity, ISites sites, double origin)
    {
        (Formula OfPosition, Formula OfSolution)[] products = SeparatedCapacity.Of(capacity) ?? throw NoEnthalpy();
        _tape = new Tape(products.Select(product => product.OfSolution), sites.Count);
        _products = Array.ConvertAll(products, product => new Product(
            Sample(product.OfPosition, sites),
            Integrate(product.OfSolution, origin)
        ));
    }

    /// <summary>
    /// The integral starts at a value that the solution has, since c need not be defined anywhere else. But if c
    /// vanishes at zero, as in a soil that saturates, only an integral from there keeps its digits nearby.
    /// </summary>
    public static SensibleHeat ForRun(Coefficient capacity, ISites sites, double[] values)
    {
        bool hasLambda = capacity.AsFormula().Parts.Any(part => part is Call { Operation: Lambda or UnaryLambda });
        bool mayReadZero = !hasLambda || values.Min() <= 0;
        bool vanishesAtZero = mayReadZero && SizeAt(0) < NearlyVanishing * SizeAt(values[0]);
        return new SensibleHeat(capacity, sites, origin: vanishesAtZero ? 0 : values[0]);

        double SizeAt(double value) =>
            SeparatedCapacity
                .Of(capacity)!
                .Sum(product => Math.Abs(product.OfSolution.ValueAt(default, 0, _ => value)));
    }

    public void WriteEnthalpies(ReadOnlySpan<double> values, Span<double> result)
    {
        result.Clear();
        foreach ((double[] factors, Antiderivative integral) in _products)
        {
            for (int i = 0; i < values.Length; i++)
            {
                result[i] += factors[i] == 0 ? 0 : factors[i] * integral.At(values[i]);
            }
        }
    }

    public void WriteCapacities(ReadOnlySpan<double> values, Span<double> result)
    {
        result.Clear();
        for (int offset = 0; offset < values.Length; offset += Tape.BlockSize)
        {
            int count = Math.Min(Tape.BlockSize, values.Length - offset);
            foreach ((_, double[] block) in _tape.Inputs)
            {
                values.Slice(offset, count).CopyTo(block);
            }

            _tape.Run(count);
            Span<double> sums = result.Slice(offset, count);
            for (int j = 0; j < _products.Length; j++)
            {
                AddWhereUsed(_tape.Output(j, count), _products[j].Factors.AsSpan(offset, count), sums);
            }
        }
    }

    /// <summary>
    /// The law of one material need not be defined at the values of another, where its factor is zero.
    /// </summary>
    private static void AddWhereUsed(ReadOnlySpan<double> laws, ReadOnlySpan<double> factors, Span<double> sums)
    {
        if (VectorMath.IndexOfNonFinite(laws) < 0)
        {
            VectorMath.AddProduct(1, laws, factors, sums);
            return;
        }

        for (int i = 0; i < sums.Length; i++)
        {
            sums[i] += factors[i] == 0 ? 0 : factors[i] * laws[i];
        }
    }

    private static double[] Sample(Formula ofPosition, ISites sites)
    {
        double[] factors = new double[sites.Count];
        sites.SampleWhole(Coefficient.FromFormula(ofPosition), 0, factors);
        new DataRule(nameof(IEquation.Capacity)).Check(factors, sites, null);
        return factors;
    }

    private static Antiderivative Integrate(Formula ofSolution, double origin)
    {
        if (ofSolution is Number number)
        {
            return Antiderivative.OfConstant(number.Value, origin);
        }

        double argument = 0;
        Func<Variable, double> solution = _ => argument;

        // The integral from a pole at zero, as that of a + bT − c/T², would swamp every change.
        origin = origin == 0 && !double.IsFinite(ValueAt(0)) ? 1 : origin;
        return new Antiderivative(Extended, [.. ofSolution.Parts.SelectMany(LandmarksOf).Distinct()], origin);

        // A law that ends at zero keeps its value below, where the error of a step may go.
        double Extended(double value) =>
            ValueAt(value) is var found && double.IsNaN(found) && value < 0 ? ValueAt(0) : found;

        double ValueAt(double value)
        {
            argument = value;
            return ofSolution.ValueAt(default, 0, solution);
        }
    }

    /// <summary>
    /// The values of u at which a part of a formula may have a corner or a peak, however narrow: the rows of a table,
    /// and the zeros of straight lines such as u − 20.
    /// </summary>
    private static IEnumerable<double> LandmarksOf(Formula part) =>
        part switch
        {
            Call { Operation: PropertyTable table } call => table.Points.SelectMany(row =>
                ZeroOf(call.Arguments[0] - row)
            ),
            Call call when call.Operation == Operations.Min || call.Operation == Operations.Max => ZeroOf(
                call.Arguments[0] - call.Arguments[1]
            ),
            _ => ZeroOf(part),
        };

    private static double[] ZeroOf(Formula line) => line.AsStraightLine() is (_, var zero) ? [zero] : [];

    private static ArgumentException NoEnthalpy(string name = nameof(IEquation.Capacity)) =>
        new(
            $"With a PhaseChange, {name} must be a sum of products of a function of position and one of Solution.",
            name
        );

    private sealed record Product(double[] Factors, Antiderivative Integral);
}
