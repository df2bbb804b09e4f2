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

    // The bulge of a curved element is at most this many times that of its nodes: the largest sum of the magnitudes of
    // the basis functions, which is 2 in a tetrahedron and 25/12 in a prism.
    private const double BulgeFactor = 2.1;

    // The slack of all four barycentric coordinates together.
    private const double SlackMargin = 4 * Slack;

    // A branch with no more elements than this is not split, and they are tried one by one.
    private const int LeafSize = 8;

    private readonly MeshGeometry _geometry;

    // A branch is a range of these. The halves of branch b are the branches 2b and 2b + 1, and the root is 1.
    private readonly int[] _elements;
    private readonly Box[] _branches;
    private readonly Box[] _boxes;
    private readonly bool _hasCurvedMaps;

    // Positions mostly follow each other closely. Threads may overwrite this, since it is only a guess.
    private int _lastFound;

    public ElementTree(MeshGeometry geometry)
    {
        _geometry = geometry;
        _hasCurvedMaps = geometry.IsAffine.Contains(false);
        _elements = [.. Enumerable.Range(0, geometry.Count)];
        _branches = new Box[2 * BitOperations.RoundUpToPowerOf2((uint)(geometry.Count / LeafSize) + 1)];
        _boxes = Array.ConvertAll(_elements, BoxOf);
        Build(1, _elements, Array.ConvertAll(_boxes, box => box.Middle));
    }

    /// <summary>
    /// Null if the position is outside by more than a share of an element, which is at most the slack.
    /// </summary>
    public Location? Locate(Vector3D position, double allowed)
    {
        // Only a point well within the guess is in no other element, so that the answer does not depend on the guess.
        (Location? Location, double Excess) best = Try(_lastFound, new Query(position, IsRetry: false));
        if (best.Excess > -Rounding)
        {
            best = (null, allowed);
            Search(1, _elements, new Query(position, IsRetry: false), ref best);
            if (best.Excess >= Rounding && _hasCurvedMaps)
            {
                Search(1, _elements, new Query(position, IsRetry: true), ref best);
            }

            _lastFound = best.Location?.Element ?? _lastFound;
        }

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

    /// <summary>The box around the corners of an element, with room for its bulge and for the slack.</summary>
    private Box BoxOf(int element)
    {
        ElementShape shape = _geometry.Shapes[element];
        Span<Vector3D> nodes = _geometry.Gather(element, stackalloc Vector3D[shape.NodeCount(_geometry.Order)]);
        Vector3D bulge = default;
        for (int node = shape.Corners; node < nodes.Length; node++)
        {
            Vector3D offset = nodes[node];
            foreach (int corner in shape.Parents[node])
            {
                offset -= 1.0 / shape.Parents[node].Length * nodes[corner];
            }

            bulge = Vector3D.Max(bulge, Vector3D.Abs(offset));
        }

        Box straight = Box.Around(nodes[..shape.Corners]);
        return new Box(straight.Low - (BulgeFactor * bulge), straight.High + (BulgeFactor * bulge)).Widened(
            SlackMargin
        );
    }

    /// <summary>The location in an element, or near it, and how far outside that is.</summary>
    private (Location? Location, double Excess) Try(int element, Query query)
    {
        if (!_boxes[element].Contains(query.Position))
        {
            return (null, double.PositiveInfinity);
        }

        ElementShape shape = _geometry.Shapes[element];
        ElementMap map = _geometry.Map(element, stackalloc Vector3D[ElementShape.MostNodes]);
        Vector3D? found = query.IsRetry ? map.CarefulInverse(query.Position) : map.Inverse(query.Position);
        return found is { } place
            ? (new Location(element, shape.Clamp(place)), shape.Excess(place))
            : (null, double.PositiveInfinity);
    }

    private Box Build(int branch, Span<int> elements, Span<Vector3D> middles)
    {
        if (elements.Length <= LeafSize)
        {
            _branches[branch] = _boxes[elements[0]];
            foreach (int element in elements[1..])
            {
                _branches[branch] = _branches[branch].Union(_boxes[element]);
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

    private void Search(int branch, Span<int> elements, Query query, ref (Location? Location, double Excess) best)
    {
        if (best.Excess <= 0 || !_branches[branch].Contains(query.Position))
        {
            return;
        }

        if (elements.Length > LeafSize)
        {
            Search(2 * branch, elements[..(elements.Length / 2)], query, ref best);
            Search((2 * branch) + 1, elements[(elements.Length / 2)..], query, ref best);
            return;
        }

        foreach (int element in elements)
        {
            if (best.Excess > 0 && Try(element, query) is var found && found.Excess < best.Excess)
            {
                best = found;
            }
        }
    }

    /// <param name="Position">What is sought.</param>
    /// <param name="IsRetry">Whether a first search has failed, as it may in a strongly distorted element.</param>
    private readonly record struct Query(Vector3D Position, bool IsRetry);
}
