namespace AdaptiveTimeStepping;

/// <summary>Which entries a matrix has room for. Each shape includes those before it.</summary>
internal enum MatrixShape
{
    Diagonal,
    Symmetric,
    Unsymmetric,
}
