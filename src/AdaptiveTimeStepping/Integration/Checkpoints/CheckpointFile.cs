using System.Security.Cryptography;
using static System.FormattableString;

namespace AdaptiveTimeStepping;

/// <summary>
/// The file of a checkpoint: a signature, the SHA-256 checksum of all that follows, the version, and the
/// <see cref="SavedRun"/>.
/// </summary>
internal static class CheckpointFile
{
    private const int Version = 1;

    private static ReadOnlySpan<byte> Signature => "ATSCHKPT"u8;

    private static int ContentStart => Signature.Length + SHA256.HashSizeInBytes;

    /// <summary>Writes beside the file and then renames, so that a kill at any moment leaves a whole one.</summary>
    public static void Write(string path, SavedRun run)
    {
        string unfinished = path + ".tmp";
        using (FileStream file = OutputFile.Create(unfinished))
        {
            using var writer = new BinaryWriter(file);
            writer.Write(Signature);
            file.Position = ContentStart;
            writer.Write(Version);
            run.Write(writer);
            byte[] checksum = ChecksumOf(file);
            file.Position = Signature.Length;
            writer.Write(checksum);
            file.Flush(flushToDisk: true);
        }

        File.Move(unfinished, path, overwrite: true);
    }

    /// <exception cref="InvalidDataException">It is no checkpoint, or damaged, or of a later version.</exception>
    public static SavedRun Read(string path)
    {
        using FileStream file = File.OpenRead(path);
        using var reader = new BinaryReader(file);
        if (!Signature.StartsWith(reader.ReadBytes(Signature.Length)))
        {
            throw new InvalidDataException(
                $"{path} is not a checkpoint, or its start is damaged. Choose another path, or delete it."
            );
        }

        byte[] checksum = reader.ReadBytes(SHA256.HashSizeInBytes);
        if (file.Length < ContentStart + sizeof(int) || !checksum.AsSpan().SequenceEqual(ChecksumOf(file)))
        {
            throw new InvalidDataException(
                $"The checkpoint {path} is damaged: its checksum does not match. Delete it to start afresh."
            );
        }

        file.Position = ContentStart;
        int version = reader.ReadInt32();
        return version == Version
            ? SavedRun.Read(reader)
            : throw new InvalidDataException(
                Invariant($"The checkpoint {path} has version {version}, but this library reads version {Version}.")
            );
    }

    private static byte[] ChecksumOf(FileStream file)
    {
        file.Position = ContentStart;
        return SHA256.HashData(file);
    }
}
