using System.Security.Cryptography;
using CsCheck;
using static AdaptiveTimeStepping.Tests.Body;

namespace AdaptiveTimeStepping.Tests;

public sealed class CheckpointTests : IDisposable
{
    private static readonly Coefficient Wave = Coefficient.OfTime(t => Math.Cos(20 * t));
    private readonly DirectoryInfo _folder = Directory.CreateTempSubdirectory();

    private string Saved => Path.Combine(_folder.FullName, "run.checkpoint");

    private SolverOptions Saving =>
        new()
        {
            OutputTimes = [0, 0.1, 0.5, 1],
            MaxStep = 0.1,
            Checkpoint = new Checkpoint(Saved),
        };

    private static Diffusion1D Driven => Rod(8) with { Source = Sine * Wave, Initial = Sine.AsInitial };

    public void Dispose() => _folder.Delete(recursive: true);

    private static double Exact(double t)
    {
        double rate = Rate(8);
        double size = (rate * rate) + 400;
        return ((1 - (rate / size)) * Math.Exp(-rate * t))
            + (((rate * Math.Cos(20 * t)) + (20 * Math.Sin(20 * t))) / size);
    }

    [Theory]
    [MemberData(nameof(Kinds), MemberType = typeof(Body))]
    public void A_run_that_is_cut_off_again_and_again_meets_its_tolerance(string kind)
    {
        foreach (Coefficient k in new[] { 1, Coefficient.OfSolution(_ => 1) })
        {
            File.Delete(Saved);
            Body body = Of(kind, 8, k, Zero, Zero, NodalSine(kind, 8) * Wave, Sine);
            foreach (double cut in new[] { 0.05, 0.3, 0.7 })
            {
                using var source = new CancellationTokenSource();
                SolverOptions options = Saving with
                {
                    CancellationToken = source.Token,
                    Progress = new Canceller(source, cut),
                };
                body.Equation.Invoking(own => own.Solve(0, 1, options)).Should().Throw<SolverCanceledException>();
            }

            Solution solution = body.Equation.Solve(0, 1, Saving);

            solution.Times.Should().Equal(0, 0.1, 0.5, 1);
            solution
                .Times.Max(t => Math.Abs(body.ValueAt(solution, 0.5, t) - Exact(t)) / (0.01 + Math.Abs(Exact(t))))
                .Should()
                .BeLessThan(1.5e-6);
            solution.MeetsTolerance.Should().BeTrue();
        }
    }

    [Fact]
    public void Doses_and_events_come_once_wherever_a_run_is_dropped() =>
        Gen.Select(Gen.Int[1, 60], Gen.Bool)
            .Sample(
                (steps, isNamed) =>
                {
                    File.Delete(Saved);
                    var lump = new Diffusion1D(Balance.Unit(4)) { Source = 1 };
                    SolverOptions options = Saving with
                    {
                        Doses = [lump.Dose(0, _ => 1), lump.Dose(0.5, _ => 1)],
                        Events = [lump.Crossing(0.5, 1.25)],
                        MaxStep = 0.03,
                        Scheme = isNamed ? new Bdf() : null,
                        Checkpoint = new Checkpoint(Saved) { Interval = TimeSpan.Zero },
                    };
                    using (Stepper1D stepper = lump.CreateStepper(0, 1, options))
                    {
                        for (int i = 0; i < steps; i++)
                        {
                            stepper.Step();
                        }
                    }

                    Solution1D solution = lump.Solve(0, 1, options);

                    solution
                        .Times.Select(solution.Integral)
                        .Should()
                        .Equal([0, 1.1, 1.5, 3], (one, other) => Math.Abs(one - other) < 1e-6);
                    solution.Events.Should().ContainSingle().Which.Time.Should().BeApproximately(0.25, 1e-6);
                },
                seed: "0002tXP34JM1",
                iter: 12,
                threads: 1
            );

    [Fact]
    public void A_finished_run_is_returned_or_taken_further()
    {
        long solves = Driven.Solve(0, 1, Saving).Statistics.LinearSolves;

        Driven.Solve(0, 1, Saving).Statistics.LinearSolves.Should().Be(solves);
        Driven
            .Solve(0, 2, Saving with { OutputTimes = [0, 0.1, 0.5, 1, 2] })
            .ValueAt(0.5, 2)
            .Should()
            .BeApproximately(Exact(2), 1e-7);
    }

