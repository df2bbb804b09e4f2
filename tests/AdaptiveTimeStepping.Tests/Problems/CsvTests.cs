using System.Globalization;
using System.Text;
using CsCheck;

namespace AdaptiveTimeStepping.Tests;

public sealed class CsvTests : IDisposable
{
    private readonly string _path = Path.GetTempFileName();

    public void Dispose() => File.Delete(_path);

    private TimeSeries Read(
        string text,
        CsvOptions options = null,
        Encoding encoding = null,
        string value = "Temperature"
    )
    {
        File.WriteAllText(_path, text.Replace('¶', '\n'), encoding ?? new UTF8Encoding(false));
        return TimeSeries.ReadCsv(_path, "Date", value, options);
    }

    private static void ShouldRiseInAnHour(TimeSeries series) =>
        new[] { -1.0, 0, 1800, 3600 }.Select(series.ValueAt).Should().Equal(-1.5, -1.5, 616.5, 1234.5);

    [Theory]
    [InlineData("Date,Temperature¶2024-01-13 23:00,-1.5¶2024-01-14 00:00,1234.5")]
    [InlineData("Date;Temperature\r¶13.01.2024 23:00;-1,5\r¶14.01.2024 00:00;1.234,5\r¶;\r¶")]
    [InlineData(
        "Wall, north¶5\" probe¶¶ TEMPERATURE (°C) \tdate¶°C\tUTC¶−1.5\t1/13/2024 11:00 PM¶¶1,234.5\t1/14/2024 12:00 AM"
    )]
    [InlineData(
        "sep=,¶\"Date\",\"Note\",\"Temperature\"¶13/01/2024 23:00,\"a, b¶c\",\"-1,5\"¶13/01/2024 24:00,,\"1 234,5\","
    )]
    [InlineData("# Date | Temperature¶14 Jan 2024 00:00 | 1.2345e3¶# restart¶13 Jan 2024 23:00 | (1.5)")]
    [InlineData("Date   Temperature¶2024-03-31T01:00:00+01:00  -1.5¶2024-03-31T03:00:00+02:00  1234.5")]
    [InlineData("Date,Temperature¶202401132300,-1.5¶Date,Temperature¶202401140000,1234.5")]
    [InlineData("Date,Temperature¶23:30:00,-1.5¶24:30:00,1234.5")]
    [InlineData("# Date (s) Wind [m/s] Temperature (C)¶0 7 -1.5¶3600 8 1234.5")]
    [InlineData("Id,Date,date,Temperature¶#1,2024011323,a,-1.5¶#2,2024011400,b,1234.5")]
    [InlineData("Date,Temperature¶01/13/24 23:00,-1.5¶01/14/24 00:00,1234.5")]
    [InlineData("Date,Temperature\r0,-1.5\r3600,1234.5\r")]
    public void Files_as_they_are_saved_give_the_same_series(string text) => ShouldRiseInAnHour(Read(text));

    [Fact]
    public void Every_usual_encoding_is_known()
    {
        Encoding[] encodings =
        [
            Encoding.UTF8,
            Encoding.Latin1,
            Encoding.Unicode,
            new UnicodeEncoding(true, false),
            new UnicodeEncoding(false, false),
            Encoding.UTF32,
        ];
        foreach (Encoding encoding in encodings)
        {
            ShouldRiseInAnHour(Read("Date,Außen °C¶0,-1.5¶3600,1234.5", encoding: encoding, value: "Außen °C"));
        }
    }

    [Fact]
    public void Any_table_reads_back_exactly() =>
        Gen.Select(
                Gen.Double[-1e9, 1e9].Array[2, 30],
                Gen.OneOfConst("", "de-DE", "fr-FR", "en-US", "sv-SE"),
                Gen.OneOfConst(";", "\t", "|")
            )
            .Sample(
                (values, name, separator) =>
                {
                    var culture = CultureInfo.GetCultureInfo(name);
                    IEnumerable<string> rows = values.Select(
                        (value, day) =>
                            new DateTime(2024, 2, 20).AddDays(day).ToString("d", culture)
                            + separator
                            + value.ToString("E16", culture)
                    );
                    TimeSeries series = Read($"Date{separator}Temperature¶{string.Join('¶', rows)}");

                    values.Select((_, day) => series.ValueAt(86400.0 * day)).Should().Equal(values);
                },
                seed: "0002tXP34JM1",
                iter: 50,
                threads: 1
            );

