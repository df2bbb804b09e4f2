namespace AdaptiveTimeStepping;

/// <summary>
/// All that a checkpoint holds. The members are stored in this order, and a change to them needs a new version of the
/// file.
/// </summary>
/// <param name="Time">The time reached.</param>
/// <param name="FirstChange">When a dose or the caller first changed the state; infinite if never.</param>
/// <param name="ErrorEstimate">The estimate of the global error so far; NaN if there is none.</param>
/// <param name="Stop">Why the run is where it is.</param>
/// <param name="State">The state reached, before any dose that is due then.</param>
/// <param name="Error">The estimated error of each unknown; empty if that is not known.</param>
/// <param name="Scales">The largest magnitude of each field so far.</param>
/// <param name="Work">The <see cref="WorkCounters.Totals"/>.</param>
/// <param name="Sides">The side of zero of each event's condition.</param>
/// <param name="Occurrences">The place of the event in the options, the time and the direction.</param>
/// <param name="Outputs">What has been kept at the output times.</param>
/// <param name="Digest">The <see cref="RunDigest"/>.</param>
internal sealed record SavedRun(
    double Time,
    double FirstChange,
    double ErrorEstimate,
    StopReason Stop,
    double[] State,
    double[] Error,
    double[] Scales,
    long[] Work,
    int[] Sides,
    (int Event, double Time, EventDirection Direction)[] Occurrences,
    double[][] Outputs,
    double[][] Digest
)
{
    public static SavedRun Read(BinaryReader reader)
    {
        return new SavedRun(
            reader.ReadDouble(),
            reader.ReadDouble(),
            reader.ReadDouble(),
            (StopReason)reader.ReadInt32(),
            Numbers(),
            Numbers(),
            Numbers(),
            List(reader.ReadInt64),
            List(reader.ReadInt32),
            List(() => (reader.ReadInt32(), reader.ReadDouble(), (EventDirection)reader.ReadInt32())),
            List(Numbers),
            List(Numbers)
        );

        double[] Numbers() => List(reader.ReadDouble);

        T[] List<T>(Func<T> read) => [.. Enumerable.Range(0, reader.ReadInt32()).Select(_ => read())];
    }

    public void Write(BinaryWriter writer)
    {
        Array.ForEach([Time, FirstChange, ErrorEstimate], writer.Write);
        writer.Write((int)Stop);
        Array.ForEach([State, Error, Scales], Numbers);
        List(Work, writer.Write);
        List(Sides, writer.Write);
        List(Occurrences, Occurrence);
        List(Outputs, Numbers);
        List(Digest, Numbers);

        void Numbers(double[] numbers) => List(numbers, writer.Write);

        void Occurrence((int Event, double Time, EventDirection Direction) occurrence)
        {
            writer.Write(occurrence.Event);
            writer.Write(occurrence.Time);
            writer.Write((int)occurrence.Direction);
        }

        void List<T>(T[] items, Action<T> write)
        {
            writer.Write(items.Length);
            Array.ForEach(items, write);
        }
    }
}
