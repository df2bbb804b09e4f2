using System.Runtime.CompilerServices;
using static System.Runtime.InteropServices.MemoryMarshal;

namespace AdaptiveTimeStepping;

/// <summary>
/// Gaussian elimination of a tridiagonal matrix without pivoting (the Thomas algorithm), in SIMD registers. It writes
/// the factors that <see cref="TridiagonalSubstitution"/> reads, in the layout described there.
/// </summary>
/// <remarks>
/// <para>
/// Step i uses three neighbours of the diagonal entry: <c>below</c> is entry (i + 1, i), <c>above</c> is (i − 1, i) and
/// <c>right</c> is (i, i + 1). Let a = |below| and c = |above|, and let e be the diagonal's excess over a + c. The
/// pivot is dᵢ = sᵢ + a, with the pivot's excess sᵢ = e + c tᵢ₋₁ and the fraction tᵢ = sᵢ / dᵢ. So nothing is
/// subtracted (after Grassmann, Taksar and Heyman).
/// </para>
/// <para>
/// Only t links a row to the next. Each lane takes four consecutive rows, and a prefix scan of the maps from tᵢ₋₁ to tᵢ
/// gives each lane the t at which its rows start. The work goes in three short loops over a batch that stays in cache:
/// <see cref="FormEntries"/>, <see cref="ScanTiles"/> and <see cref="EliminateTiles"/>. As one loop it would be a
/// single long dependency chain, and too large for the JIT to inline.
/// </para>
/// </remarks>
internal ref struct TridiagonalElimination<T>(
    ShiftedBands bands,
    Span<double> forward,
    Span<double> backward,
    Span<double> reciprocals
)
    where T : unmanaged, ILanes<T>
{
    // Enough for the divisions of different tiles to overlap, and few enough to stay in cache between the three loops.
    private const int TilesPerBatch = 16;

    // A dominant column has t ≤ 2, and a larger t means that the pivots grow. Up to twice that is accepted.
    private const double LargestFraction = 4;

    // The vector sweeps multiply up to 32 multipliers together, and the product must not overflow.
    private const double LargestVectorMultiplier = 1e9;

    // The largest pivot over the smallest. A multiplier that is flushed must stay negligible beside the smallest pivot.
    private const double LargestVectorPivotRatio = 1e50;

    // The scalar sweeps form no products of multipliers, so they need only stay clear of the subnormals.
    private const double NegligibleScalarMultiplier = 1e-305;

    // A smaller numerator or denominator in the scan may have lost terms to underflow.
    private const double SmallestScanTerm = 1e-250;

    private readonly ShiftedBands _bands = bands;
    private readonly Span<double> _forward = forward;
    private readonly Span<double> _backward = backward;
    private readonly Span<double> _reciprocals = reciprocals;
    private Maxima<OneLane> _maxima;
    private bool _isDominant = true;

    // The t of the last row that was eliminated.
    private double _fraction = 1;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public EliminationOutcome Run()
    {
        int rows = _reciprocals.Length;
        int tiledRows = TridiagonalSubstitution.TiledRows<T>(rows);
        Span<T> carriedTerms = stackalloc T[TilesPerBatch];
        int row = 0;
        while (row < tiledRows)
        {
            int batchEnd = Math.Min(row + (TilesPerBatch * Tile<T>.Length), tiledRows);
            FormEntries(row, batchEnd);
            while (row < batchEnd)
            {
                int tiles = ScanTiles(row, batchEnd, carriedTerms);
                EliminateTiles(row, carriedTerms[..tiles]);
                row += tiles * Tile<T>.Length;
                if (row < batchEnd)
                {
                    // The scan would not be accurate on this tile. It resumes after it.
                    if (EliminateSingleRows(row, row + Tile<T>.Length, isTile: true) is { } failure)
                    {
                        return failure;
                    }

                    row += Tile<T>.Length;
                }
            }
        }

        return EliminateSingleRows(tiledRows, rows, isTile: false) ?? ClassifyFactors();
    }

    /// <summary>
    /// Forms σM + A in deinterleaved tiles: the off-diagonal entries where their multipliers will go, and the excesses
    /// where the reciprocals will.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private readonly void FormEntries(int start, int end)
    {
        T aboveTile = T.Broadcast(_bands.Above(start));
        for (nint i = start; i < end; i += Tile<T>.Length)
        {
            Tile<T> below = _bands.Lower<T>(i);
            Tile<T> right = below;
            below.Store(ref GetReference(_forward), i);
            if (!_bands.IsSymmetric)
            {
                right = _bands.Upper<T>(i);
                right.Store(ref GetReference(_backward), i);
            }

            // The entry above the diagonal is the one to the right of it in the row before.
            Tile<T> sums = _bands.ColumnSums<T>(i);
            var excess = new Tile<T>(
                ShiftedBands.Excess(sums.A, below.A, T.ShiftIn(right.D, aboveTile, backward: false)),
                ShiftedBands.Excess(sums.B, below.B, right.A),
                ShiftedBands.Excess(sums.C, below.C, right.B),
                ShiftedBands.Excess(sums.D, below.D, right.C)
            );
            excess.Store(ref GetReference(_reciprocals), i);
            aboveTile = T.BroadcastLast(right.D, backward: false);
        }
    }

    /// <summary>
    /// Finds the term c tᵢ₋₁ that is carried into the first row of each lane, for as many tiles as it accurately can,
    /// and returns their number.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private int ScanTiles(int start, int end, scoped Span<T> carriedTerms)
    {
        bool isSymmetric = _bands.IsSymmetric;
        T carry = T.Broadcast(_fraction);
        T aboveTile = T.Broadcast(_bands.Above(start));
        int tiles = 0;
        for (nint i = start; i < end; i += Tile<T>.Length)
        {
            var below = new Tile<T>(ref GetReference(_forward), i);
            var right = new Tile<T>(ref GetReference(_backward), i);
            var excess = new Tile<T>(ref GetReference(_reciprocals), i);
            T above = T.ShiftIn(right.D, aboveTile, backward: false);
            T leastExcess = T.Min(T.Min(excess.A, excess.B), T.Min(excess.C, excess.D));
            T totalExcess = excess.A + excess.B + (excess.C + excess.D);

            // Composing the rows of each lane, and then the lanes, gives the t that leaves each lane.
            PivotMap<T> map = MapOfRow(above, excess.A, below.A, right.A, isSymmetric);
            map = MapOfRow(right.A, excess.B, below.B, right.B, isSymmetric).RowAfter(map);
            map = MapOfRow(right.B, excess.C, below.C, right.C, isSymmetric).RowAfter(map);
            map = MapOfRow(right.C, excess.D, below.D, right.D, isSymmetric).RowAfter(map);
            map = map.Scan();
            T numerator = T.MultiplyAdd(map.M11, carry, map.M12);
            T denominator = T.MultiplyAdd(map.M21, carry, map.M22);
            T fraction = numerator / denominator;

            // The scan is accurate only if no product has underflowed and no term is negative.
            T smallest = T.Broadcast(SmallestScanTerm);
            T numeratorUnderflowed = T.LessThan(numerator, smallest) & T.LessThan(default, totalExcess + carry);
            T isInRange = T.AndNot(T.LessThan(smallest, denominator), numeratorUnderflowed);
            T hasNegativeTerm = T.LessThan(T.Min(leastExcess, carry), default);
            if (!T.AndNot(isInRange, hasNegativeTerm).IsAllSet)
            {
                break;
            }

            carriedTerms[tiles++] = T.Abs(above) * T.ShiftIn(fraction, carry, backward: false);
            carry = T.BroadcastLast(fraction, backward: false);
            aboveTile = T.BroadcastLast(right.D, backward: false);
        }

        _fraction = carry.First;
        return tiles;
    }

    /// <summary>
    /// Runs every lane through its four rows. The tiles no longer depend on each other, so their divisions overlap.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private void EliminateTiles(int start, scoped Span<T> carriedTerms)
    {
        Maxima<T> maxima = default;
        for (int register = 0; register < Tile<T>.Registers; register++)
        {
            nint slot = start + (register * T.Count);
            foreach (ref T carried in carriedTerms)
            {
                T below = T.Load(ref GetReference(_forward), slot);
                T right = T.Load(ref GetReference(_backward), slot);
                T pivotExcess = carried + T.Load(ref GetReference(_reciprocals), slot);
                T fraction = EliminateRow(pivotExcess, below, right, slot, ref maxima);
                carried = T.Abs(right) * fraction;
                slot += Tile<T>.Length;
            }
        }

        _maxima.Multiplier = MaxOverLanes(maxima.Multiplier, _maxima.Multiplier);
        _maxima.Pivot = MaxOverLanes(maxima.Pivot, _maxima.Pivot);
        _maxima.Reciprocal = MaxOverLanes(maxima.Reciprocal, _maxima.Reciprocal);
    }

    /// <summary>Takes a tile that the scan declined, or the rows after the last tile. Null if all went well.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private EliminationOutcome? EliminateSingleRows(int start, int end, bool isTile)
    {
        var fraction = new OneLane(_fraction);
        var above = new OneLane(start < end ? _bands.Above(start) : 0);
        Maxima<OneLane> maxima = _maxima;
        for (int i = start; i < end; i++)
        {
            int slot = isTile ? start + PlaceInTile(i - start) : i;
            var below = new OneLane(_bands.Lower(i));
            var right = new OneLane(_bands.Upper(i));
            OneLane excess = ShiftedBands.Excess(new OneLane(_bands.ColumnSum(i)), below, above);
            OneLane pivotExcess = OneLane.MultiplyAdd(OneLane.Abs(above), fraction, excess);
            fraction = EliminateRow(pivotExcess, below, right, slot, ref maxima);
            above = right;
            _isDominant &= excess.First >= 0;

            double reciprocal = _reciprocals[slot];
            bool hasPositivePivot = reciprocal > 0 && double.IsFinite(reciprocal);
            if (!(hasPositivePivot && fraction.First < LargestFraction))
            {
                // Only a column of zeros gives t = 0 / 0.
                bool isZeroColumn = double.IsInfinity(reciprocal) && double.IsNaN(fraction.First);
                return isZeroColumn ? EliminationOutcome.Singular : EliminationOutcome.NeedsPivoting;
            }
        }

        _fraction = fraction.First;
        _maxima = maxima;
        return null;
    }

    /// <summary>Eliminates one row in each lane, given its s. Stores its factors, and returns its t.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private readonly TLanes EliminateRow<TLanes>(
        TLanes pivotExcess,
        TLanes below,
        TLanes right,
        nint slot,
        ref Maxima<TLanes> maxima
    )
        where TLanes : struct, ILanes<TLanes>
    {
        TLanes pivot = pivotExcess + TLanes.Abs(below);
        TLanes numerator = _bands.IsSymmetric ? pivotExcess : pivotExcess + OppositeSignTerm(below, right);
        TLanes fraction = numerator / pivot;
        TLanes reciprocal = TLanes.Broadcast(1) / pivot;
        maxima.Pivot = TLanes.Max(maxima.Pivot, pivot);
        maxima.Reciprocal = TLanes.Max(maxima.Reciprocal, reciprocal);
        TLanes.Store(reciprocal, ref GetReference(_reciprocals), slot);
        TLanes.Store(Multiplier(below, pivot, ref maxima), ref GetReference(_forward), slot);
        if (!_bands.IsSymmetric)
        {
            TLanes.Store(Multiplier(right, pivot, ref maxima), ref GetReference(_backward), slot);
        }

        return fraction;
    }

    /// <summary>The outcome once every row has been eliminated.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private readonly EliminationOutcome ClassifyFactors()
    {
        double multiplier = _maxima.Multiplier.First;
        double pivotRatio = _maxima.Pivot.First * _maxima.Reciprocal.First;
        bool suitsVectors = multiplier < LargestVectorMultiplier && pivotRatio < LargestVectorPivotRatio;
        if (T.Count > 1 && !suitsVectors)
        {
            return EliminationOutcome.TooWideForVectors;
        }

        if (!double.IsFinite(multiplier))
        {
            return EliminationOutcome.NeedsPivoting;
        }

        return _isDominant ? EliminationOutcome.Dominant : EliminationOutcome.DominantIfScaled;
    }

    /// <summary>The map from tᵢ₋₁ to tᵢ.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static PivotMap<T> MapOfRow(T above, T excess, T below, T right, bool isSymmetric) =>
        PivotMap<T>.OfRow(
            c: T.Abs(above),
            top: isSymmetric ? excess : excess + OppositeSignTerm(below, right),
            bottom: excess + T.Abs(below)
        );

    /// <summary>
    /// 2a where the signs across the diagonal are opposite, and otherwise 0. Opposite signs add to the next pivot, so
    /// that t = (s + 2a) / d in place of s / d.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static TLanes OppositeSignTerm<TLanes>(TLanes below, TLanes right)
        where TLanes : struct, ILanes<TLanes> =>
        (TLanes.LessThan(default, below) ^ TLanes.LessThan(default, right)) & TLanes.Abs(below + below);

    /// <summary>−entry / pivot, or 0 if that is negligible.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static TLanes Multiplier<TLanes>(TLanes entry, TLanes pivot, ref Maxima<TLanes> maxima)
        where TLanes : struct, ILanes<TLanes>
    {
        TLanes negated = entry ^ TLanes.Broadcast(double.NegativeZero);

        // This must be a true division. entry · (1 / pivot) can miss 1 on the same side in every row, which would leak
        // the conserved total.
        TLanes multiplier = negated / pivot;
        maxima.Multiplier = TLanes.Max(maxima.Multiplier, TLanes.Abs(multiplier));
        double negligible = T.Count == 1 ? NegligibleScalarMultiplier : TridiagonalSubstitution.NegligibleMultiplier;
        return Subnormals.Flush(multiplier, negligible);
    }

    /// <summary>Where a row of a deinterleaved tile is stored.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int PlaceInTile(int row) => (row % Tile<T>.Registers * T.Count) + (row / Tile<T>.Registers);

    /// <summary>The largest of <paramref name="other"/> and the lanes of x.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static OneLane MaxOverLanes(T x, OneLane other)
    {
        x = T.Max(x, T.ScanOperand(x, x, half: 1, backward: true));
        if (T.Count > 2)
        {
            x = T.Max(x, T.ScanOperand(x, x, half: 2, backward: true));
        }

        if (T.Count > 4)
        {
            x = T.Max(x, T.ScanOperand(x, x, half: 4, backward: true));
        }

        return OneLane.Max(new OneLane(x.First), other);
    }

    /// <summary>The largest magnitudes so far.</summary>
    private struct Maxima<TLanes>
    {
        public TLanes Multiplier;
        public TLanes Pivot;
        public TLanes Reciprocal;
    }
}