    [Fact]
    public void What_is_unclear_names_its_line_and_the_option_that_settles_it()
    {
        Settles(
            "Date,Temperature¶01/02/2024,1¶02/02/2024,3",
            "line 2: \"01/02/2024\" may have the day*DayFirst",
            new() { DayFirst = true },
            43200
        );
        Settles(
            "Date,Temperature¶24-02-01,1¶24-02-02,3",
            "line 2:*DateFormat",
            new() { DateFormat = "yy-MM-dd" },
            43200
        );
        Settles("Date;Temperature¶0;1,000¶2;3,000", "line 2: \"1,000\"*DecimalComma", new() { DecimalComma = true }, 1);
        Settles("Date,Temperature¶45292,1¶45293,3", "line 2:*TimeUnit", new() { TimeUnit = 86400 }, 45292.5 * 86400);
        Settles(
            "Date,Temperature¶0,1¶¶1,NaN¶2,3",
            "line 4: the value is missing*BridgeGaps",
            new() { BridgeGaps = true },
            1
        );
        Settles(
            "Date,Temperature¶0,0¶1,0¶2,0¶3,0¶4,0¶5,1¶7,3",
            "line 8: rows are missing between \"5\" and \"7\"*BridgeGaps",
            new() { BridgeGaps = true },
            6
        );
        Settles(
            "Date,Temperature¶0,1¶1,ERR¶2,3¶Mean,2",
            "line 3: \"ERR\"*SkipBadRows",
            new() { SkipBadRows = true },
            1
        );
        Settles(
            "Date,Temperature¶0,1¶1,7,5¶2,3",
            "line 3: it has more cells*SkipBadRows",
            new() { SkipBadRows = true },
            1
        );
        Settles(
            "Date,Time,Temperature¶2024-01-01,10:00,1¶2024-01-01,10:02,3",
            "line 3:*comes twice*TimeOfDay",
            new() { TimeOfDay = "Time", Origin = new DateTime(2024, 1, 1) },
            36060
        );

        void Settles(string text, string message, CsvOptions options, double halfway)
        {
            FluentActions
                .Invoking(() => Read(text))
                .Should()
                .Throw<FormatException>()
                .WithMessage($"{_path}, {message}*");
            Read(text, options).ValueAt(halfway).Should().Be(2);
        }
    }

    [Theory]
    [InlineData("", "*It is empty*")]
    [InlineData(
        "Title¶Day;Inside;Outside¶1;2;3",
        "*no row with the columns \"Date\", \"Temperature\"*\"Day\", \"Inside\", \"Outside\"*"
    )]
    [InlineData("Date,Temperature¶#REF!,1¶1,2¶2,3", "*line 2: \"#REF!\" is no time*")]
    [InlineData("Date,Temperature", "*line 1: there are no values*")]
    [InlineData("Note,Date,Temperature¶a,60,1¶b,120,2¶Total,180,3", "*line 4: it seems to be a row of totals*")]
    [InlineData("Date Temperature Wind¶0 1 2¶1   2", "*line 3: it has not as many cells*")]
    [InlineData("Date,Temperature,Wind¶0,21.5,2¶1,2", "*line 3: it is cut short*")]
    [InlineData("Date,Temperature¶24/01/13,1¶24/01/14,2", "*may start with the year*")]
    [InlineData("Date,Temperature¶Jan 13 10:00,1¶Jan 14 10:00,2", "*has no year*")]
    [InlineData("Date,Temperature¶23:59,1¶00:00,2", "*comes after*")]
    [InlineData("Date,Temperature [C],Temperature [F]¶0,1,2", "*several columns \"Temperature\"*")]
    [InlineData("Date,Temperature¶0,1¶2,1¶1,1", "*line 4: \"1\" comes after \"2\"*")]
    [InlineData("PK\u0003\u0004\0\0x", "*not a text file*")]
    public void A_faulty_file_is_refused_with_the_cause(string text, string message) =>
        FluentActions.Invoking(() => Read(text)).Should().Throw<FormatException>().WithMessage(message);

    [Fact]
    public void A_file_beyond_the_limit_is_refused_unread()
    {
        using (FileStream file = File.OpenWrite(_path))
        {
            file.SetLength(65L << 20);
        }

        FluentActions
            .Invoking(() => TimeSeries.ReadCsv(_path, "t", "u"))
            .Should()
            .Throw<FormatException>()
            .WithMessage("*65 MiB, but at most 64*");
    }
}
