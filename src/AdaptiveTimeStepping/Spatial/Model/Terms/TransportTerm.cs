namespace AdaptiveTimeStepping;

/// <summary>∇·(k ∇u − v u): diffusion and flow along each axis.</summary>
internal sealed class TransportTerm(IEquation equation) : ITerm
{
    public void AddTo(WeakForm form)
    {
        for (int axis = 0; axis < equation.Dimensions; axis++)
        {
            form.AddTransport(axis, equation.TransportAlong(axis));
        }
    }
}
