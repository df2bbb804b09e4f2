namespace AdaptiveTimeStepping;

// SEAM: Assembler.Assemble(new LineDomain(unknowns)); for Assemble(unknowns), Assembler.ToProblem.
internal sealed class Assembler1D(Unknowns1D unknowns)
{
    public static Assembler1D For(Unknowns1D unknowns) => new(unknowns);

    public static LinearProblem Assemble(Unknowns1D unknowns) => Assembler.ToProblem(new LineDomain(unknowns));

    public LinearProblem Assemble() => Assembler.Assemble(new LineDomain(unknowns));
}
