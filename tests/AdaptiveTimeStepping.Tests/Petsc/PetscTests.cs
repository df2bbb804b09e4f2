using System.Globalization;
using static AdaptiveTimeStepping.Tests.PetscPrograms;

namespace AdaptiveTimeStepping.Tests;

/// <summary>
/// Runs tests/PetscScenarios and the sample as MPI jobs on this machine, over shared memory and the loopback interface
/// only.
/// </summary>
public class PetscTests
{
    private static readonly Lazy<Dictionary<string, string>>[] Jobs =
    [
        new(() => Scenarios(1)),
        new(() => Scenarios(2)),
    ];

    // The solution on the cube is the product of three on the rod.
    private static readonly double Exact = Math.Pow(new Rod(8, _ => 1).Exact(0.05)[3], 3);

    [NeedsPetsc]
    [InlineData("default")]
    [InlineData("Bdf")]
    [InlineData("DiscontinuousGalerkin(1)")]
    [InlineData("Laguerre")]
    public void One_rank_two_ranks_and_the_managed_solver_agree_within_the_tolerance(string name)
    {
        Grid1D axis = Grid1D.Uniform(0, 1, 8);
        Boundary zero = Boundary.Dirichlet(0);
        var cube = new Diffusion3D(axis, axis, axis)
        {
            Left = zero,
            Right = zero,
            Bottom = zero,
            Top = zero,
            Back = zero,
            Front = zero,
            Initial = (_, _, _) => 1,
        };
        var options = new SolverOptions
        {
            Scheme = Catalog.All.FirstOrDefault(scheme => scheme.Name == name),
            OutputTimes = [0.05],
            RelativeTolerance = 1e-6,
            AbsoluteTolerance = 1e-6,
        };
        double managed = cube.Solve(0, 0.05, options).ValueAt(0.5, 0.5, 0.5, 0.05);

        Value(1, name).Should().BeApproximately(managed, 1e-6);
        Value(2, name).Should().BeApproximately(managed, 1e-6).And.BeApproximately(Exact, 3e-5);
        Result(2, 1, name).Should().Be(Result(2, 0, name), "all ranks take the same steps");
    }

    [NeedsPetsc]
    [InlineData("gamg")]
    [InlineData("gmres")]
    [InlineData("loose")]
    [InlineData("dense")]
    [InlineData("varying")]
    [InlineData("afterwards")]
    public void Other_options_and_changing_matrices_give_the_exact_value(string name) =>
        new[] { Value(1, name), Value(2, name) }.Should().OnlyContain(value => Math.Abs(value - Exact) < 5e-6);

    [NeedsPetsc]
    [InlineData("untidy")]
    public void Rows_may_be_unsorted_and_have_repeats(string name) =>
        new[] { Result(1, 0, name), Result(2, 0, name), Result(2, 1, name) }
            .Should()
            .OnlyContain(product => product == "43 5");

    [NeedsPetsc]
    [InlineData("weighted")]
    public void A_weighted_inner_product_sums_over_the_ranks(string name) =>
        new[] { Value(1, name), Value(2, name) }.Should().Equal(32, 32);

    [NeedsPetsc]
    [InlineData("local")]
    public void In_one_process_it_solves_a_managed_nonsymmetric_problem(string name)
    {
        var plate = new Diffusion2D(Grid1D.Uniform(0, 1, 12), Grid1D.Uniform(0, 1, 12))
        {
            VelocityX = 3,
            Left = Boundary.Dirichlet(1),
        };
        double banded = plate.Solve(0, 0.05).ValueAt(0.5, 0.5, 0.05);

        Value(1, name).Should().BeApproximately(banded, 2e-6);
        Result(2, 0, name).Should().Match("ArgumentException*InnerProduct*");
    }

    [NeedsPetsc]
    [InlineData("throwing", "CallbackException*boom*t = 0.0199*", "OtherProcess*t = 0.0199*")]
    [InlineData("unchecked", "LinearSolveFailed*t = 0,*", "LinearSolveFailed*t = 0,*")]
    [InlineData("unsymmetric", "ArgumentException*declared symmetric*", "ArgumentException*declared symmetric*")]
    [InlineData("throwing Bdf", "CallbackException*boom*", "OtherProcess*")]
    [InlineData("cancelled", "SolverCanceledException*", "OtherProcess*")]
    [InlineData("last output", "CallbackException*", "OtherProcess*")]
    [InlineData("bad options", "ArgumentOutOfRangeException*OutputTimes*", "ArgumentException*Another process*")]
    [InlineData("bad rows", "ArgumentException*columns[0] is 99*", "PetscException*Another process*")]
    [InlineData("diverging", "LinearSolveFailed*", "LinearSolveFailed*")]
    [InlineData("unknown type", "NativeError*nonesuch*", "NativeError*nonesuch*")]
    [InlineData("deserted", "left", "ArgumentException*Another process*")]
    [InlineData("live objects", "1", "1")]
    public void A_failure_on_one_rank_ends_the_run_on_all_and_leaks_nothing(string name, string onLast, string onOthers)
    {
        Result(1, 0, name).Should().Match(onLast);
        Result(2, 1, name).Should().Match(onLast);
        Result(2, 0, name).Should().Match(onOthers);
    }

    [NeedsPetsc]
    [InlineData("33")]
    public void The_sample_ends_with_the_centre_value(string cells)
    {
        string output = Run("mpirun", "-n", "2", "dotnet", Built("samples", "DistributedHeat"), cells).Output;

        Number(output.TrimEnd().Split(' ')[^1]).Should().BeApproximately(0.460657, 1e-3);
    }

    private static string Result(int ranks, int rank, string name) => Jobs[ranks - 1].Value[$"{rank} {name}"];

    private static double Value(int ranks, string name) => Number(Result(ranks, 0, name).Split(' ')[0]);

    private static double Number(string text) => double.Parse(text, CultureInfo.InvariantCulture);

    private static Dictionary<string, string> Scenarios(int ranks)
    {
        DirectoryInfo folder = Directory.CreateTempSubdirectory();
        try
        {
            (_, string errors, int exitCode) = Run(
                "mpirun",
                "-n",
                $"{ranks}",
                "dotnet",
                Built("tests", "PetscScenarios"),
                folder.FullName
            );
            exitCode.Should().Be(0, errors);
            return folder
                .EnumerateFiles()
                .SelectMany(file => File.ReadLines(file.FullName))
                .Select(line => line.Split(": ", 2))
                .ToDictionary(parts => parts[0], parts => parts[1]);
        }
        finally
        {
            folder.Delete(recursive: true);
        }
    }
}
