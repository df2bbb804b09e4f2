using System.Numerics.Tensors;
using System.Runtime.CompilerServices;

namespace AdaptiveTimeStepping;

/// <summary>
/// The links along one axis. A link's cross-section is made of parts of the two or four cells around it, which conduct side by side.
/// A line is a row of unknowns along the axis; lines are numbered like the unknowns of a face.
/// </summary>
internal sealed class GridLinks
{
    private readonly GridAxis _axis;
    private readonly int _stride;
    private readonly int _cellStride = 1;

    // For each line, the parts of its cross-section: the first cell of the row of cells that holds a part, and its area.
    private readonly (int Cell, double Area)[] _parts;
    private readonly int _partsPerLine;

    public GridLinks(GridLayout layout, GridAxis axis)
    {
        (_axis, _stride, _partsPerLine, _parts) = (axis, layout.Stride(axis.Index), 1, [(0, 1)]);
        int cellStride = 1;
        foreach (GridAxis other in layout.RealAxes)
        {
            if (other == axis)
            {
                _cellStride = cellStride;
            }
            else
            {
                (_parts, _partsPerLine) = (Widen(other, cellStride), 2 * _partsPerLine);
            }

            cellStride *= other.Mesh.Cells;
        }
    }

    /// <summary>Sets the links along the axis, and adds those to Dirichlet faces to the column sums. No velocities mean no flow.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Fill(ReadOnlySpan<double> conductivities, ReadOnlySpan<double> velocities, StencilOperator matrix)
    {
        (Mesh1D mesh, int count, int lines) = (_axis.Mesh, _axis.Count, _parts.Length / _partsPerLine);
        double[] lower = matrix.Lower[_axis.Index],
            upper = matrix.Upper[_axis.Index],
            sums = matrix.ColumnSums;
        using Borrowed shapeBuffer = new(mesh.Cells),
            areaBuffer = new(mesh.Cells);
        Span<double> shapes = shapeBuffer.Span,
            areas = areaBuffer.Span;
        for (int cell = 0; cell < mesh.Cells; cell++)
        {
            (shapes[cell], areas[cell]) = (mesh.Shape(cell), mesh.Area(mesh.Middle(cell)));
        }

        int first = _axis.First,
            stride = _stride,
            last = _axis.IsPeriodic ? count : count - 1;
        for (int block = 0; block < lines; block += stride)
        {
            for (int cell = 0; cell < shapes.Length; cell++)
            {
                int place = cell - first,
                    row = (block * count) + (Math.Max(place, 0) * stride),
                    offset = cell * _cellStride;
                for (int line = block; line < block + stride; line++, row++)
                {
                    double conductance = shapes[cell] * Across(conductivities, line, offset);
                    CellFlux flux = velocities.IsEmpty
                        ? new(conductance, conductance)
                        : CellFlux.Fitted(conductance, areas[cell] * Across(velocities, line, offset));
                    if (place < 0 || place == last)
                    {
                        sums[row] += place < 0 ? flux.Backward : flux.Forward;
                    }
                    else
                    {
                        (lower[row], upper[row]) = (-flux.Forward, -flux.Backward);
                    }
                }
            }
        }
    }

    /// <summary>The same for one conductivity everywhere and no flow, where each link is its line's area times its cell's shape.</summary>
    public void FillUniform(double conductivity, StencilOperator matrix)
    {
        (int count, int lines, int links) = (
            _axis.Count,
            _parts.Length / _partsPerLine,
            _axis.IsPeriodic ? _axis.Count : _axis.Count - 1
        );
        double[] areas = [.. _parts.Chunk(_partsPerLine).Select(line => -conductivity * line.Sum(part => part.Area))];
        double[] shapes = [.. Enumerable.Range(0, _axis.Mesh.Cells).Select(_axis.Mesh.Shape)],
            lower = matrix.Lower[_axis.Index];
        for (int block = 0; block < lines; block += _stride)
        {
            ReadOnlySpan<double> across = areas.AsSpan(block, _stride);
            if (_stride == 1)
            {
                TensorPrimitives.Multiply(
                    shapes.AsSpan(_axis.First, links),
                    across[0],
                    lower.AsSpan(block * count, links)
                );
            }

            for (int place = 0; _stride > 1 && place < links; place++)
            {
                TensorPrimitives.Multiply(across, shapes[_axis.First + place], Layer(lower, block, place));
            }

            if (_axis.First == 1)
            {
                VectorMath.AddScaled(-shapes[0], across, Layer(matrix.ColumnSums, block, 0));
            }

            if (_axis.Condition(Side.Right).Kind == BoundaryKind.Dirichlet)
            {
                VectorMath.AddScaled(-shapes[^1], across, Layer(matrix.ColumnSums, block, count - 1));
            }
        }

        if (!matrix.IsSymmetric)
        {
            lower.CopyTo(matrix.Upper[_axis.Index], 0);
        }

        Span<double> Layer(double[] entries, int block, int place) =>
            entries.AsSpan((block * count) + (place * _stride), _stride);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double Across(ReadOnlySpan<double> cells, int line, int offset)
    {
        double sum = 0;
        foreach (
            (int cell, double area) in new ReadOnlySpan<(int, double)>(_parts, line * _partsPerLine, _partsPerLine)
        )
        {
            sum += area * cells[cell + offset];
        }

        return sum;
    }

    private (int Cell, double Area)[] Widen(GridAxis other, int cellStride)
    {
        var parts = new (int Cell, double Area)[2 * _parts.Length * other.Count];
        for (int i = 0, next = 0; i < other.Count; i++)
        {
            (int first, double firstVolume, int second, double secondVolume) = other.CellsAround(
                other.First + i,
                wraps: true
            );
            foreach ((int cell, double area) in _parts)
            {
                parts[next++] = (cell + (first * cellStride), area * firstVolume);
                parts[next++] = (cell + (second * cellStride), area * secondVolume);
            }
        }

        return parts;
    }
}
