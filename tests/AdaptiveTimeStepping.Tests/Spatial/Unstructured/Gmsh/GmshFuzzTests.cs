using System.Text;
using CsCheck;
using static AdaptiveTimeStepping.Tests.MeshFiles;

namespace AdaptiveTimeStepping.Tests;

public class GmshFuzzTests
{
    private const int Mutants = 4000;

    // Memory bounds the work too, and unlike a time it does not depend on the load of the machine.
    private const long MostBytes = 4_000_000;

    // Only a hang takes this long.
    private const int MostMilliseconds = 60_000;

    [Fact(Timeout = MostMilliseconds)]
    public async Task Every_mutant_gives_a_mesh_or_a_format_error_at_little_cost()
    {
        Dictionary<string, byte[]> files = Valid.ToDictionary(name => name, Bytes);
        int meshes = 0;

        await Task.Run(() => Seeded.Check(Gen.Select(Gen.OneOfConst(Valid), Gen.Int), Mutants, sample =>
            {
                (string file, int seed) = sample;
                meshes += IsMesh(new Mutator(seed).Mutate(files[file])) ? 1 : 0;
            }));

        // Otherwise the mutants would not reach the checks of elements, or would be harmless.
        meshes.Should().BeInRange(Mutants / 50, Mutants / 2);
    }

    [Theory]
    [InlineData("plate-22")]
    [InlineData("plate-22-binary")]
    [InlineData("plate-41")]
    [InlineData("plate-41-binary")]
    public void A_file_that_is_cut_anywhere_is_called_truncated(string file)
    {
        byte[] bytes = Bytes(file);
        int whole = Encoding.Latin1.GetString(bytes).TrimEnd().Length;

        IEnumerable<string> unclear =
            from length in Enumerable.Range(1, whole - 1)
            let message = Assert.Throws<FormatException>(() => Parse(bytes[..length])).Message
            where !NamesTruncationAndPlace(message)
            select $"{length}: {message}";

        unclear.Should().BeEmpty();
    }

    [Fact]
    public void A_file_that_is_cut_in_its_appended_data_is_refused()
    {
        string text = Text("plate-data-22");
        string cut = text[..text.IndexOf("$EndNodeData", StringComparison.Ordinal)];

        FluentActions.Invoking(() => Parse(cut)).Should().Throw<FormatException>().WithMessage("*truncated*NodeData*");
    }

    private static bool NamesTruncationAndPlace(string message) =>
        message.Contains("truncated", StringComparison.Ordinal)
        && message.StartsWith("The stream, ", StringComparison.Ordinal);

    private static bool IsMesh(byte[] bytes)
    {
        long before = GC.GetAllocatedBytesForCurrentThread();
        ElementMesh mesh = null;
        Exception error = Record.Exception(() => mesh = Parse(bytes));
        (GC.GetAllocatedBytesForCurrentThread() - before).Should().BeLessThan(MostBytes);
        if (error is not null)
        {
            error.Should().BeOfType<FormatException>().Which.Message.Should().StartWith("The stream");
            return false;
        }

        mesh.WithBoundary("every outer side", (_, _, _) => true).ElementCount.Should().BePositive();
        return true;
    }
}
