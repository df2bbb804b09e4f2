namespace AdaptiveTimeStepping;

/// <summary>
/// ∂²u/∂n² = 0. It adds no integral: <see cref="AxisDifferences"/> leaves that derivative out at the edge.
/// </summary>
internal sealed class ZeroCurvatureCondition() : BoundaryCondition(nameof(Boundary.ZeroCurvature))
{
    public override void AddTo(WeakForm form, BoundaryPart part)
    {
        if (!part.IsFace || part.Patch is not null)
        {
            throw new ArgumentException(
                $"{part.Name} is {Name}, which only an end of a line or a whole face of a grid can be.",
                part.Name
            );
        }

        if (!form.IsNonDivergence)
        {
            throw new ArgumentException(
                $"{part.Name} is {Name}, which needs Form = EquationForm.NonDivergence. For a balance, use Outflow.",
                part.Name
            );
        }
    }
}
