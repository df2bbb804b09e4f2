using static AdaptiveTimeStepping.PetscLibrary;

namespace AdaptiveTimeStepping;

/// <summary>
/// Finds the user's options that nothing has read, which are likely to be misspelt. It stands in for PETSc's own check,
/// which sees only the global options and, before 3.20, is off by default.
/// </summary>
internal sealed class UnusedOptions
{
    public static readonly StringComparer NameComparer = StringComparer.OrdinalIgnoreCase;

    private const string PetscCheck = "-options_left";

    // The global options that PetscFinalize reads, in any version from 3.18 on. Their turn comes after this check.
    private const string ReadAtShutdown =
        "-citations -get_total_flops -log -log_all -log_mpe -log_summary -log_view -malloc_debug -malloc_dump "
        + "-malloc_info -malloc_test -malloc_view -memory_view -mpi_linear_solver_server -mpidump -nox -nox_warning "
        + "-objects_dump -options_view -saw_options -tellmycell -textbelt -x_virtual";

    private readonly HashSet<string> _givenToSolvers = new(NameComparer);
    private readonly HashSet<string> _readBySolvers = new(NameComparer);

    /// <summary>Notes which options a solver was given, and which of them it read.</summary>
    public void Record(IEnumerable<string> given, IEnumerable<string> read)
    {
        _givenToSolvers.UnionWith(given);
        _readBySolvers.UnionWith(read);
    }

    /// <summary>
    /// Takes the check over from PETSc, just before its shutdown. Returns the names of the unused options, or none if
    /// the user has turned the check off.
    /// </summary>
    public string[] Find()
    {
        Check(Native.PetscOptionsGetBool(Native.GlobalOptions, 0, PetscCheck, out PetscBool isOn, out PetscBool isSet));
        string[] unused = isOn.IsTrue || !isSet.IsTrue ? UnusedNames() : [];
        if (!isSet.IsTrue)
        {
            Check(Native.PetscOptionsSetValue(Native.GlobalOptions, PetscCheck, "false"));
        }

        return unused;
    }

    private static bool IsReadGlobally(string name)
    {
        // Unlike the others, this function takes a name without its dash.
        Check(Native.PetscOptionsUsed(Native.GlobalOptions, name[1..], out PetscBool isUsed));
        return isUsed.IsTrue;
    }

    private string[] UnusedNames()
    {
        // Asking for the global copy of an option marks it as read, for PETSc's own check too.
        foreach (string name in _readBySolvers.Concat(ReadAtShutdown.Split(' ')))
        {
            _ = OptionDatabase.Has(Native.GlobalOptions, name);
        }

        IEnumerable<string> unreadBySolvers = _givenToSolvers.Except(_readBySolvers, NameComparer);
        IEnumerable<string> unread = unreadBySolvers.Where(name => !IsReadGlobally(name));
        return [.. unread.Union(OptionDatabase.UnreadNames(Native.GlobalOptions), NameComparer).Order(NameComparer)];
    }
}
