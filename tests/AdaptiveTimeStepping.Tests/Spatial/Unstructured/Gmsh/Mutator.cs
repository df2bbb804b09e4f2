using System.Text;

namespace AdaptiveTimeStepping.Tests;

/// <summary>Damages a file in a few places. The same seed does the same damage.</summary>
internal sealed class Mutator(int seed)
{
    private const int MostChanges = 3;
    private const int LongestRun = 40;

    private static readonly string[] Words =
    [
        .. "0 1 2 3 4 5 6 9 11 15 17 -1 0.5 1e-300 1e308 -1e308 nan inf $Nodes $EndNodes $Elements \"".Split(' '),
        .. "65535 100000000 2147483647 -2147483648 4294967296 9223372036854775807".Split(' '),
    ];

    private static readonly byte[][] Numbers =
    [
        .. new[] { 0, 1, 2, 3, -1, 100_000_000, int.MaxValue, int.MinValue }.Select(BitConverter.GetBytes),
        .. new[] { long.MaxValue, long.MinValue }.Select(BitConverter.GetBytes),
        .. new[] { double.NaN, double.MaxValue, double.Epsilon, 1 }.Select(BitConverter.GetBytes),
    ];

    private readonly Random _random = new(seed);

    public byte[] Mutate(byte[] bytes)
    {
        Func<byte[], byte[]>[] changes =
        [
            FlipBit,
            OverwriteNumber,
            DeleteRun,
            RepeatRun,
            file => ChangePart(file, ' ', _ => Pick(Words)),
            file => ChangePart(file, ' ', Pick),
            file => ChangePart(file, '\n', _ => ""),
            file => ChangePart(file, '\n', Pick),
        ];
        for (int left = _random.Next(1, MostChanges + 1); left > 0; left--)
        {
            bytes = Pick(changes)(bytes);
        }

        return bytes;
    }

    private T Pick<T>(T[] choices) => choices[_random.Next(choices.Length)];

    private (int Start, int End) PickRun(byte[] bytes)
    {
        int start = _random.Next(bytes.Length);
        return (start, Math.Min(start + _random.Next(1, LongestRun), bytes.Length));
    }

    private byte[] FlipBit(byte[] bytes)
    {
        byte[] copy = [.. bytes];
        copy[_random.Next(copy.Length)] ^= (byte)(1 << _random.Next(8));
        return copy;
    }

    private byte[] OverwriteNumber(byte[] bytes)
    {
        byte[] copy = [.. bytes];
        byte[] number = Pick(Numbers);
        number.CopyTo(copy, _random.Next(copy.Length - number.Length));
        return copy;
    }

    private byte[] DeleteRun(byte[] bytes)
    {
        (int start, int end) = PickRun(bytes);
        return [.. bytes[..start], .. bytes[end..]];
    }

    private byte[] RepeatRun(byte[] bytes)
    {
        (int start, int end) = PickRun(bytes);
        return [.. bytes[..end], .. bytes[start..]];
    }

    /// <summary>Replaces a word or a line by something that may depend on all of them.</summary>
    private byte[] ChangePart(byte[] bytes, char separator, Func<string[], string> replacement)
    {
        string[] parts = Encoding.Latin1.GetString(bytes).Split(separator);
        int place = _random.Next(parts.Length);

        // Most of a binary file may be one part, and must stay for the next change.
        if (parts[place].Length < bytes.Length / 2)
        {
            parts[place] = replacement(parts);
        }

        return Encoding.Latin1.GetBytes(string.Join(separator, parts));
    }
}
