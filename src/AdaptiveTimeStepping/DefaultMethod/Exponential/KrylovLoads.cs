using System.Numerics.Tensors;
using static AdaptiveTimeStepping.VectorMath;

namespace AdaptiveTimeStepping;

/// <summary>
/// The vectors that a Krylov space starts from. The first is f − Au at the base, with each weight held at a base value.
/// A term of the source gets a load of its own only once its weight leaves that value.
/// </summary>
internal sealed class KrylovLoads
{
    // A weight is zero below this share of its derivatives, and keeps its value within this share of it.
    private const double ZeroWeight = 1e-14;
    private const double SameWeight = 8 * Epsilon;

    // The rounding of Au is harmless below this share of the least error that matters, or this many roundings of u.
    private const double HarmlessShare = 0.01;
    private const double HarmlessRoundings = 1e3;

    private readonly ProblemRun _problem;
    private readonly Projection _projection;
    private readonly KrylovSpace _space;
    private readonly double[] _scratch;
    private readonly SourceTerm[] _weighted;
    private readonly double[] _baseWeights;
    private readonly List<int> _termsWithLoads = [];
    private readonly List<double[]> _coordinates = [];

    public KrylovLoads(ProblemRun problem, Projection projection, KrylovSpace space, double[] scratch)
    {
        _problem = problem;
        _projection = projection;
        _space = space;
        _scratch = scratch;
        _weighted = Array.FindAll(problem.Problem.Source.Terms, term => term.Weight is not null);
        _baseWeights = new double[_weighted.Length];
    }

    /// <summary>The coordinates of each load in the space.</summary>
    public IReadOnlyList<double[]> Coordinates => _coordinates;

    /// <summary>Puts the first load into an empty space, by a solve of the accuracy given.</summary>
    public void Restart(PlannedStep step, double accuracy)
    {
        _coordinates.Clear();
        _termsWithLoads.Clear();
        for (int term = 0; term < _weighted.Length; term++)
        {
            _baseWeights[term] = BaseWeight(step.Pieces[0].Derivatives[term]);
        }

        _coordinates.Add(AddFirstLoad(accuracy));
    }

    /// <summary>Gives a load to each term whose weight has moved, and returns whether there was any.</summary>
    public bool AddMovedTerms(LoadPiece[] pieces, double accuracy)
    {
        int countBefore = _coordinates.Count;
        for (int term = 0; term < _weighted.Length; term++)
        {
            if (!_termsWithLoads.Contains(term) && HasMoved(pieces, term))
            {
                Array.Clear(_scratch);
                _weighted[term].Entries.CopyTo(_scratch, _weighted[term].Offset);
                _coordinates.Add(_space.AddLoad(_scratch, accuracy));
                _termsWithLoads.Add(term);
            }
        }

        return _coordinates.Count > countBefore;
    }

    /// <summary>The weights of the loads on a piece, from those of the terms.</summary>
    public LoadPiece WeightsOn(LoadPiece piece)
    {
        double[][] derivatives = new double[_coordinates.Count][];
        derivatives[0] = [1];
        for (int load = 1; load < derivatives.Length; load++)
        {
            int term = _termsWithLoads[load - 1];
            derivatives[load] = [.. piece.Derivatives[term]];
            derivatives[load][0] -= _baseWeights[term];
        }

        return new LoadPiece(piece.Start, piece.Size, derivatives);
    }

    /// <summary>The weight at the start. One that is zero but for rounding is zero, and so adds no load.</summary>
    private static double BaseWeight(double[] derivatives) =>
        Math.Abs(derivatives[0]) < ZeroWeight * MaxMagnitude(derivatives) ? 0 : derivatives[0];

    private bool HasMoved(LoadPiece[] pieces, int term)
    {
        foreach (LoadPiece piece in pieces)
        {
            double[] weight = piece.Derivatives[term];
            if (weight.Length > 1 || Math.Abs(weight[0] - _baseWeights[term]) > SameWeight * Math.Abs(weight[0]))
            {
                return true;
            }
        }

        return false;
    }

    private double[] AddFirstLoad(double accuracy)
    {
        double[] state = _projection.Base;
        _problem.Refinement.ApplyStiffness(0, state, _scratch);
        TensorPrimitives.Negate(_scratch, _scratch);
        _problem.Work.Residuals++;
        AddBaseSource(_scratch);

        double[] content = _projection.Basis.Candidate;
        _problem.Mass(0).Apply(state, content);
        bool solvesAreExact = _problem.HasCheapSolves || _problem.Refinement.IsNeededAt(0);
        if (!solvesAreExact || HasHarmlessRounding(_scratch, content))
        {
            return _space.AddLoad(_scratch, accuracy);
        }

        // The rounding of A u would act as a source for the whole step, which a body that loses nothing sums up.
        // (M/γ + A)⁻¹(f + M u/γ) − u is the same vector without that product.
        TensorPrimitives.Divide(content, _space.Gamma, _scratch);
        AddBaseSource(_scratch);
        return _space.AddLoad(_scratch, accuracy, less: state);
    }

    /// <summary>Whether the rounding of f − Au, summed over a time γ, is small beside the content Mu.</summary>
    private bool HasHarmlessRounding(double[] residual, double[] content)
    {
        double roundings = Math.Max(HarmlessShare * _problem.Norm.Resolution / Epsilon, HarmlessRoundings);
        return _space.Gamma * Largest(residual) <= roundings * Largest(content);
    }

    private void AddBaseSource(double[] result)
    {
        int index = 0;
        foreach (SourceTerm term in _problem.Problem.Source.Terms)
        {
            double weight = 1;
            if (term.Weight is not null)
            {
                weight = _baseWeights[index];
                index++;
            }

            AddScaled(weight, term.Entries, result.AsSpan(term.Offset, term.Entries.Length));
        }
    }

    private double Largest(double[] vector) => _problem.Problem.InnerProduct.Largest(MaxMagnitude(vector));
}
