using System.Runtime.InteropServices;

namespace AdaptiveTimeStepping;

/// <summary>
/// PETSc's functions and constants, as its headers declare them from 3.18 on, for real doubles and 32-bit indices.
/// Objects and communicators are handles. A truth value is passed in as 0 or 1, which suits either width of PetscBool.
/// </summary>
internal static unsafe partial class Native
{
    public const string Library = "petsc";

    public const int Determine = -1;
    public const int DataTypeDouble = 1;
    public const int DataTypeInt = 16;
    public const int AddValues = 2;
    public const int DoNotCopyValues = 0;
    public const int ConvergedByCount = 4;
    public const int FinalAssembly = 0;
    public const int SameNonzeroPattern = 2;
    public const int UnknownNonzeroPattern = 3;
    public const int OptionSymmetric = 1;
    public const int InitialError = 0;
    public const nint GlobalOptions = 0;

    [LibraryImport(Library)]
    public static partial int PetscInitialize(ref int count, ref nint* arguments, nint file, nint help);

    [LibraryImport(Library)]
    public static partial int PetscFinalize();

    [LibraryImport(Library)]
    public static partial int PetscPushErrorHandler(
        delegate* unmanaged<nint, int, byte*, byte*, int, int, byte*, nint, int> handler,
        nint context
    );

    [LibraryImport(Library)]
    public static partial int PetscErrorMessage(int code, out byte* text, nint specific);

    [LibraryImport(Library, StringMarshalling = StringMarshalling.Utf8)]
    public static partial int PetscDataTypeFromString(string name, out int type, out PetscBool found);

    [LibraryImport(Library)]
    public static partial int PetscDataTypeGetSize(int type, out nuint size);

    [LibraryImport(Library, StringMarshalling = StringMarshalling.Utf8)]
    public static partial int PetscHasExternalPackage(string name, out PetscBool has);

    [LibraryImport(Library)]
    public static partial int PetscOptionsCreate(out nint options);

    [LibraryImport(Library)]
    public static partial int PetscOptionsDestroy(ref nint options);

    [LibraryImport(Library, StringMarshalling = StringMarshalling.Utf8)]
    public static partial int PetscOptionsInsertString(nint options, string text);

    [LibraryImport(Library, StringMarshalling = StringMarshalling.Utf8)]
    public static partial int PetscOptionsHasName(nint options, nint prefix, string name, out PetscBool has);

    [LibraryImport(Library, StringMarshalling = StringMarshalling.Utf8)]
    public static partial int PetscOptionsGetBool(
        nint options,
        nint prefix,
        string name,
        out PetscBool value,
        out PetscBool isSet
    );

    [LibraryImport(Library, StringMarshalling = StringMarshalling.Utf8)]
    public static partial int PetscOptionsSetValue(nint options, string name, string value);

    [LibraryImport(Library, StringMarshalling = StringMarshalling.Utf8)]
    public static partial int PetscOptionsUsed(nint options, string name, out PetscBool isUsed);

    [LibraryImport(Library)]
    public static partial int PetscOptionsLeftGet(nint options, out int count, out nint* names, out nint* values);

    [LibraryImport(Library)]
    public static partial int PetscOptionsLeftRestore(nint options, ref int count, ref nint* names, ref nint* values);

    [LibraryImport(Library)]
    public static partial int PetscOptionsPush(nint options);

    [LibraryImport(Library)]
    public static partial int PetscOptionsPop();

    [LibraryImport(Library)]
    public static partial int VecCreateMPIWithArray(
        nint communicator,
        int blockSize,
        int localSize,
        int globalSize,
        double* array,
        out nint vector
    );

    [LibraryImport(Library)]
    public static partial int VecDestroy(ref nint vector);

    [LibraryImport(Library)]
    public static partial int VecGetSize(nint vector, out int size);

    [LibraryImport(Library)]
    public static partial int VecGetOwnershipRange(nint vector, out int first, out int end);

    [LibraryImport(Library)]
    public static partial int VecPlaceArray(nint vector, double* array);

    [LibraryImport(Library)]
    public static partial int VecResetArray(nint vector);

    [LibraryImport(Library)]
    public static partial int VecStrideSumAll(nint vector, double* sums);

    [LibraryImport(Library)]
    public static partial int VecStrideMaxAll(nint vector, int* indices, double* maxima);

    [LibraryImport(Library)]
    public static partial int MatCreate(nint communicator, out nint matrix);

    [LibraryImport(Library)]
    public static partial int MatDestroy(ref nint matrix);

    [LibraryImport(Library)]
    public static partial int MatSetSizes(nint matrix, int localRows, int localColumns, int rows, int columns);

    [LibraryImport(Library, StringMarshalling = StringMarshalling.Utf8)]
    public static partial int MatSetType(nint matrix, string type);

    [LibraryImport(Library)]
    public static partial int MatXAIJSetPreallocation(
        nint matrix,
        int blockSize,
        ReadOnlySpan<int> ownCounts,
        ReadOnlySpan<int> otherCounts,
        nint upperOwnCounts,
        nint upperOtherCounts
    );

    [LibraryImport(Library)]
    public static partial int MatSetValues(
        nint matrix,
        int rowCount,
        in int rows,
        int columnCount,
        ReadOnlySpan<int> columns,
        ReadOnlySpan<double> values,
        int mode
    );

    [LibraryImport(Library)]
    public static partial int MatAssemblyBegin(nint matrix, int type);

    [LibraryImport(Library)]
    public static partial int MatAssemblyEnd(nint matrix, int type);

    [LibraryImport(Library)]
    public static partial int MatSetOption(nint matrix, int option, int value);

    [LibraryImport(Library)]
    public static partial int MatDuplicate(nint matrix, int option, out nint copy);

    [LibraryImport(Library)]
    public static partial int MatZeroEntries(nint matrix);

    [LibraryImport(Library)]
    public static partial int MatAXPY(nint target, double weight, nint term, int structure);

    [LibraryImport(Library)]
    public static partial int MatDiagonalSet(nint matrix, nint diagonal, int mode);

    [LibraryImport(Library)]
    public static partial int MatMult(nint matrix, nint x, nint result);

    [LibraryImport(Library)]
    public static partial int KSPCreate(nint communicator, out nint solver);

    [LibraryImport(Library)]
    public static partial int KSPDestroy(ref nint solver);

    [LibraryImport(Library)]
    public static partial int KSPSetOperators(nint solver, nint matrix, nint preconditioning);

    [LibraryImport(Library)]
    public static partial int KSPSetFromOptions(nint solver);

    [LibraryImport(Library)]
    public static partial int KSPSetUp(nint solver);

    [LibraryImport(Library)]
    public static partial int KSPGetTolerances(
        nint solver,
        out double relative,
        out double absolute,
        out double divergence,
        out int maxIterations
    );

    [LibraryImport(Library)]
    public static partial int KSPSetTolerances(
        nint solver,
        double relative,
        double absolute,
        double divergence,
        int maxIterations
    );

    [LibraryImport(Library)]
    public static partial int KSPSolve(nint solver, nint rightHandSide, nint solution);

    [LibraryImport(Library)]
    public static partial int KSPGetConvergedReason(nint solver, out int reason);

    [LibraryImport(Library)]
    public static partial int KSPGetIterationNumber(nint solver, out int iterations);
}
