using System.Globalization;
using System.IO.Compression;
using System.Text;
using CsCheck;
using MathNet.Numerics.LinearAlgebra;

namespace AdaptiveTimeStepping.Tests;

public class MatrixMarketTests
{
    private const string Banner = "%%MatrixMarket matrix ";
    private const string General = Banner + "coordinate real general\n";
    private const string Symmetric = Banner + "coordinate real symmetric\n";
    private const string Clean = General + "% A comment\n2 2 4\n1 1 1.5\n1 2 -2\n2 1 -2\n2 2 300\n";

    private static readonly double[,] Expected =
    {
        { 1.5, -2 },
        { -2, 300 },
    };

    [Theory]
    [InlineData(Clean)]
    [InlineData(
        "\r\n%%matrixmarket\tMATRIX  Coordinate REAL General \r\n\r\n 2\t2\t4\r\n"
            + "1 1 +1.5\r\n\r\n% note\r\n1 2 -2. % note\r\n2 1 -.2E1\r\n2 2 300\r\n\u001A"
    )]
    [InlineData(General + "2 2 4\r1 1 0.15D+01\r1 2 -2d0\r2.0e0 1 -2\r2 2 3.0+002")]
    [InlineData(General + "2 2 6\n2 2 100\n1 2 -2\n1 1 1.5\n2 1 -2\n2 2 200\n1 1 0\n")]
    [InlineData(Symmetric + "2 2 3\n1 1 1.5\n2 1 -2\n2 2 300\n")]
    [InlineData(Symmetric + "2 2 4\n1 1 1.5\n1 2 -1\n1 2 -1\n2 2 300\n")]
    [InlineData(Symmetric + "2 2 4\n1 1 1.5\n1 2 -2\n2 1 -2\n2 2 300\n")]
    [InlineData(Banner + "array real symmetric\n2 2\n1.5\n-2\n300\n")]
    public void Spellings_of_one_matrix_read_alike(string text) =>
        Read(text).ToArray().Should().BeEquivalentTo(Expected);

    [Theory]
    [InlineData("array integer general\n2 3\n1\n2\n3\n4\n5\n6", new double[] { 1, 3, 5, 2, 4, 6 })]
    [InlineData("array real skew-symmetric\n3 3\n1\n2\n3", new double[] { 0, -1, -2, 1, 0, -3, 2, 3, 0 })]
    [InlineData(
        "array real skew-symmetric\n3 3\n 0\n 1\n 2\n 0\n 3\n-0",
        new double[] { 0, -1, -2, 1, 0, -3, 2, 3, 0 }
    )]
    [InlineData("array real skew-symmetric\n3 3\n0\n1\n0", new double[] { 0, 0, -1, 0, 0, 0, 1, 0, 0 })]
    [InlineData("array real skew-symmetric\n1 1", new double[] { 0 })]
    [InlineData("array real skew-symmetric\n1 1\n0", new double[] { 0 })]
    [InlineData("array unsigned-integer symmetric\n%\n2 2\n1\n2\n3", new double[] { 1, 2, 2, 3 })]
    [InlineData("coordinate unsigned-integer general\n1 2 1\n1 2 10000000000000000000", new double[] { 0, 1e19 })]
    [InlineData("array integer general\n1 1\n1000000000000000019884624838656", new double[] { 1e30 })]
    [InlineData("coordinate integer skew-symmetric\n2 2 1\n2 1 7", new double[] { 0, -7, 7, 0 })]
    [InlineData("coordinate pattern symmetric\n2 2 2\n2 1\n2 2", new double[] { 0, 1, 1, 1 })]
    [InlineData("coordinate real symmetric\n2 2 0", new double[] { 0, 0, 0, 0 })]
    public void Each_kind_of_file_gives_its_rows(string text, double[] rows) =>
        Read(Banner + text).ToRowMajorArray().Should().Equal(rows);

    [Fact]
    public void Encoding_compression_and_culture_do_not_matter()
    {
        var commas = (CultureInfo)CultureInfo.InvariantCulture.Clone();
        commas.NumberFormat.NumberDecimalSeparator = ",";
        commas.NumberFormat.NegativeSign = "−";
        CultureInfo before = CultureInfo.CurrentCulture;
        CultureInfo.CurrentCulture = commas;
        try
        {
            foreach (Encoding encoding in new[] { Encoding.UTF8, Encoding.Unicode, Encoding.BigEndianUnicode })
            {
                byte[] bare = encoding.GetBytes(Clean.TrimEnd());
                byte[] marked = [.. encoding.Preamble, .. bare];
                new[] { bare, marked, Zip(bare), Zip(marked) }
                    .Should()
                    .AllSatisfy(bytes => Read(bytes).ToArray().Should().BeEquivalentTo(Expected));
            }

            using var written = new MemoryStream();
            MatrixMarket.WriteTo(written, Read(Clean));
            Encoding.UTF8.GetString(written.ToArray()).Should().Be(Symmetric + "2 2 3\n1 1 1.5\n2 1 -2\n2 2 300\n");
        }
        finally
        {
            CultureInfo.CurrentCulture = before;
        }
    }

