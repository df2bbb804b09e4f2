using System.Runtime.InteropServices;
using static AdaptiveTimeStepping.PetscLibrary;

namespace AdaptiveTimeStepping;

/// <summary>
/// Finds the user's options that nothing has read, which are likely to be misspelt. It stands in for PETSc's own check,
/// which sees only the global options and, before 3.20, is off by default. Like PETSc it exists once in a process.
/// </summary>
internal static unsafe class UnusedOptions
{
    public static readonly StringComparer NameComparer = StringComparer.OrdinalIgnoreCase;

    private const string PetscCheck = "-options_left";

    private static readonly SortedSet<string> Unused = new(NameComparer);
    private static readonly HashSet<string> ReadBySolvers = new(NameComparer);

    /// <summary>The warning to print once PETSc has shut down, or null if there is none.</summary>
    public static string? Warning { get; private set; }

    /// <summary>Takes the check over from PETSc, unless the user has turned it off.</summary>
    public static void Watch()
    {
        Check(Native.PetscOptionsGetBool(Native.GlobalOptions, 0, PetscCheck, out PetscBool isOn, out PetscBool isSet));
        if (!isSet.IsTrue)
        {
            Check(Native.PetscOptionsSetValue(Native.GlobalOptions, PetscCheck, "false"));
        }

        if (isOn.IsTrue || !isSet.IsTrue)
        {
            Check(Native.PetscRegisterFinalize(&OnShutdown));
        }
    }

    /// <summary>Notes which options a solver was given, and which of them it read.</summary>
    public static void Record(IEnumerable<string> given, IEnumerable<string> read)
    {
        Unused.UnionWith(given);
        foreach (string name in read)
        {
            ReadBySolvers.Add(name);

            // Asking for the global copy marks it as read, for a user who turns PETSc's check on.
            _ = OptionDatabase.Has(Native.GlobalOptions, name);
        }
    }

    // PETSc calls this late in its shutdown, after it has read options such as -log_view.
    [UnmanagedCallersOnly]
    private static int OnShutdown()
    {
        try
        {
            Unused.UnionWith(OptionDatabase.UnreadNames(Native.GlobalOptions));
            Unused.ExceptWith(ReadBySolvers);
            Unused.RemoveWhere(IsReadGlobally);
        }
        catch (PetscException error)
        {
            return error.ErrorCode;
        }

        if (Unused.Count > 0)
        {
            Warning = $"Warning: these PETSc options were never used, and may be misspelt: {string.Join(' ', Unused)}";
        }

        return 0;
    }

    private static bool IsReadGlobally(string name)
    {
        // Unlike the others, this function takes a name without its dash.
        Check(Native.PetscOptionsUsed(Native.GlobalOptions, name[1..], out PetscBool isUsed));
        return isUsed.IsTrue;
    }
}
