using System.Numerics.Tensors;

namespace AdaptiveTimeStepping;

/// <summary>
/// The unknowns that a bound holds. In a complementarity problem each unknown either obeys its equation, or lies on a
/// bound and is pressed against it.
/// </summary>
internal sealed class ActiveSet(IBounds bounds, int size)
{
    /// <summary>1 for each unknown that is held, and 0 for the others.</summary>
    public DiagonalOperator Marks { get; } = new(size);

    /// <summary>Moves the unknowns that are beyond a bound onto it.</summary>
    public void Project(double time, Span<double> state)
    {
        (double[] lower, double[] upper) = bounds.At(time);
        TensorPrimitives.Max(state, lower, state);
        TensorPrimitives.Min(state, upper, state);
    }

    /// <summary>Takes out of a residual what the bounds bear.</summary>
    public void Relieve(double time, ReadOnlySpan<double> state, Span<double> residual)
    {
        (double[] lower, double[] upper) = bounds.At(time);
        for (int i = 0; i < residual.Length; i++)
        {
            residual[i] = IsPressed(state[i], residual[i], lower[i], upper[i]) ? 0 : residual[i];
        }
    }

    /// <summary>Does the same, marks those unknowns, and returns whether the marks have changed.</summary>
    public bool Update(double time, ReadOnlySpan<double> state, Span<double> residual)
    {
        (double[] lower, double[] upper) = bounds.At(time);
        double[] marks = Marks.Entries;
        bool hasChanged = false;
        for (int i = 0; i < marks.Length; i++)
        {
            double mark = IsPressed(state[i], residual[i], lower[i], upper[i]) ? 1 : 0;
            hasChanged |= mark != marks[i];
            marks[i] = mark;
            residual[i] *= 1 - mark;
        }

        return hasChanged;
    }

    /// <summary>Makes a correction leave the marked unknowns exactly where they are.</summary>
    public void Hold(Span<double> correction)
    {
        double[] marks = Marks.Entries;
        for (int i = 0; i < marks.Length; i++)
        {
            correction[i] *= 1 - marks[i];
        }
    }

    private static bool IsPressed(double value, double residual, double lower, double upper) =>
        (value <= lower && residual < 0) || (value >= upper && residual > 0);
}
