namespace AdaptiveTimeStepping;

/// <summary>One field of a run on a line, whose fluxes include cross-diffusion.</summary>
internal sealed class FieldHistory : INodalHistory
{
    private readonly FixedMeshHistory[] _all;
    private readonly FixedMeshHistory _own;
    private readonly Coupling[] _couplings;

    private FieldHistory(FixedMeshHistory[] all, int field, Coupling[] couplings)
    {
        _all = all;
        _own = all[field];
        FieldIndex = field;
        _couplings = Array.FindAll(couplings, coupling => coupling.Enters(field));
    }

    public Diffusion1D Equation => _own.Equation;

    public int FieldIndex { get; }

    public WeakForm Form => _own.Form;

    public Coefficient[] Materials =>
        field ??= [.. Form.Materials, .. _couplings.Select(coupling => coupling.Data.Coefficient)];

    public NonlinearContent? Content => _own.Content;

    /// <summary>The history of each field.</summary>
    /// <param name="line">Where the unknowns sit.</param>
    /// <param name="span">The times that have been reached.</param>
    /// <param name="read">Reads the unknowns of all fields.</param>
    public static FieldHistory[] ForAll(CoupledLine line, ITrajectory span, StateReader read)
    {
        var plain = new FixedMeshHistory[line.Fields.Length];
        for (int i = 0; i < plain.Length; i++)
        {
            var own = new FieldTrajectory(span, line.Unknowns.Indices[i], read);
            plain[i] = new FixedMeshHistory(line.Fields[i].Unknowns, span, own.Read);
        }

        return [.. plain.Select((_, i) => new FieldHistory(plain, i, line.Unknowns.Couplings))];
    }

    public Mesh1D MeshAt(double t) => _own.MeshAt(t);

    public double DataTime(double t) => _own.DataTime(t);

    public void Read(double t, int first, Span<double> values) => _own.Read(t, first, values);

    public double[] LiquidFractions(double t) => _own.LiquidFractions(t);

    public INodalHistory Field(int index) => index == Variable.OwnField ? _own : _all[index];

    public double CrossFlux(int cell, double t)
    {
        Mesh1D mesh = MeshAt(t);
        double flux = 0;
        foreach (Coupling coupling in _couplings.Where(coupling => coupling.IsDiffusion))
        {
            var other = new Profile1D(_all[coupling.Blocks[0].Other], t);
            (double left, double right) = other.Ends(cell);
            double conductance = new Profile1D(this, t).InCell(coupling.Data, cell) * mesh.Shape(cell);
            flux += conductance * (left - right);
        }

        return flux;
    }
}
