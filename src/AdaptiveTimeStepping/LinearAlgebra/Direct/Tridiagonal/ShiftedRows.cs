using System.Runtime.CompilerServices;

namespace AdaptiveTimeStepping;

/// <summary>
/// The rows of a tridiagonal σM + A in which M or A keeps its own diagonal. It finds out which sums, if any, can stand
/// for the diagonal at this shift.
/// </summary>
internal sealed class ShiftedRows(int size)
{
    private readonly double[] _diagonal = new double[size];
    private TridiagonalRows? _massWorkspace;
    private TridiagonalRows? _stiffnessWorkspace;

    public ReadOnlySpan<double> Diagonal => _diagonal;

    public bool ColumnSumsHoldDiagonal { get; private set; }

    public bool RowSumsHoldDiagonal { get; private set; }

    /// <summary>The transpose of σM + A, whose column sums are the row sums.</summary>
    public ShiftedBands Transpose { get; private set; }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Form(double shift, LinearOperator mass, LinearOperator stiffness)
    {
        TridiagonalRows massRows = TridiagonalRows.Of(mass, ref _massWorkspace);
        TridiagonalRows stiffnessRows = TridiagonalRows.Of(stiffness, ref _stiffnessWorkspace);
        Transpose = new ShiftedBands(shift, mass, stiffness).Transpose(massRows.Sums, stiffnessRows.Sums);
        VectorMath.Combine(shift, massRows.Diagonal, 1, stiffnessRows.Diagonal, _diagonal);

        // The sums of M and of A were rounded apart, so their magnitudes count, and not those of σM + A.
        var massBands = mass as TridiagonalOperator;
        var stiffnessBands = stiffness as TridiagonalOperator;
        double weight = Math.Abs(shift);
        bool columnsHold = true;
        bool rowsHold = true;
        for (int i = 0; i < size; i++)
        {
            double diagonal = (weight * Math.Abs(massRows.Diagonal[i])) + Math.Abs(stiffnessRows.Diagonal[i]);
            double inColumn = (weight * (massBands?.OthersInColumn(i) ?? 0)) + (stiffnessBands?.OthersInColumn(i) ?? 0);
            double inRow = (weight * (massBands?.OthersInRow(i) ?? 0)) + (stiffnessBands?.OthersInRow(i) ?? 0);
            columnsHold &= TridiagonalOperator.SumHolds(diagonal, inColumn);
            rowsHold &= TridiagonalOperator.SumHolds(diagonal, inRow);
        }

        ColumnSumsHoldDiagonal = columnsHold;
        RowSumsHoldDiagonal = rowsHold;
    }
}
