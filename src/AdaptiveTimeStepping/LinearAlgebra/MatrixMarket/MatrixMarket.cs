using System.IO.Compression;
using MathNet.Numerics.LinearAlgebra;

namespace AdaptiveTimeStepping;

/// <summary>Reads and writes real matrices in the Matrix Market format, whatever the current culture.</summary>
public static class MatrixMarket
{
    /// <summary>
    /// Reads a file, gzipped or not. A coordinate file gives a sparse matrix, and an array file a dense one.
    /// </summary>
    /// <exception cref="FormatException">
    /// The file is malformed, truncated or past the limits. The message names the line.
    /// </exception>
    public static Matrix<double> Read(string path, MatrixMarketLimits? limits = null)
    {
        using FileStream file = File.OpenRead(path);
        return MatrixMarketReader.Read(file, path, limits ?? new());
    }

    /// <summary>Reads the rest of a stream as if it were a file, and leaves it open.</summary>
    /// <exception cref="FormatException">
    /// The text is malformed, truncated or past the limits. The message names the line.
    /// </exception>
    public static Matrix<double> ReadFrom(Stream stream, MatrixMarketLimits? limits = null) =>
        MatrixMarketReader.Read(Require.NotNull(stream), "The stream", limits ?? new());

    /// <summary>
    /// Writes a dense matrix as an array and any other as coordinates, with the digits to read back exactly.
    /// </summary>
    /// <param name="path">The file, which is gzipped if its name ends in .gz. Its folder is made if need be.</param>
    /// <param name="matrix">The matrix, whose entries must be finite.</param>
    /// <param name="useSymmetry">Whether to store only the lower triangle if the matrix equals its transpose.</param>
    /// <param name="asIntegers">
    /// Whether to declare the entries integers. They must then be whole numbers that fit a signed 64-bit integer.
    /// </param>
    public static void Write(string path, Matrix<double> matrix, bool useSymmetry = true, bool asIntegers = false)
    {
        // Made first, so that a matrix that is refused leaves an existing file alone.
        var writer = new MatrixMarketWriter(matrix, useSymmetry, asIntegers);
        using FileStream file = OutputFile.Create(path);
        using Stream stream = path.EndsWith(".gz", StringComparison.OrdinalIgnoreCase)
            ? new GZipStream(file, CompressionLevel.Optimal)
            : file;
        writer.WriteTo(stream);
    }

    /// <summary>Writes the same text to a stream, and leaves it open.</summary>
    public static void WriteTo(
        Stream stream,
        Matrix<double> matrix,
        bool useSymmetry = true,
        bool asIntegers = false
    ) => new MatrixMarketWriter(matrix, useSymmetry, asIntegers).WriteTo(Require.NotNull(stream));
}
