using System.Runtime.InteropServices;

namespace AdaptiveTimeStepping;

/// <summary>
/// The Galerkin projection of Σ mᵢ(t)Mᵢ w′ + Σ aᵢ(t)Aᵢ (base + w) = Σ gᵢ(t)bᵢ on a growing basis. Every term is also
/// tested against a few smoothed random vectors, the probes, which gives a sketch of the residual at any time without a
/// pass over whole vectors.
/// </summary>
internal sealed class ReducedSystem
{
    /// <summary>The cost of an integration grows with the cube of the number of vectors.</summary>
    public const int MostVectors = 56;

    /// <summary>Each probe costs a solve, and lets the sketch tell one more residual from the others.</summary>
    public const int Probes = 6;

    // A probe is random anyway, so a rough solve will do.
    private const double ProbeAccuracy = 1e-3;

    // A linear congruential generator with Knuth's constants and a fixed seed, so that every run has the same probes.
    private const ulong Seed = 0x9E3779B97F4A7C15;
    private const ulong Multiplier = 6364136223846793005;
    private const ulong Increment = 1442695040888963407;

    private readonly ProblemRun _problem;
    private readonly Projection _projection;
    private readonly double[] _scratch;
    private readonly Term[] _terms;
    private readonly (SourceTerm Term, double[] Tested)[] _loads;
    private readonly double[] _loadWeights;

    // The probes, then the vectors of the basis.
    private readonly List<double[]> _tests = [];

    public ReducedSystem(ProblemRun problem, Projection projection, double[] scratch)
    {
        _problem = problem;
        _projection = projection;
        _scratch = scratch;
        LinearProblem data = problem.Problem;
        _terms =
        [
            .. data.Mass.Terms.Select(term => new Term(term, isMass: true)),
            .. data.Stiffness.Terms.Select(term => new Term(term, isMass: false)),
        ];
        _loads = [.. data.Source.Terms.Select(term => (term, new double[Probes + MostVectors]))];
        _loadWeights = new double[_loads.Length];
    }

    public int Size { get; private set; }

    /// <summary>The time scale for which the probes are smoothed; 0 before there are any.</summary>
    public double ProbeScale { get; private set; }

    /// <summary>Smooths random signs by (M/γ + A)⁻¹, so that they measure a residual by the error it causes.</summary>
    public void MakeProbes(double time, double gamma)
    {
        _tests.Clear();
        Size = 0;
        ProbeScale = 0;
        var goal = new LinearSolveGoal { RelativeError = ProbeAccuracy };
        ulong bits = Seed;
        for (int k = 0; k < Probes; k++)
        {
            for (int i = 0; i < _scratch.Length; i++)
            {
                bits = (bits * Multiplier) + Increment;

                // ±½, by the top bit.
                _scratch[i] = ((long)bits >> 63) + 0.5;
            }

            _tests.Add(GC.AllocateUninitializedArray<double>(_scratch.Length));
            _problem.Solve(time, 1 / gamma, _scratch, goal, _tests[k]);
        }

        ProbeScale = gamma;
    }

    /// <summary>Starts from the projection's new base, with no vectors.</summary>
    public void Reset()
    {
        _tests.RemoveRange(Probes, Size);
        Size = 0;
        foreach (Term term in _terms)
        {
            term.Images.Clear();
            if (!term.IsMass)
            {
                term.BaseImage ??= new double[_scratch.Length];
                term.Source.Matrix.Apply(_projection.Base, term.BaseImage);
            }
        }

        TestLoads(0, Probes);
    }

    /// <summary>Takes in the newest vector of the basis.</summary>
    public void Extend()
    {
        double[] vector = _projection.Basis.Vectors[Size];
        _tests.Add(vector);
        foreach (Term term in _terms)
        {
            ExtendTerm(term, vector);
        }

        TestLoads(Probes + Size, 1);
        Size++;
    }

    /// <summary>Reads the weights at a time, for <see cref="Row"/>.</summary>
    public void SetTime(double time)
    {
        time = _problem.Segment.DataTime(time);
        foreach (Term term in _terms)
        {
            term.Weight = term.Source.WeightAt(time);
        }

        for (int i = 0; i < _loads.Length; i++)
        {
            _loadWeights[i] = _loads[i].Term.WeightAt(time);
        }
    }

    /// <summary>Writes a row of the mass and the stiffness, and returns that of the load. Probes come first.</summary>
    public double Row(int index, Span<double> mass, Span<double> stiffness)
    {
        double load = 0;
        mass.Clear();
        stiffness.Clear();
        foreach (Term term in _terms)
        {
            Span<double> row = term.IsMass ? mass : stiffness;
            VectorMath.Combine(1, row, term.Weight, term.Rows[index], row);
            load -= term.Weight * term.BaseTested[index];
        }

        for (int i = 0; i < _loads.Length; i++)
        {
            load += _loadWeights[i] * _loads[i].Tested[index];
        }

        return load;
    }

    /// <summary>Gives a projected matrix the column and the row of a new vector.</summary>
    private void ExtendTerm(Term term, double[] vector)
    {
        bool isSymmetric = term.Source.Matrix.IsSymmetric;
        double[] image = isSymmetric ? _scratch : GC.AllocateUninitializedArray<double>(vector.Length);
        term.Source.Matrix.Apply(vector, image);

        // The column and the row lie together, so that one sum over the processes serves both.
        Span<double> products = stackalloc double[_tests.Count + term.Images.Count];
        Span<double> column = products[.._tests.Count];
        Span<double> row = products[_tests.Count..];
        VectorMath.LocalDots(image, CollectionsMarshal.AsSpan(_tests), column);
        VectorMath.LocalDots(vector, CollectionsMarshal.AsSpan(term.Images), row);
        _problem.Problem.InnerProduct.Sum(products);
        for (int i = 0; i < column.Length; i++)
        {
            term.Rows[i][Size] = column[i];
        }

        if (isSymmetric)
        {
            column.Slice(Probes, Size).CopyTo(term.Rows[Probes + Size]);
        }
        else
        {
            row.CopyTo(term.Rows[Probes + Size]);
            term.Images.Add(image);
        }
    }

    private void TestLoads(int first, int count)
    {
        InnerProduct innerProduct = _problem.Problem.InnerProduct;
        for (int i = first; i < first + count; i++)
        {
            foreach (Term term in _terms)
            {
                term.BaseTested[i] = term.IsMass ? 0 : innerProduct.EuclideanDot(term.BaseImage, _tests[i]);
            }

            foreach ((SourceTerm term, double[] tested) in _loads)
            {
                tested[i] = innerProduct.EuclideanDot(term.Entries, _tests[i].AsSpan(term.Offset));
            }
        }
    }

    private sealed class Term(OperatorTerm source, bool isMass)
    {
        public OperatorTerm Source => source;

        public bool IsMass => isMass;

        public double[][] Rows { get; } = VectorMath.Allocate(Probes + MostVectors, MostVectors);

        /// <summary>The matrix times each vector, kept only if it is not symmetric.</summary>
        public List<double[]> Images { get; } = [];

        public double[]? BaseImage { get; set; }

        public double[] BaseTested { get; } = new double[Probes + MostVectors];

        public double Weight { get; set; }
    }
}
