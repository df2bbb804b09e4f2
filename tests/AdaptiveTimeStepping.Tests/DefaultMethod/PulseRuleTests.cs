namespace AdaptiveTimeStepping.Tests;

/// <summary>The rules for pulses that are not declared, with the values that the manual gives. The span is 1.</summary>
public class PulseRuleTests
{
    private const double Unknown = double.PositiveInfinity;

    private static readonly LinearProblem General = new(new DiagonalOperator([1]), [0])
    {
        Source = RightHandSide.General(1, (t, f) => f[0] = t),
    };

    [Theory]
    [InlineData(0, 1e-6)]
    [InlineData(8e-4, 1e-4)]
    [InlineData(0.5, 1 / 512.618)]
    public void Gaps_are_an_eighth_of_the_time_passed_within_limits(double offset, double gap) =>
        (SampleSchedule.Next(offset, span: 1) - offset).Should().BeApproximately(gap, 1e-15);

    [Fact]
    public void The_narrowest_pulse_limits_the_gaps_for_200_widths()
    {
        PulseMemory memory = MemoryOf(Unknown, 0.1, 0.101, 0.2);

        memory.WidestGap(0.39).Should().BeApproximately(0.0009, 1e-12);
        memory.WidestGap(0.41).Should().Be(Unknown);
    }

    [Fact]
    public void A_jump_found_twice_is_no_pulse() =>
        MemoryOf(Unknown, 0.1, 0.1 + 1e-9).WidestGap(0.1).Should().Be(Unknown);

    [Fact]
    public void A_width_from_an_earlier_run_holds_throughout() =>
        MemoryOf(0.01).WidestGap(0.9).Should().BeApproximately(0.009, 1e-12);

    [Fact]
    public void Three_narrow_pulses_of_a_new_width_call_for_another_run()
    {
        double[] edges = [0.1, 0.11, 0.2, 0.21, 0.3, 0.31];

        MemoryOf(Unknown, edges).NewWidth.Should().BeApproximately(0.01, 1e-12);
        MemoryOf(Unknown, edges[..5]).NewWidth.Should().BeNull();
        MemoryOf(known: 0.015, edges).NewWidth.Should().BeNull();
        MemoryOf(Unknown, [.. edges.Select(edge => 3 * edge)]).NewWidth.Should().BeNull();
    }

    [Theory]
    [InlineData(0, 1e-5)]
    [InlineData(0.032, 0.001)]
    [InlineData(0.9, 0.02)]
    public void Steps_grow_with_the_time_since_the_start_within_limits(double time, double limit) =>
        new PulseStepLimit(Runs.Of(General), span: 1).At(time).Should().BeApproximately(limit, 1e-15);

    [Fact]
    public void Steps_grow_faster_once_general_data_move_the_solution()
    {
        var limit = new PulseStepLimit(Runs.Of(General), span: 1);
        var step = new TimeStep(0, 1e-5, 1e-5, 1);

        limit.NoteAttempt(step, error: 0, state: [1], next: [1]);
        limit.At(0.032).Should().BeApproximately(0.001, 1e-15);
        limit.NoteAttempt(step, error: 0, state: [1], next: [1.001]);
        limit.At(0.032).Should().BeApproximately(0.016, 1e-15);
    }

    [Fact]
    public void Only_weights_that_start_monotone_get_long_steps_at_once()
    {
        new PulseStepLimit(Runs.WithSource(Math.Exp), span: 1).At(0).Should().Be(0.02);
        new PulseStepLimit(Runs.WithSource(t => Math.Sin(100 * t)), span: 1).At(0).Should().BeLessThan(1.1e-5);
    }

    [Fact]
    public void After_a_corner_steps_start_small_and_double()
    {
        var limit = new PulseStepLimit(Runs.WithSource(Math.Exp), span: 1);
        var step = new TimeStep(0.496, 0.5, 0.004, 1);

        limit.NoteAttempt(step, error: 9, [0], [0]);
        limit.At(0.5).Should().Be(0.02);
        limit.NoteAttempt(step, error: 11, [0], [0]);
        new[] { 0.5, 0.515, 0.517, 0.533, 0.9 }.Select(limit.At).Should().Equal(0.001, 0.001, 0.002, 0.004, 0.02);
    }

    [Fact]
    public void Steps_stay_within_a_pulse_that_was_met()
    {
        ProblemRun problem = Runs.WithSource(Math.Exp);
        problem.Work.Pulses.NoteJump(0.5);
        problem.Work.Pulses.NoteJump(0.501);

        new PulseStepLimit(problem, span: 1).At(0.6).Should().BeApproximately(0.0009, 1e-12);
    }

    private static PulseMemory MemoryOf(double known, params double[] jumps)
    {
        var memory = new PulseMemory(span: 1, known);
        Array.ForEach(jumps, memory.NoteJump);
        return memory;
    }
}