    [Fact]
    public void A_stream_that_cannot_seek_is_read()
    {
        using var stream = new GZipStream(
            new MemoryStream(Zip(Encoding.UTF8.GetBytes(Clean))),
            CompressionMode.Decompress
        );
        MatrixMarket.ReadFrom(stream).ToArray().Should().BeEquivalentTo(Expected);
    }

    [Theory]
    [InlineData("", "line 1: expected a header*end of the file*")]
    [InlineData("% note\n2 2 1\n", "line 2: expected a header*")]
    [InlineData(Banner + "coordinate complex general\n", "line 1:*\"complex\"*")]
    [InlineData(General, "line 1: the file ends before the size*")]
    [InlineData(General + "2 2\n", "line 2: expected the numbers of rows, columns and entries*")]
    [InlineData(General + "2 -2 1\n", "line 2: the number of columns must be at least 0*")]
    [InlineData(General + "2 2 2\r\n\r\n1 1 1\r\n", "line 4: the file ends after 1 of its 2 entries*")]
    [InlineData(General + "2 2 1\n1 1 1\n2 2 1\n", "line 4: the file goes on*")]
    [InlineData(General + "2 2 1\n1 1", "line 3: expected a row, a column and a value*")]
    [InlineData(General + "2 2 1\n0 1 1", "line 3: the row must be at least 1*")]
    [InlineData(General + "2 2 1\n1 3 1", "line 3: the column must be at most 2*")]
    [InlineData(General + "2 2 1\n1.5 1 1", "line 3: the row must be a whole number*")]
    [InlineData(General + "2 2 1\n1 1 1,5", "line 3:*decimal point*")]
    [InlineData(General + "2 2 1\n1 1 1e999", "line 3:*not a finite number*")]
    [InlineData(Symmetric + "2 3 0\n", "line 2:*must be square*")]
    [InlineData(Symmetric + "2 2 2\n2 1 1\n1 2 3\n", "line 3: entry (2, 1) is 1 and entry (1, 2) is 3*")]
    [InlineData(Banner + "coordinate real skew-symmetric\n2 2 1\n1 1 1\n", "line 3:*skew-symmetric*")]
    [InlineData(Banner + "array real skew-symmetric\n2 2\n0\n1\n", "line 4:*2 entries, but needs 1, or 3 with*")]
    [InlineData(Banner + "array real skew-symmetric\n2 2\n0\n1\n0\n0\n", "line 6: the file goes on after the 3*")]
    [InlineData(Banner + "array real skew-symmetric\n2 2\n0\n1\n5\n", "line 5:*entry (2, 2) is 5*skew-symmetric*")]
    [InlineData(Banner + "array unsigned-integer skew-symmetric\n2 2\n255\n", "line 1:*\"skew-symmetric\"*")]
    public void A_bad_file_gets_a_message_with_its_line(string text, string message) =>
        FluentActions
            .Invoking(() => Read(text))
            .Should()
            .Throw<FormatException>()
            .WithMessage("The stream, " + message);

    [Fact]
    public void An_archive_cut_anywhere_is_refused_or_still_holds_everything()
    {
        byte[] whole = Zip(Encoding.UTF8.GetBytes(Clean));
        for (int length = 0; length < whole.Length; length++)
        {
            Matrix<double> matrix = null;
            Exception error = Record.Exception(() => matrix = Read(whole[..length]));
            (error is FormatException || Read(Clean).Equals(matrix)).Should().BeTrue($"of the cut at {length}");
        }
    }

    [Theory]
    [InlineData(General + "10000001 1 0\n", "*MaxSize*")]
    [InlineData(General + "1 99999999999999999999 0\n", "*MaxSize*")]
    [InlineData(General + "9 9 100000001\n", "*MaxEntries*")]
    [InlineData(Banner + "array real general\n65536 65536\n", "*MaxEntries*")]
    [InlineData(General + "10000000 10000000 100000000\n1 1 1\n", "*ends after 1 of*")]
    [InlineData(Banner + "array real general\n10000 10000\n1\n", "*ends after 1 of*")]
    public void What_a_header_claims_is_not_allocated(string text, string message)
    {
        long before = GC.GetAllocatedBytesForCurrentThread();
        Exception error = Record.Exception(() => Read(text));
        (GC.GetAllocatedBytesForCurrentThread() - before).Should().BeLessThan(500_000);
        error.Should().BeOfType<FormatException>().Which.Message.Should().Match(message);
    }

