namespace AdaptiveTimeStepping;

/// <summary>Receives the entries of a matrix in any order. An entry that comes more than once counts as the sum.</summary>
internal interface IEntrySink
{
    void Add(int row, int column, double value);
}
