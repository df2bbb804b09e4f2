namespace AdaptiveTimeStepping;

/// <summary>Where the matrix of one field, or of a coupling, goes in the matrix of all fields.</summary>
/// <param name="Rows">The place of each of its rows; −1 to leave one out.</param>
/// <param name="Columns">The same for its columns.</param>
/// <param name="Sign">What its entries are multiplied by.</param>
internal sealed record BlockPlacement(int[] Rows, int[] Columns, double Sign);
