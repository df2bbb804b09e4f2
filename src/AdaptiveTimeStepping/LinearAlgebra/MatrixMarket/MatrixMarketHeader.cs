namespace AdaptiveTimeStepping;

/// <summary>What a Matrix Market file declares before its entries: its banner line and its line of sizes.</summary>
internal sealed class MatrixMarketHeader
{
    private const string Example = "%%MatrixMarket matrix coordinate real general";

    // SciPy's addition to the format.
    private const string Unsigned = "unsigned-integer";

    private readonly MatrixMarketText _text;

    /// <summary>Reads the header, and leaves the text at its last line.</summary>
    public MatrixMarketHeader(MatrixMarketText text, MatrixMarketLimits limits)
    {
        _text = text;
        ReadBanner();
        ReadSizes(limits);
    }

    /// <summary>Whether all values are listed by column, with no positions.</summary>
    public bool IsArray { get; private set; }

    /// <summary>Whether positions are listed with no values.</summary>
    public bool IsPattern { get; private set; }

    /// <summary>Entry (j, i) over entry (i, j): 1 if symmetric, −1 if skew-symmetric, and 0 if general.</summary>
    public int MirrorSign { get; private set; }

    public bool HasSymmetry => MirrorSign != 0;

    public int Rows { get; private set; }

    public int Columns { get; private set; }

    /// <summary>The number of entries that the file must list.</summary>
    public int EntryCount { get; private set; }

    /// <summary>
    /// The number of entries if the file lists its diagonal. The format leaves the diagonal out of a skew-symmetric
    /// array, but MATLAB's mmwrite includes it. For any other file this is <see cref="EntryCount"/>.
    /// </summary>
    public int EntryCountWithDiagonal => IsArray && MirrorSign < 0 ? EntryCount + Rows : EntryCount;

    private void ReadBanner()
    {
        string[] words = FindBanner();
        RequireWord(words, 1, ["matrix"]);
        IsArray = RequireWord(words, 2, ["coordinate", "array"]) == "array";

        string[] numberKinds = ["real", "double", "integer", Unsigned];
        string valueKind = RequireWord(words, 3, IsArray ? numberKinds : [.. numberKinds, "pattern"]);
        IsPattern = valueKind == "pattern";

        // The negative of an unsigned integer wraps around, at a width that the file does not give.
        string[] signlessSymmetries = ["general", "symmetric", "hermitian"];
        string[] symmetries = valueKind == Unsigned ? signlessSymmetries : [.. signlessSymmetries, "skew-symmetric"];
        MirrorSign = RequireWord(words, 4, symmetries) switch
        {
            "general" => 0,
            "skew-symmetric" => -1,
            _ => 1,
        };
    }

    /// <summary>Skips blank lines and other comments, and returns the words of the banner in lower case.</summary>
    private string[] FindBanner()
    {
        // The banner starts with %, so to the text it is a comment, which has no words.
        while (_text.NextLine() && _text.WordCount == 0)
        {
            string line = _text.Line.ToString().ToLowerInvariant().Replace('%', ' ').Replace('\uFEFF', ' ');
            string[] words = line.Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries);

            // A comment may start with the name of the format too. A banner has both % signs, or names its object.
            bool isMarked = _text.Line.Contains("%%MatrixMarket", StringComparison.OrdinalIgnoreCase);
            bool namesObject = words is [_, "matrix" or "vector", ..];
            if (words is ["matrixmarket", ..] && (isMarked || namesObject))
            {
                return words;
            }
        }

        string found = _text.WordCount > 0 ? MatrixMarketText.Quote(_text.Line) : "the end of the file";
        throw _text.Error($"expected a header such as \"{Example}\", but found {found}.");
    }

    private string RequireWord(string[] words, int index, string[] known)
    {
        if (index < words.Length && known.Contains(words[index]))
        {
            return words[index];
        }

        string found = index < words.Length ? MatrixMarketText.Quote(words[index]) : "nothing";
        throw _text.Error($"the header has {found} where only {string.Join(" or ", known)} can be read.");
    }

    private void ReadSizes(MatrixMarketLimits limits)
    {
        if (!_text.NextData())
        {
            throw _text.Error($"the file ends before the size of the matrix.");
        }

        _text.ExpectWords(
            IsArray ? 2 : 3,
            IsArray ? "the numbers of rows and columns" : "the numbers of rows, columns and entries"
        );
        Rows = WithinLimit(ReadSize(0, "rows"), "rows", limits.MaxSize, nameof(limits.MaxSize));
        Columns = WithinLimit(ReadSize(1, "columns"), "columns", limits.MaxSize, nameof(limits.MaxSize));
        double entries = IsArray ? (double)Rows * Columns : ReadSize(2, "entries");
        EntryCount = WithinLimit(entries, "entries", limits.MaxEntries, nameof(limits.MaxEntries));
        if (HasSymmetry && Rows != Columns)
        {
            throw _text.Error($"a matrix with a symmetry must be square, but this one is {Rows} by {Columns}.");
        }

        if (IsArray && HasSymmetry)
        {
            // The lower triangle: with the diagonal if symmetric, and without it if skew-symmetric.
            EntryCount = (EntryCount + (MirrorSign * Rows)) / 2;
        }
    }

    private double ReadSize(int word, string what) => _text.Whole(word, $"the number of {what}", 0, double.MaxValue);

    private int WithinLimit(double value, string what, int limit, string setting)
    {
        if (value > limit)
        {
            string advice = $"If that size is right, raise MatrixMarketLimits.{setting}.";
            throw _text.Error($"{value} {what} are more than the limit of {limit}. {advice}");
        }

        return (int)value;
    }
}
