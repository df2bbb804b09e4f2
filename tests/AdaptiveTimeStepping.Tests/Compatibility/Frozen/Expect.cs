// FROZEN: written against release 0.1.0. Never edit it to suit the library: if it fails, mend the library.
// Compiled with each program. The usings are those that the SDK gives a console project, and the library's own.
global using System;
global using System.Collections.Generic;
global using System.IO;
global using System.Linq;
global using System.Threading;
global using System.Threading.Tasks;
global using AdaptiveTimeStepping;
using System.Runtime.CompilerServices;

internal static class Expect
{
    public static void Near(double actual, double expected, double tolerance, [CallerLineNumber] int line = 0)
    {
        if (!(Math.Abs(actual - expected) <= tolerance))
        {
            throw new Exception($"Line {line}: expected {expected} within {tolerance}, but found {actual}.");
        }
    }

    public static void That(bool condition, [CallerLineNumber] int line = 0)
    {
        if (!condition)
        {
            throw new Exception($"Line {line}: the condition does not hold.");
        }
    }

    public static TException Throws<TException>(Action action, [CallerLineNumber] int line = 0)
        where TException : Exception
    {
        try
        {
            action();
        }
        catch (TException exception)
        {
            return exception;
        }

        throw new Exception($"Line {line}: expected {typeof(TException).Name}, but nothing was thrown.");
    }
}
