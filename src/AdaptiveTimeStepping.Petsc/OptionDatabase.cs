using System.Diagnostics.CodeAnalysis;
using System.Runtime.InteropServices;
using static AdaptiveTimeStepping.PetscLibrary;

namespace AdaptiveTimeStepping;

/// <summary>The options of one solver, kept apart from PETSc's global ones so that two solvers can differ.</summary>
internal sealed unsafe class OptionDatabase : IDisposable
{
    private readonly UnusedOptions _unused;
    private readonly string[] _givenNames;
    private nint _handle;

    /// <summary>Holds the defaults and then the user's options. Of two settings the later counts.</summary>
    public OptionDatabase(string defaults, string given, UnusedOptions unused)
    {
        _unused = unused;
        Check(Native.PetscOptionsCreate(out _handle));
        try
        {
            // The user's options go in alone at first, so that PETSc's own parser tells their names.
            Check(Native.PetscOptionsInsertString(_handle, given));
            _givenNames = UnreadNames(_handle);
            Check(Native.PetscOptionsInsertString(_handle, $"{defaults} {given}"));
        }
        catch (PetscException)
        {
            Check(Native.PetscOptionsDestroy(ref _handle));
            throw;
        }
    }

    /// <summary>The names, each with its dash, of the options in a database that nothing has read.</summary>
    public static string[] UnreadNames(nint database)
    {
        Check(Native.PetscOptionsLeftGet(database, out int count, out nint* names, out nint* values));
        string[] unread = new string[count];
        for (int i = 0; i < count; i++)
        {
            unread[i] = $"-{Marshal.PtrToStringUTF8(names[i])}";
        }

        Check(Native.PetscOptionsLeftRestore(database, ref count, ref names, ref values));
        return unread;
    }

    /// <summary>Whether a database holds an option, which then counts as read.</summary>
    public static bool Has(nint database, string name)
    {
        Check(Native.PetscOptionsHasName(database, 0, name, out PetscBool has));
        return has.IsTrue;
    }

    public bool Has(string name) => Has(_handle, name);

    /// <summary>
    /// Makes these options the global ones for a while, since the levels of a multigrid look there when they are made.
    /// </summary>
    public Scope MakeGlobal()
    {
        Check(Native.PetscOptionsPush(_handle));
        return default;
    }

    public void Dispose()
    {
        IEnumerable<string> read = _givenNames.Except(UnreadNames(_handle), UnusedOptions.NameComparer);
        _unused.Record(_givenNames, read);
        Check(Native.PetscOptionsDestroy(ref _handle));
    }

    public readonly ref struct Scope
    {
        [SuppressMessage("Performance", "CA1822", Justification = "A using statement needs an instance method.")]
        public void Dispose() => Check(Native.PetscOptionsPop());
    }
}