    [Fact]
    public void A_stored_file_of_version_1_is_resumed()
    {
        File.Copy(
            Path.Combine(Checkout.Root, "tests", "AdaptiveTimeStepping.Tests", "Integration", "version-1.checkpoint"),
            Saved
        );

        using Stepper1D stepper = Driven.CreateStepper(0, 1, Saving);

        stepper.Time.Should().Be(0.3);
        stepper.AdvanceTo(1);
        stepper
            .Solution.Times.Max(t => Math.Abs(stepper.Solution.ValueAt(0.5, t) - Exact(t)))
            .Should()
            .BeLessThan(1e-7);
    }

    [Fact]
    public void Another_run_is_refused_by_what_differs()
    {
        Driven.Solve(0, 1, Saving);

        Refused(Driven with { Grid = Balance.Unit(9) }, Saving, "*number of unknowns*");
        Refused(Driven with { Conductivity = 1.000001 }, Saving, "*its data*");
        Refused(
            Driven with
            {
                Source = Sine * Wave * Coefficient.OfTime(t => t is > 0.3 and < 0.31 ? 2 : 1),
            },
            Saving,
            "*its data*"
        );
        Refused(Driven with { Initial = x => x }, Saving, "*initial values*");
        Refused(Driven, Saving with { RelativeTolerance = 1e-8 }, "*tolerances*");
        Refused(Driven, Saving with { Scheme = new Bdf() }, "*scheme*");
        Refused(Driven, Saving with { OutputTimes = [1] }, "*output times*");
        Refused(Driven, Saving with { Doses = [Driven.Dose(0.2, x => x)] }, "*doses*");
        Refused(Driven, Saving with { OutputTimes = null }, "*needs OutputTimes*");
        Refused(
            Driven,
            Saving with
            {
                Checkpoint = new Checkpoint(Path.Combine(Saved, "below")),
            },
            "*could not be written*"
        );

        static void Refused(Diffusion1D equation, SolverOptions options, string message) =>
            equation.Invoking(own => own.Solve(0, 1, options)).Should().Throw<ArgumentException>().WithMessage(message);
    }

    [Fact]
    public void A_short_pulse_and_a_law_that_the_run_has_left_behind_are_recognised()
    {
        Coefficient pulse = Coefficient.OfTime(TimeSeries.Held([0, 0.8, 0.8001], [0, 1, 0]));
        Diffusion1D hot = Rod(8) with { Initial = _ => 100 };

        Differ(hot with { Source = pulse }, hot with { Source = 9 * pulse });
        Differ(
            hot with
            {
                Source = pulse * Coefficient.Solution * Coefficient.Solution,
            },
            hot with
            {
                Source = 2 * pulse * Coefficient.Solution * Coefficient.Solution,
            }
        );
        Differ(
            hot with
            {
                PhaseChange = new PhaseChange(60, 70, 10),
            },
            hot with
            {
                PhaseChange = new PhaseChange(40, 50, 10),
            }
        );

        void Differ(Diffusion1D first, Diffusion1D second)
        {
            File.Delete(Saved);
            first.Solve(0, 1, Saving);
            second
                .Invoking(own => own.Solve(0, 1, Saving))
                .Should()
                .Throw<ArgumentException>()
                .WithMessage("*its data*");
        }
    }

    [Fact]
    public void Any_damage_is_refused_and_an_unfinished_save_does_no_harm()
    {
        Driven.Solve(0, 1, Saving);
        byte[] good = File.ReadAllBytes(Saved);

        Gen.Select(Gen.Int[0, good.Length - 1], Gen.Bool)
            .Sample(
                (place, isCut) =>
                    Reading(isCut ? good[..place] : [.. good[..place], (byte)(good[place] ^ 4), .. good[(place + 1)..]])
                        .Should()
                        .Throw<InvalidDataException>()
                        .WithMessage("*damaged*"),
                seed: "0002tXP34JM1",
                iter: 60,
                threads: 1
            );
        byte[] later = [2, .. good[41..]];
        Reading([.. good[..8], .. SHA256.HashData(later), .. later])
            .Should()
            .Throw<InvalidDataException>()
            .WithMessage("*version 2*");
        File.WriteAllBytes(Saved + ".tmp", good[..50]);
        Reading(good).Should().NotThrow();

        Action Reading(byte[] bytes)
        {
            File.WriteAllBytes(Saved, bytes);
            return () => Driven.Solve(0, 1, Saving);
        }
    }

    private sealed class Canceller(CancellationTokenSource source, double time) : IProgress<SolverProgress>
    {
        public void Report(SolverProgress value)
        {
            if (value.Time > time)
            {
                source.Cancel();
            }
        }
    }
}
