namespace OptionSweep;

/// <summary>An option's price, and its first and second derivatives by the spot price.</summary>
internal sealed record Greeks(double Price, double Delta, double Gamma);
