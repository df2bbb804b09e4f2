namespace AdaptiveTimeStepping;

// SEAM: WeakForm.Replayed. A history keeps its equation, and has Form { get; } = WeakForm.Of(equation).Replayed(run).
internal sealed class ReplayedCondition(BoundaryCondition inner, RunHistory history)
    : BoundaryCondition(inner.Name, Array.ConvertAll(inner.Data, data => data.Replayed(history)))
{
    public override Coefficient? HeldValue { get; } = inner.HeldValue?.Replayed(history);

    public override bool IsPeriodic => inner.IsPeriodic;

    public override bool IsInsulating => inner.IsInsulating;

    public override void AddTo(WeakForm form, BoundaryPart part)
    {
        var own = new WeakForm(form.Transports.Length, []);
        form.Transports.CopyTo(own.Transports, 0);
        inner.AddTo(own, part);
        foreach (FormIntegral integral in own.Replayed(history).Integrals)
        {
            form.Add(integral);
        }
    }
}
