namespace AdaptiveTimeStepping;

/// <summary>The entries of the conductivity tensor beside its diagonal.</summary>
internal sealed class TensorTerm(IEquation equation) : ITerm
{
    public void AddTo(WeakForm form)
    {
        CrossConductivity[] all =
        [
            new(0, 1, NamedCoefficient.Signed(nameof(equation.ConductivityXY), equation.ConductivityXY)),
            new(0, 2, NamedCoefficient.Signed(nameof(equation.ConductivityXZ), equation.ConductivityXZ)),
            new(1, 2, NamedCoefficient.Signed(nameof(equation.ConductivityYZ), equation.ConductivityYZ)),
        ];
        CrossConductivity[] given = Array.FindAll(all, cross => !cross.Data.IsZero);
        if (Array.Find(given, cross => cross.Second >= equation.Dimensions) is { } stray)
        {
            throw Require.Must(stray.Data.Rule.Name, "be 0 on a plane mesh");
        }

        Coefficient[] diagonal = Array.ConvertAll(form.Transports, along => along.Conductivity.Coefficient);
        form.Tensor = given.Length > 0 ? new ConductivityTensor(diagonal, given) : null;
    }
}

internal partial interface IEquation
{
    Coefficient ConductivityXY => 0;

    Coefficient ConductivityXZ => 0;

    Coefficient ConductivityYZ => 0;
}

public abstract partial record GridEquation
{
    /// <summary>
    /// The entry of the symmetric conductivity tensor by which ∂u/∂y drives a flux along x, and ∂u/∂x one along y. It
    /// may have either sign, but the tensor must not be indefinite. The default is 0.
    /// </summary>
    public Coefficient ConductivityXY
    {
        get;
        init => field = Checked(value, nameof(ConductivityXY));
    } = 0;
}

public sealed partial record Diffusion3D : IEquation
{
    /// <summary>The entry of the conductivity tensor for x and z. The default is 0.</summary>
    public Coefficient ConductivityXZ
    {
        get;
        init => field = Checked(value, nameof(ConductivityXZ));
    } = 0;

    /// <summary>The entry of the conductivity tensor for y and z. The default is 0.</summary>
    public Coefficient ConductivityYZ
    {
        get;
        init => field = Checked(value, nameof(ConductivityYZ));
    } = 0;
}

public sealed partial record MeshDiffusion
{
    /// <inheritdoc cref="GridEquation.ConductivityXY"/>
    public Coefficient ConductivityXY
    {
        get;
        init => field = Checked(value, nameof(ConductivityXY));
    } = 0;

    /// <inheritdoc cref="Diffusion3D.ConductivityXZ"/>
    public Coefficient ConductivityXZ
    {
        get;
        init => field = Checked(value, nameof(ConductivityXZ));
    } = 0;

    /// <inheritdoc cref="Diffusion3D.ConductivityYZ"/>
    public Coefficient ConductivityYZ
    {
        get;
        init => field = Checked(value, nameof(ConductivityYZ));
    } = 0;
}
