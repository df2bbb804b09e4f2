using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace AdaptiveTimeStepping;

/// <summary>One pass of Gaussian elimination without pivoting. It stores reciprocal pivots and the multipliers of both sweeps, in dealt tiles.</summary>
/// <remarks>
/// In column i let a and c be the magnitudes below and above the diagonal, and e the diagonal's excess over them. The pivot is
/// dᵢ = sᵢ + a with sᵢ = e + c tᵢ₋₁ and tᵢ = sᵢ / dᵢ, so nothing is subtracted (after Grassmann, Taksar and Heyman).
/// A scan of the maps from tᵢ₋₁ to tᵢ gives each lane the t at which its four rows start. The work goes in three short loops
/// over a batch that stays in cache: as one loop it would be a single long dependency chain, and too large for the JIT to inline.
/// </remarks>
internal ref struct Elimination<T>(
    ShiftedBands bands,
    Span<double> forward,
    Span<double> backward,
    Span<double> reciprocals
)
    where T : unmanaged, ILanes<T>
{
    private const int TilesPerBatch = 16;
    private readonly ShiftedBands _bands = bands;
    private readonly Span<double> _forward = forward,
        _backward = backward,
        _reciprocals = reciprocals;
    private Extremes<OneLane> _extremes;
    private double _fraction = 1;
    private bool _dominant = true;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public EliminationOutcome Run()
    {
        int rows = _reciprocals.Length,
            tiled = Substitution.TiledRows<T>(rows);
        Span<T> inflows = stackalloc T[TilesPerBatch];
        for (int i = 0; i < tiled; )
        {
            int end = Math.Min(i + (TilesPerBatch * 4 * T.Count), tiled);
            Gather(i, end);
            while (i < end)
            {
                int tiles = Scan(i, end, inflows);
                Finish(i, inflows[..tiles]);
                int declined = i + (tiles * 4 * T.Count);
                i = Math.Min(declined + (4 * T.Count), end);
                if (declined < end && SingleRows(declined, i, dealt: true) is { } stop)
                {
                    return stop;
                }
            }
        }

        if (SingleRows(tiled, rows, dealt: false) is { } failure)
        {
            return failure;
        }

        // A product of 32 multipliers must not overflow, and a negligible one must stay so beside the smallest pivot.
        return T.Count > 1
            && !(_extremes.Multiplier.First < 1e9 && _extremes.Pivot.First * _extremes.Reciprocal.First < 1e50)
                ? EliminationOutcome.TooWideForVectors
            : !double.IsFinite(_extremes.Multiplier.First) ? EliminationOutcome.NeedsPivoting
            : _dominant ? EliminationOutcome.Dominant
            : EliminationOutcome.DominantIfScaled;
    }

    /// <summary>Opposite signs across the diagonal add to the next pivot: t = (s + 2a) / d in place of s / d.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static TLanes Gain<TLanes>(TLanes below, TLanes right)
        where TLanes : struct, ILanes<TLanes> =>
        (TLanes.Less(default, below) ^ TLanes.Less(default, right)) & TLanes.Abs(below + below);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static PivotMap<T> Map(T above, T excess, T below, T right, bool symmetric) =>
        PivotMap<T>.OfRow(T.Abs(above), symmetric ? excess : excess + Gain(below, right), excess + T.Abs(below));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static TLanes Multiplier<TLanes>(TLanes entry, TLanes pivot, ref Extremes<TLanes> extremes)
        where TLanes : struct, ILanes<TLanes>
    {
        // A true division: entry · (1 / pivot) can miss 1 on the same side in every row, which would leak the conserved total.
        TLanes multiplier = (entry ^ TLanes.Of(-0.0)) / pivot;
        extremes.Multiplier = TLanes.Max(extremes.Multiplier, TLanes.Abs(multiplier));
        return Substitution.Flush(multiplier, T.Count == 1 ? 1e-305 : Substitution.Negligible);
    }

    /// <summary>Eliminates one row in each lane, given its s, and returns its t.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private readonly TLanes Row<TLanes>(TLanes s, TLanes below, TLanes right, nint slot, ref Extremes<TLanes> extremes)
        where TLanes : struct, ILanes<TLanes>
    {
        TLanes pivot = s + TLanes.Abs(below),
            t = (_bands.IsSymmetric ? s : s + Gain(below, right)) / pivot,
            reciprocal = TLanes.Of(1) / pivot;
        extremes.Pivot = TLanes.Max(extremes.Pivot, pivot);
        extremes.Reciprocal = TLanes.Max(extremes.Reciprocal, reciprocal);
        TLanes.Store(reciprocal, ref MemoryMarshal.GetReference(_reciprocals), slot);
        TLanes.Store(Multiplier(below, pivot, ref extremes), ref MemoryMarshal.GetReference(_forward), slot);
        if (!_bands.IsSymmetric)
        {
            TLanes.Store(Multiplier(right, pivot, ref extremes), ref MemoryMarshal.GetReference(_backward), slot);
        }

        return t;
    }

    /// <summary>Takes a tile that the scan declined, or the rows after the last tile. Null if all went well.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private EliminationOutcome? SingleRows(int start, int end, bool dealt)
    {
        OneLane t = new(_fraction),
            above = new(start < end ? _bands.Upper(_bands.Before(start)) : 0);
        Extremes<OneLane> extremes = _extremes;
        for (int i = start; i < end; i++)
        {
            int slot = dealt ? start + ((i - start) % 4 * T.Count) + ((i - start) / 4) : i;
            OneLane below = new(_bands.Lower(i)),
                right = new(_bands.Upper(i)),
                excess = ShiftedBands.Excess(new(_bands.Sum(i)), below, above);
            t = Row(OneLane.MultiplyAdd(OneLane.Abs(above), t, excess), below, right, slot, ref extremes);
            above = right;
            _dominant &= excess.First >= 0;

            // A t above 2 means that the pivots grow, and t = 0 / 0 marks a column of zeros.
            double reciprocal = _reciprocals[slot];
            if (!(reciprocal > 0 && double.IsFinite(reciprocal) && t.First < 4))
            {
                return double.IsInfinity(reciprocal) && double.IsNaN(t.First)
                    ? EliminationOutcome.Singular
                    : EliminationOutcome.NeedsPivoting;
            }
        }

        _fraction = t.First;
        _extremes = extremes;
        return null;
    }

    /// <summary>Forms σM + A in dealt tiles: off-diagonals where their multipliers will go, and excesses in place of the reciprocals.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private readonly void Gather(int start, int end)
    {
        T corner = T.Of(_bands.Upper(_bands.Before(start)));
        for (nint i = start; i < end; i += 4 * T.Count)
        {
            Tile<T> below = _bands.Lower<T>(i),
                right = below;
            below.Store(ref MemoryMarshal.GetReference(_forward), i);
            if (!_bands.IsSymmetric)
            {
                right = _bands.Upper<T>(i);
                right.Store(ref MemoryMarshal.GetReference(_backward), i);
            }

            Tile<T> sums = _bands.Sums<T>(i);
            new Tile<T>(
                ShiftedBands.Excess(sums.A, below.A, T.ShiftIn(right.D, corner, false)),
                ShiftedBands.Excess(sums.B, below.B, right.A),
                ShiftedBands.Excess(sums.C, below.C, right.B),
                ShiftedBands.Excess(sums.D, below.D, right.C)
            ).Store(ref MemoryMarshal.GetReference(_reciprocals), i);
            corner = T.Last(right.D, false);
        }
    }

    /// <summary>Finds the c t that enters each lane, for as many tiles as it safely can, and returns their number.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private int Scan(int start, int end, scoped Span<T> inflows)
    {
        bool symmetric = _bands.IsSymmetric;
        T carry = T.Of(_fraction),
            corner = T.Of(_bands.Upper(_bands.Before(start)));
        int tiles = 0;
        for (nint i = start; i < end; i += 4 * T.Count)
        {
            Tile<T> below = new(ref MemoryMarshal.GetReference(_forward), i),
                right = new(ref MemoryMarshal.GetReference(_backward), i);
            Tile<T> e = new(ref MemoryMarshal.GetReference(_reciprocals), i);
            T above = T.ShiftIn(right.D, corner, false),
                least = T.Min(T.Min(e.A, e.B), T.Min(e.C, e.D)),
                total = e.A + e.B + (e.C + e.D);
            PivotMap<T> map = Map(right.A, e.B, below.B, right.B, symmetric)
                .RowAfter(Map(above, e.A, below.A, right.A, symmetric));
            map = Map(right.C, e.D, below.D, right.D, symmetric)
                .RowAfter(Map(right.B, e.C, below.C, right.C, symmetric).RowAfter(map))
                .Scan();
            T p = T.MultiplyAdd(map.Pp, carry, map.Pq),
                q = T.MultiplyAdd(map.Qp, carry, map.Qq),
                t = p / q;

            // The scan is accurate only if no term is negative and no product has underflowed.
            T floor = T.Of(1e-250),
                sound = T.Except(T.Less(floor, q), T.Less(p, floor) & T.Less(default, total + carry));
            if (!T.Except(sound, T.Less(T.Min(least, carry), default)).All)
            {
                break;
            }

            inflows[tiles++] = T.Abs(above) * T.ShiftIn(t, carry, false);
            carry = T.Last(t, false);
            corner = T.Last(right.D, false);
        }

        _fraction = carry.First;
        return tiles;
    }

    /// <summary>Runs every lane through its four rows. The tiles no longer depend on each other, so their divisions overlap.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private void Finish(int start, scoped Span<T> inflows)
    {
        Extremes<T> extremes = default;
        for (int row = 0; row < 4; row++)
        {
            nint slot = start + (row * T.Count);
            foreach (ref T inflow in inflows)
            {
                T below = T.Load(ref MemoryMarshal.GetReference(_forward), slot),
                    right = T.Load(ref MemoryMarshal.GetReference(_backward), slot);
                inflow =
                    T.Abs(right)
                    * Row(
                        inflow + T.Load(ref MemoryMarshal.GetReference(_reciprocals), slot),
                        below,
                        right,
                        slot,
                        ref extremes
                    );
                slot += 4 * T.Count;
            }
        }

        _extremes.Multiplier = Greatest(extremes.Multiplier, _extremes.Multiplier);
        _extremes.Pivot = Greatest(extremes.Pivot, _extremes.Pivot);
        _extremes.Reciprocal = Greatest(extremes.Reciprocal, _extremes.Reciprocal);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static OneLane Greatest(T x, OneLane other)
    {
        x = T.Max(x, T.Spread(x, x, 1, true));
        x = T.Count > 2 ? T.Max(x, T.Spread(x, x, 2, true)) : x;
        return OneLane.Max(new((T.Count > 4 ? T.Max(x, T.Spread(x, x, 4, true)) : x).First), other);
    }

    /// <summary>The largest magnitudes so far.</summary>
    private struct Extremes<TLanes>
    {
        public TLanes Multiplier,
            Pivot,
            Reciprocal;
    }
}
