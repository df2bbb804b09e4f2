namespace AdaptiveTimeStepping;

// SEAM: Assembler.Assemble(new LineDomain(unknowns)).
internal sealed class Assembler1D(Unknowns1D unknowns)
{
    public static Assembler1D For(Unknowns1D unknowns) => new(unknowns);

    public LinearProblem Assemble() => Assembler.Assemble(new LineDomain(unknowns));
}
