using System.Buffers.Binary;
using System.Text;
using static AdaptiveTimeStepping.Tests.MeshFiles;

namespace AdaptiveTimeStepping.Tests;

public class GmshBadInputTests
{
    // Reading one of the small files takes far less than this, and allocating a false count far more.
    private const long MostBytes = 1_000_000;

    [Theory]
    [InlineData("refused-version-1", ", line 1: *2.2 or 4.1*")]
    [InlineData("refused-version-40", ", line 2: *version 4,*2.2 or 4.1*")]
    [InlineData("refused-lines", ": *no surface or volume elements*")]
    [InlineData("refused-shell", ": *z runs from 0 to 3*gmsh -3*")]
    [InlineData("refused-third-order", ", line *type 26*second order*")]
    [InlineData("refused-pyramids", ", line *type 7 is a pyramid*")]
    public void A_mesh_of_another_kind_is_refused_with_its_path_and_the_reason(string file, string message) =>
        FluentActions.Invoking(() => Read(file)).Should().Throw<FormatException>().WithMessage(PathOf(file) + message);

    [Theory]
    [InlineData("", "*line 1:*empty*")]
    [InlineData(" \r\n", "*line 1:*empty*")]
    [InlineData("Point(1) = {0, 0, 0};", "*line 1: Expected $MeshFormat*\"Point(1)\"*")]
    [InlineData("(0 \"A mesh for Fluent\")", "*line 1: Expected $MeshFormat*")]
    [InlineData("\0\u0001\u0002 x", "*line 1: Expected $MeshFormat*")]
    public void A_file_that_is_no_mesh_is_refused(string text, string message) =>
        Refusal(Encoding.UTF8.GetBytes(text)).Should().Match(message);

    [Theory]
    [InlineData("plate-22", "2.2 0 8", "3.0 0 8", "*version 3,*")]
    [InlineData("plate-22", "2.2 0 8", "2.2 2 8", "*kind 2*")]
    [InlineData("plate-22", "3 3 0 0", "3 3,5 0 0", "*a coordinate*\"3,5\"*")]
    [InlineData("plate-22", "3 3 0 0", "3 nan 0 0", "*finite*")]
    [InlineData("plate-22", "3 3 0 0", "3 1e999 0 0", "*finite*")]
    [InlineData("plate-22", "3 3 0 0", "3 3 0", "*too many or too few*")]
    [InlineData("plate-22", "3 3 0 0", "3 3 0 0 0", "*too many or too few*")]
    [InlineData("plate-22", "3 3 0 0", "2 3 0 0", "*Node 2 is defined twice*")]
    [InlineData("plate-22", "3 3 0 0", "-3 3 0 0", "*the tag of a node*-3*")]
    [InlineData("plate-22", "20 2 2 6 1 1 7 12", "20 999 2 6 1 1 7 12", "*type 999 is unknown*")]
    [InlineData("plate-22", "20 2 2 6 1 1 7 12", "20 2 2 6 1 1 7 16", "*Element 20 has node 16*")]
    [InlineData("plate-22", "20 2 2 6 1 1 7 12", "20 2 2 6 1 1 7", "*too many or too few*")]
    [InlineData("plate-22", "$EndNodes", "$EndNode", "*Expected $EndNodes*")]
    [InlineData("plate-41", "2 1 0 0 0 ", "2 1 0 0 0 9", "*$Entities has too many or too few*")]
    [InlineData("plate-41", "2 1 2 8", "2 1 999 8", "*type 999 is unknown*")]
    [InlineData("plate-41", "2 1 2 8", "4 1 2 8", "*dimension*4*")]
    [InlineData("plate-41", "16 1 7 12 ", "16 1 7 99", "*Element 16 has node 99*")]
    [InlineData("plate-41", "16 1 7 12 ", "16 1 7 12 14", "*too many or too few*")]
    public void A_fault_in_a_line_is_reported_with_its_number(string file, string line, string faulty, string message)
    {
        int number = Array.IndexOf(Text(file).Split('\n'), line) + 1;
        string text = Text(file).With($"\n{line}\n", $"\n{faulty}\n");

        Refusal(text).Should().Match($"The stream, line {number}: {message}");
        Refusal(text.ReplaceLineEndings("\r\n")).Should().Match($"The stream, line {number}: {message}");
    }