    [Fact]
    public void The_limits_can_be_set()
    {
        Read(Clean, new() { MaxSize = 2, MaxEntries = 4 }).RowCount.Should().Be(2);
        FluentActions
            .Invoking(() => Read(Clean, new() { MaxSize = 1 }))
            .Should()
            .Throw<FormatException>()
            .WithMessage("*line 3: 2 rows*limit of 1*");
        FluentActions
            .Invoking(() => Read(Clean, new() { MaxEntries = 3 }))
            .Should()
            .Throw<FormatException>()
            .WithMessage("*line 3: 4 entries*limit of 3*");
    }

    [Fact]
    public void What_is_written_reads_back_exactly() =>
        Gen.Select(
                Gen.Int[1, 6],
                Gen.Int[1, 6],
                Gen.Bool.Array[3],
                Gen.OneOf(Gen.Const(0.0), Gen.Double[-1e30, 1e30], Gen.Double[-1, 1]).Array[36]
            )
            .Check(200, sample =>
            {
                (int rows, int columns, bool[] flags, double[] values) = sample;
                bool sparse = flags[0];
                bool symmetric = flags[1];
                bool integers = flags[2];
                Matrix<double> matrix = CreateMatrix.Dense(rows, symmetric ? rows : columns, (i, j) =>
                    values[symmetric && j > i ? (6 * j) + i : (6 * i) + j]
                );
                matrix = integers ? matrix.PointwiseRound() : matrix;
                if (integers && matrix.Exists(value => Math.Abs(value) > long.MaxValue))
                {
                    Assert.Throws<ArgumentException>(() => MatrixMarket.WriteTo(Stream.Null, matrix, asIntegers: true));
                    matrix = matrix.Remainder(long.MaxValue);
                }

                using var stream = new MemoryStream();
                MatrixMarket.WriteTo(
                    stream,
                    sparse ? CreateMatrix.SparseOfMatrix(matrix) : matrix,
                    asIntegers: integers
                );
                Matrix<double> read = Read(stream.ToArray());
                (read.RowCount, read.Storage.IsDense).Should().Be((rows, !sparse));
                read.ToRowMajorArray().Should().Equal(matrix.ToRowMajorArray());
            });

    [Theory]
    [InlineData(-9223372036854775808.0, "-9223372036854775808")]
    [InlineData(9223372036854774784.0, "9223372036854774784")]
    public void The_widest_integers_of_64_bits_are_written_in_full(double value, string digits)
    {
        using var written = new MemoryStream();
        MatrixMarket.WriteTo(written, CreateMatrix.Dense(1, 1, value), asIntegers: true);
        Encoding.UTF8.GetString(written.ToArray()).Should().Be($"{Banner}array integer symmetric\n1 1\n{digits}\n");
    }

    [Theory]
    [InlineData(1e30)]
    [InlineData(9223372036854775808.0)]
    [InlineData(-9223372036854777856.0)]
    public void A_wider_number_is_not_written_as_an_integer(double value) =>
        FluentActions
            .Invoking(() => MatrixMarket.WriteTo(Stream.Null, CreateMatrix.Dense(1, 1, value), asIntegers: true))
            .Should()
            .Throw<ArgumentException>()
            .WithMessage("*64 bits*matrix[0, 0]*asIntegers*");

    [Fact]
    public void A_file_is_gzipped_by_its_name_and_survives_a_refused_matrix()
    {
        string path = Path.Combine(Path.GetTempPath(), $"{Guid.NewGuid()}.mtx.gz");
        try
        {
            MatrixMarket.Write(path, Read(Clean));
            FluentActions
                .Invoking(() => MatrixMarket.Write(path, Read(Clean), asIntegers: true))
                .Should()
                .Throw<ArgumentException>()
                .WithMessage("*matrix[0, 0] is 1.5*");
            File.ReadAllBytes(path).Should().StartWith([0x1F, 0x8B]);
            MatrixMarket.Read(path).ToArray().Should().BeEquivalentTo(Expected);
        }
        finally
        {
            File.Delete(path);
        }
    }

    private static Matrix<double> Read(string text, MatrixMarketLimits limits = null) =>
        Read(Encoding.UTF8.GetBytes(text), limits);

    private static Matrix<double> Read(byte[] bytes, MatrixMarketLimits limits = null) =>
        MatrixMarket.ReadFrom(new MemoryStream(bytes), limits);

    private static byte[] Zip(byte[] bytes)
    {
        using var zipped = new MemoryStream();
        using (var zip = new GZipStream(zipped, CompressionLevel.Optimal))
        {
            zip.Write(bytes);
        }

        return zipped.ToArray();
    }
}
