namespace AdaptiveTimeStepping;

/// <summary>Receives the entries of a matrix from <see cref="LinearOperator.WriteEntries"/>.</summary>
public interface IEntrySink
{
    /// <summary>Adds to one entry. Entries come in any order, and one that comes again counts as the sum.</summary>
    /// <param name="row">The row, counted from 0.</param>
    /// <param name="column">The column, counted from 0.</param>
    /// <param name="value">The amount to add, which must be finite.</param>
    void Add(int row, int column, double value);
}