    [Theory]
    [InlineData("plate-22", "$PhysicalNames\n", "8", "\n")]
    [InlineData("plate-22", "$Nodes\n", "15", "\n")]
    [InlineData("plate-22", "$Elements\n", "43", "\n")]
    [InlineData("plate-22", "\n20 2 ", "2", " 6")]
    [InlineData("plate-41", "$Entities\n", "6", " ")]
    [InlineData("plate-41", "\n2 1 0 0 3 1 0 ", "2", " 7")]
    [InlineData("plate-41", "$Nodes\n", "15", " ")]
    [InlineData("plate-41", "$Nodes\n15 ", "15", " ")]
    [InlineData("plate-41", "\n2 2 0 ", "1", "\n")]
    [InlineData("plate-41", "$Elements\n", "10", " ")]
    [InlineData("plate-41", "$Elements\n10 ", "27", " ")]
    [InlineData("plate-41", "\n2 1 2 ", "8", "\n")]
    public void A_false_count_in_text_is_refused_without_allocating_it(
        string file,
        string before,
        string count,
        string after
    )
    {
        string[] counts = ["-1", "0", "3", "50", "100000000", "2147483647", "4294967297", "99999999999999999999"];
        foreach (string wrong in counts)
        {
            string text = Text(file).With(before + count + after, before + wrong + after);

            Refusal(text).Should().Match("The stream, line *", "the count is {0}", wrong);
        }
    }

    [Theory]
    [InlineData("plate-41-binary", "$Entities\n", 0, 8)]
    [InlineData("plate-41-binary", "$Nodes\n", 0, 8)]
    [InlineData("plate-41-binary", "$Nodes\n", 8, 8)]
    [InlineData("plate-41-binary", "$Nodes\n", 44, 8)]
    [InlineData("plate-41-binary", "$Elements\n", 8, 8)]
    [InlineData("plate-41-binary", "$Elements\n", 44, 8)]
    [InlineData("plate-partitioned-41-binary", "$PartitionedEntities\n", 8, 8)]
    [InlineData("plate-22-binary", "$Elements\n43\n", 4, 4)]
    [InlineData("plate-22-binary", "$Elements\n43\n", 8, 4)]
    public void A_false_count_in_binary_is_refused_at_its_byte(string file, string header, int offset, int size)
    {
        foreach (long wrong in new[] { -1, 100_000_000, int.MaxValue, long.MaxValue })
        {
            byte[] bytes = Bytes(file);
            int place = bytes.AsSpan().IndexOf(Encoding.ASCII.GetBytes(header)) + header.Length + offset;
            byte[] count = new byte[sizeof(long)];
            BinaryPrimitives.WriteInt64LittleEndian(count, wrong);
            count.AsSpan(0, size).CopyTo(bytes.AsSpan(place));

            Refusal(bytes).Should().StartWith($"The stream, byte {place} in {header.Split('\n')[0]}:");
        }
    }

    [Theory]
    [InlineData("plate-22-binary")]
    [InlineData("plate-41-binary")]
    public void A_binary_file_whose_line_ends_were_converted_is_refused(string file)
    {
        string converted = Encoding.Latin1.GetString(Bytes(file)).Replace("\n", "\r\n", StringComparison.Ordinal);

        Refusal(Encoding.Latin1.GetBytes(converted)).Should().Match("The stream, byte *");
    }

    [Theory]
    [InlineData("4 0.5 0.5 0", "Element 72, a triangle at *is flat*")]
    [InlineData("4 0.2 0.2 0", "Element 7?, a triangle at *is inverted*")]
    public void A_bad_element_is_named_by_its_tag(string lastNode, string message)
    {
        string text = Version2(["1 0 0 0", "2 1 0 0", "3 0 1 0", lastNode], ["71 2 0 1 2 3", "72 2 0 2 4 3"]);

        Refusal(text).Should().Match("The stream: " + message);
    }

    [Fact]
    public void A_stream_that_is_past_its_end_is_empty()
    {
        using var stream = new MemoryStream(Bytes("plate-22")) { Position = 100_000 };

        stream.Invoking(ElementMesh.ReadFrom).Should().Throw<FormatException>().WithMessage("*empty*");
    }

    [Fact]
    public void A_missing_file_and_a_null_stream_get_the_usual_exceptions()
    {
        FluentActions.Invoking(() => Read("missing")).Should().Throw<FileNotFoundException>();
        FluentActions.Invoking(() => ElementMesh.ReadFrom(null)).Should().Throw<ArgumentNullException>();
    }

    private static string Refusal(string text) => Refusal(Encoding.UTF8.GetBytes(text));

    /// <summary>The message with which a file is refused, which must take little memory.</summary>
    private static string Refusal(byte[] bytes)
    {
        long before = GC.GetAllocatedBytesForCurrentThread();
        FormatException error = Assert.Throws<FormatException>(() => Parse(bytes));
        (GC.GetAllocatedBytesForCurrentThread() - before).Should().BeLessThan(MostBytes);
        return error.Message;
    }
}
