namespace AdaptiveTimeStepping;

/// <summary>
/// Evaluates several formulas at many sites. It takes a block of sites through one vector operation after another, so
/// the intermediate values stay in the cache, and what the formulas share is computed once. One thread uses it.
/// </summary>
internal sealed class Tape
{
    /// <summary>The most sites in a block.</summary>
    public const int BlockSize = 256;

    private readonly Dictionary<Formula, int> _registerOf = [];
    private readonly List<double[]> _registers = [];
    private readonly List<Instruction> _instructions = [];
    private readonly List<Formula> _inputs = [];
    private readonly int[] _outputs;
    private readonly int _blockSize;

    /// <param name="outputs">The formulas.</param>
    /// <param name="sites">How many sites there are in all.</param>
    public Tape(IEnumerable<Formula> outputs, int sites)
    {
        _blockSize = Math.Min(sites, BlockSize);
        _outputs = [.. outputs.Select(Record)];
        Inputs = [.. _inputs.Select(leaf => (leaf, _registers[_registerOf[leaf]]))];
    }

    /// <summary>The data and the variables, each with the room into which the caller writes its block.</summary>
    public (Formula Leaf, double[] Block)[] Inputs { get; }

    /// <summary>Evaluates the formulas at the first sites of the inputs.</summary>
    public void Run(int count)
    {
        foreach ((Operation operation, ArraySegment<double>[] arguments, double[] result) in _instructions)
        {
            if (arguments[0].Count != count)
            {
                Resize(arguments, count);
            }

            operation.Apply(arguments, result.AsSpan(0, count));
        }
    }

    /// <summary>The values of a formula in the last run.</summary>
    public ReadOnlySpan<double> Output(int index, int count) => _registers[_outputs[index]].AsSpan(0, count);

    private static void Resize(ArraySegment<double>[] arguments, int count)
    {
        for (int i = 0; i < arguments.Length; i++)
        {
            arguments[i] = new ArraySegment<double>(arguments[i].Array!, 0, count);
        }
    }

    /// <summary>The register that holds a formula, after the instructions that compute it.</summary>
    private int Record(Formula formula)
    {
        if (_registerOf.TryGetValue(formula, out int known))
        {
            return known;
        }

        double[] register = new double[_blockSize];
        switch (formula)
        {
            case Number number:
                Array.Fill(register, number.Value);
                break;
            case Call call:
                int[] places = Array.ConvertAll(call.Arguments, Record);
                ArraySegment<double>[] arguments = [.. places.Select(place => _registers[place])];
                _instructions.Add(new Instruction(call.Operation, arguments, register));
                break;
            default:
                _inputs.Add(formula);
                break;
        }

        _registerOf[formula] = _registers.Count;
        _registers.Add(register);
        return _registers.Count - 1;
    }

    private readonly record struct Instruction(Operation Operation, ArraySegment<double>[] Arguments, double[] Result);
}
