using System.Numerics.Tensors;
using System.Runtime.CompilerServices;

namespace AdaptiveTimeStepping;

/// <summary>
/// The links along one axis. A link's cross-section is made of parts of the two or four cells around it, which conduct
/// side by side. A line is a row of unknowns along the axis; lines are numbered like the unknowns of a face. A block is
/// a run of lines that lie side by side in memory.
/// </summary>
internal sealed class GridLinks : ILinks
{
    private readonly AxisUnknowns _unknowns;
    private readonly int _axis;
    private readonly int _lines;

    // The distances between neighbours along the axis, among the unknowns and among the cells.
    private readonly int _stride;
    private readonly int _cellStride;

    // For each cell along the axis, its conductance and its flow for a unit cross-section, conductivity and velocity.
    private readonly double[] _shapes;
    private readonly double[] _areas;

    // For each line, the parts of its cross-section.
    private readonly SectionPart[] _parts = [new SectionPart(0, 1)];
    private readonly int _partsPerLine;

    public GridLinks(GridLayout layout, GridAxis axis, GridSites cellMiddles)
    {
        Sites = cellMiddles;
        _unknowns = axis.Unknowns;
        _axis = axis.Index;
        _lines = layout.SiteCount / axis.Count;
        _stride = layout.Stride(axis.Index);
        _shapes = new double[axis.Mesh.Cells];
        _areas = new double[axis.Mesh.Cells];
        for (int cell = 0; cell < _shapes.Length; cell++)
        {
            _shapes[cell] = axis.Mesh.Shape(cell);
            _areas[cell] = axis.Mesh.Area(axis.Mesh.Middle(cell));
        }

        int cellStride = 1;
        foreach (GridAxis other in layout.RealAxes)
        {
            if (other == axis)
            {
                _cellStride = cellStride;
            }
            else
            {
                _parts = Widen(_parts, other, cellStride);
            }

            cellStride *= other.Mesh.Cells;
        }

        _partsPerLine = _parts.Length / _lines;
    }

    public ISites Sites { get; }

    public bool HasContacts => false;

    public void Write(Samples conductivities, Samples velocities, bool withContacts, MatrixArrays matrix)
    {
        if (conductivities.IsUniform && velocities.IsZero)
        {
            WriteUniform(conductivities.Uniform, matrix);
        }
        else
        {
            WriteEach(conductivities, velocities, matrix);
        }
    }

    // Each part is split in two along another axis, for every unknown of that axis.
    private static SectionPart[] Widen(SectionPart[] parts, GridAxis other, int cellStride)
    {
        var wider = new SectionPart[2 * parts.Length * other.Count];
        int next = 0;
        for (int node = other.First; node < other.First + other.Count; node++)
        {
            (int first, double firstVolume, int second, double secondVolume) = other.CellsAround(node);
            foreach ((int cell, double area) in parts)
            {
                wider[next++] = new SectionPart(cell + (first * cellStride), area * firstVolume);
                wider[next++] = new SectionPart(cell + (second * cellStride), area * secondVolume);
            }
        }

        return wider;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void WriteEach(Samples conductivities, Samples velocities, MatrixArrays matrix)
    {
        double[] lower = matrix.Lower[_axis];
        double[] upper = matrix.Upper[_axis];
        double[] sums = matrix.Sums;
        int stride = _stride;
        int links = _unknowns.Links;
        bool hasFlow = !velocities.IsZero;
        for (int block = 0; block < _lines; block += stride)
        {
            for (int cell = 0; cell < _shapes.Length; cell++)
            {
                int link = cell - _unknowns.First;
                int firstRow = (block * _unknowns.Count) + (Math.Max(link, 0) * stride);
                int offset = cell * _cellStride;
                double shape = _shapes[cell];
                for (int i = 0; i < stride; i++)
                {
                    double conductance = shape * Across(conductivities, block + i, offset);
                    CellFlux flux = hasFlow
                        ? CellFlux.Fitted(conductance, _areas[cell] * Across(velocities, block + i, offset))
                        : new CellFlux(conductance, conductance);

                    // What flows to a held face leaves the unknowns.
                    if (link < 0 || link == links)
                    {
                        sums[firstRow + i] += link < 0 ? flux.Backward : flux.Forward;
                    }
                    else
                    {
                        lower[firstRow + i] = -flux.Forward;
                        upper[firstRow + i] = -flux.Backward;
                    }
                }
            }
        }
    }

    // With one conductivity and no flow, each link is its line's cross-section times its cell's shape.
    private void WriteUniform(double conductivity, MatrixArrays matrix)
    {
        using var scratch = new Borrowed(_stride);
        Span<double> entries = scratch.Span;
        for (int block = 0; block < _lines; block += _stride)
        {
            for (int i = 0; i < entries.Length; i++)
            {
                entries[i] = -conductivity * Across(new Samples(1), block + i, 0);
            }

            WriteBlock(entries, block, matrix);
        }

        if (!matrix.IsSymmetric)
        {
            matrix.Lower[_axis].CopyTo(matrix.Upper[_axis], 0);
        }
    }

    // The entries are those of each line of the block for a cell of unit shape.
    private void WriteBlock(ReadOnlySpan<double> entries, int block, MatrixArrays matrix)
    {
        ReadOnlySpan<double> shapes = _shapes.AsSpan(_unknowns.First, _unknowns.Links);
        Span<double> lower = matrix.Lower[_axis].AsSpan(block * _unknowns.Count, _unknowns.Count * _stride);
        int first = block * _unknowns.Count;
        if (_stride == 1)
        {
            TensorPrimitives.Multiply(shapes, entries[0], lower);
        }
        else
        {
            for (int link = 0; link < shapes.Length; link++)
            {
                TensorPrimitives.Multiply(entries, shapes[link], lower.Slice(link * _stride, _stride));
            }
        }

        if (_unknowns.IsFirstHeld)
        {
            VectorMath.AddScaled(-_shapes[0], entries, matrix.Sums.AsSpan(first, _stride));
        }

        if (_unknowns.IsLastHeld)
        {
            VectorMath.AddScaled(-_shapes[^1], entries, matrix.Sums.AsSpan(first + lower.Length - _stride, _stride));
        }
    }

    /// <summary>The integral of the samples over a line's cross-section, in the layer of cells at an offset.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double Across(Samples cells, int line, int offset)
    {
        double sum = 0;
        foreach (SectionPart part in new ReadOnlySpan<SectionPart>(_parts, line * _partsPerLine, _partsPerLine))
        {
            sum += part.Area * cells[part.Cell + offset];
        }

        return sum;
    }

    /// <summary>A part of a cross-section: the first cell of the row of cells that holds it, and its area.</summary>
    private readonly record struct SectionPart(int Cell, double Area);
}
