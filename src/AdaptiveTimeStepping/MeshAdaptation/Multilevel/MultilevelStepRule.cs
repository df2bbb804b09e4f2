namespace AdaptiveTimeStepping;

/// <summary>The size and order of the next step in Bornemann's method, from his rules (1.9) and (1.10).</summary>
/// <param name="choosesOrder">True for the Laguerre scheme; false for Alexander's, which has one order.</param>
internal sealed class MultilevelStepRule(bool choosesOrder)
{
    // The first step is this part of the segment, at the lowest order that leaves a choice of orders.
    private const double PartsAtStart = 1000;
    private const int FirstOrder = 3;
    private const int MostOrder = 6;

    // The share of the error allowed that steps aim for.
    private const double Target = 0.5;

    // A rejected step shrinks at least to the first factor, and from the second rejection on to the other: after rough
    // data the error falls far more slowly with the step than its order says.
    private const double FirstCut = 0.7;
    private const double LaterCut = 0.2;
    private const double LeastFactorIfAccepted = 0.2;

    private int _rejections;

    public double Size { get; private set; }

    public int Order { get; private set; }

    public void Restart(double segmentLength)
    {
        Size = segmentLength / PartsAtStart;
        Order = choosesOrder ? FirstOrder : AlexanderLevelStep.Order;
        _rejections = 0;
    }

    /// <summary>Learns of a rejected step, with the error of each order over what it may be.</summary>
    public void Reject(double size, double[] errors)
    {
        _rejections++;
        double factor = LeastWorkRule.Choose(errors, Target).Factor;
        Size = size * Math.Min(factor, _rejections == 1 ? FirstCut : LaterCut);
    }

    /// <summary>Learns of an accepted step, with the error of each order over what it may be.</summary>
    public void Accept(double size, double[] errors)
    {
        (int bestOrder, double factor) = LeastWorkRule.Choose(errors, Target);
        double mostFactor = _rejections > 0 ? 1 : LeastWorkRule.MostFactor;
        Size = size * Math.Clamp(factor, LeastFactorIfAccepted, mostFactor);
        _rejections = 0;
        if (choosesOrder)
        {
            // A step estimates the errors of the orders below its own, and the one above the best is to be tried.
            Order = Math.Min(bestOrder + 2, MostOrder);
        }
    }
}
