using System.Numerics;

namespace AdaptiveTimeStepping;

/// <summary>A position, as an element that holds it and the place in that element's reference shape.</summary>
internal readonly record struct Location(int Element, Vector3D Place);

/// <summary>
/// Finds the element at a position, by a hierarchy of boxes. Each branch halves its elements along the axis on which
/// they spread most, so a graded mesh is no worse than an even one.
/// </summary>
internal sealed class ElementTree
{
    /// <summary>
    /// A point may lie outside by this share of an element, as one on a curved surface lies outside the flat sides that
    /// stand for it.
    /// </summary>
    public const double Slack = 0.02;

    /// <summary>A point that is outside by no more than this is inside but for rounding.</summary>
    public const double Rounding = 1e-9;

    // Along one axis a quadratic map passes the range of its nodes by at most 1/8 of it, and in three by under 1/2.
    private const double CurvedMargin = 0.5;

    // The slack of all four barycentric coordinates together.
    private const double StraightMargin = 4 * Slack;

    private const int LeafSize = 8;

    private readonly MeshGeometry _geometry;

    // A branch is a range of these. The halves of branch b are the branches 2b and 2b + 1, and the root is 1.
    private readonly int[] _elements;
    private readonly Box[] _branches;

    public ElementTree(MeshGeometry geometry)
    {
        _geometry = geometry;
        _elements = [.. Enumerable.Range(0, geometry.Count)];
        _branches = new Box[2 * BitOperations.RoundUpToPowerOf2((uint)(geometry.Count / LeafSize) + 1)];
        Build(1, _elements, Array.ConvertAll(_elements, element => BoxOf(element).Middle));
    }

    /// <summary>
    /// Null if the position is outside by more than a share of an element, which is at most the slack.
    /// </summary>
    public Location? Locate(Vector3D position, double allowed)
    {
        (Location? Location, double Excess) best = (null, allowed);
        Search(1, _elements, position, ref best);
        return best.Location;
    }

    /// <summary>Hoare's selection: moves the lower half along an axis to the front.</summary>
    private static void SplitAtMedian(Span<int> elements, Span<Vector3D> middles, int axis)
    {
        int median = elements.Length / 2;
        (int first, int last) = (0, elements.Length - 1);
        while (first < last)
        {
            double pivot = middles[median][axis];
            (int low, int high) = (first, last);
            while (low <= high)
            {
                while (middles[low][axis] < pivot)
                {
                    low++;
                }

                while (middles[high][axis] > pivot)
                {
                    high--;
                }

                if (low <= high)
                {
                    (elements[low], elements[high]) = (elements[high], elements[low]);
                    (middles[low], middles[high]) = (middles[high], middles[low]);
                    (low, high) = (low + 1, high - 1);
                }
            }

            first = high < median ? low : first;
            last = median < low ? high : last;
        }
    }

    private Box BoxOf(int element)
    {
        ElementMap map = _geometry.Map(element, stackalloc Vector3D[ElementShape.MostNodes]);
        return map.Extent.Widened(map.IsAffine || _geometry.Order == 1 ? StraightMargin : CurvedMargin);
    }

    private Box Build(int branch, Span<int> elements, Span<Vector3D> middles)
    {
        if (elements.Length <= LeafSize)
        {
            _branches[branch] = BoxOf(elements[0]);
            foreach (int element in elements[1..])
            {
                _branches[branch] = _branches[branch].Union(BoxOf(element));
            }

            return _branches[branch];
        }

        Vector3D spread = Box.Around(middles).Size;
        SplitAtMedian(elements, middles, Array.IndexOf([spread.X, spread.Y, spread.Z], spread.LargestMagnitude));
        int half = elements.Length / 2;
        Box lower = Build(2 * branch, elements[..half], middles[..half]);
        Box upper = Build((2 * branch) + 1, elements[half..], middles[half..]);
        _branches[branch] = lower.Union(upper);
        return _branches[branch];
    }

    private void Search(int branch, Span<int> elements, Vector3D position, ref (Location? Location, double Excess) best)
    {
        if (best is { Location: not null, Excess: <= 0 } || !_branches[branch].Contains(position))
        {
            return;
        }

        if (elements.Length > LeafSize)
        {
            Search(2 * branch, elements[..(elements.Length / 2)], position, ref best);
            Search((2 * branch) + 1, elements[(elements.Length / 2)..], position, ref best);
            return;
        }

        Span<Vector3D> buffer = stackalloc Vector3D[ElementShape.MostNodes];
        foreach (int element in elements)
        {
            ElementShape shape = _geometry.Shapes[element];
            Vector3D? found = BoxOf(element).Contains(position)
                ? _geometry.Map(element, buffer).Inverse(position)
                : null;
            if (found is { } place && shape.Excess(place) < best.Excess)
            {
                best = (new Location(element, shape.Clamp(place)), shape.Excess(place));
            }
        }
    }
}
