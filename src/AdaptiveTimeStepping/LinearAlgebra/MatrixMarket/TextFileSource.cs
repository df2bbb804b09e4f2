using System.Buffers.Binary;
using System.IO.Compression;
using System.Text;

namespace AdaptiveTimeStepping;

/// <summary>The rest of a stream as text, gzipped or not, in UTF-8 or UTF-16. It leaves the stream open.</summary>
/// <remarks>Damaged gzip data show as an <see cref="InvalidDataException"/> when they are read.</remarks>
internal sealed class TextFileSource
{
    private const int BufferSize = 16384;

    private readonly Stream _stream;
    private readonly long _origin;
    private readonly bool _isCompressed;

    public TextFileSource(Stream stream)
    {
        _stream = stream.CanSeek ? stream : CopyToMemory(stream);
        _origin = _stream.Position;

        // The two bytes with which every gzip archive starts.
        _isCompressed = (_stream.ReadByte(), _stream.ReadByte()) is (0x1F, 0x8B);
    }

    public StreamReader OpenReader()
    {
        Encoding encoding = GuessEncoding();
        return new StreamReader(
            Rewind(),
            encoding,
            detectEncodingFromByteOrderMarks: true,
            BufferSize,
            leaveOpen: !_isCompressed
        );
    }

    /// <summary>
    /// GZipStream ends quietly where an archive is cut, which could be inside the last number. A whole archive ends
    /// with the length of its text. This moves the stream, so ask only at the end of the text.
    /// </summary>
    public bool IsTruncatedArchive()
    {
        if (!_isCompressed)
        {
            return false;
        }

        using Stream text = Rewind();
        byte[] buffer = new byte[BufferSize];
        long length = 0;
        int count;
        do
        {
            count = text.Read(buffer);
            length += count;
        } while (count > 0);

        _stream.Seek(-sizeof(uint), SeekOrigin.End);
        _stream.ReadExactly(buffer, 0, sizeof(uint));
        return BinaryPrimitives.ReadUInt32LittleEndian(buffer) != (uint)length;
    }

    private static MemoryStream CopyToMemory(Stream stream)
    {
        var copy = new MemoryStream();
        stream.CopyTo(copy);
        copy.Position = 0;
        return copy;
    }

    /// <summary>
    /// A byte-order mark overrides this. Without one, the zero half of the first ASCII character gives UTF-16 away.
    /// </summary>
    private Encoding GuessEncoding()
    {
        Stream start = Rewind();
        using Stream? owned = _isCompressed ? start : null;
        return (start.ReadByte(), start.ReadByte()) switch
        {
            (_, 0) => Encoding.Unicode,
            (0, _) => Encoding.BigEndianUnicode,
            _ => Encoding.UTF8,
        };
    }

    private Stream Rewind()
    {
        _stream.Position = _origin;
        return _isCompressed ? new GZipStream(_stream, CompressionMode.Decompress, leaveOpen: true) : _stream;
    }
}
