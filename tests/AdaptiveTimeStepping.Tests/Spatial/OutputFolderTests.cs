using System.Reflection;
using MathNet.Numerics.LinearAlgebra;

namespace AdaptiveTimeStepping.Tests;

/// <summary>Every writer that takes a path makes its folder.</summary>
public sealed class OutputFolderTests : IDisposable
{
    private static readonly Grid1D Side = Grid1D.Uniform(0, 1, 2);

    private readonly DirectoryInfo _root = Directory.CreateTempSubdirectory();

    public void Dispose() => _root.Delete(recursive: true);

    [Theory]
    [InlineData("line.csv", "t,x,u")]
    [InlineData("plate.csv", "t,x,y,u")]
    [InlineData("plate.pvd", "<?xml")]
    [InlineData("matrix.mtx", "%%MatrixMarket")]
    [InlineData("chart.svg", "<?xml")]
    public void A_writer_makes_the_missing_folders(string name, string start)
    {
        Action<string> write = name switch
        {
            "line.csv" => new Diffusion1D(Side).Solve(0, 1).WriteCsv,
            "plate.csv" => path => new Diffusion2D(Side, Side).Solve(0, 1).WriteCsv(path, [1]),
            "plate.pvd" => new Diffusion2D(Side, Side).Solve(0, 1).WriteVtk,
            "matrix.mtx" => path => MatrixMarket.Write(path, CreateMatrix.Dense(1, 1, 2.0)),
            _ => path => new Chart("", "x", "y").Save(path),
        };
        string file = Path.Combine(_root.FullName, "results", "today", name);

        write(file);

        File.ReadAllText(file).Should().StartWith(start);
    }

    [Fact]
    public void A_refused_call_makes_no_folder()
    {
        string file = Path.Combine(_root.FullName, "results", "file");

        Assert.ThrowsAny<ArgumentException>(() => new Diffusion1D(Side).Solve(0, 1).WriteCsv(file, [2]));
        Assert.Throws<ArgumentException>(() =>
            MatrixMarket.Write(file, CreateMatrix.Dense(1, 1, 0.5), asIntegers: true)
        );

        _root.GetDirectories().Should().BeEmpty();
    }

    [Fact]
    public void No_other_public_method_writes_to_a_path()
    {
        Assembly[] packages = [typeof(Solution).Assembly, typeof(Chart).Assembly];

        IEnumerable<string> takingPaths =
            from type in packages.SelectMany(package => package.ExportedTypes)
            from method in type.GetMethods()
            where method.GetParameters().Any(parameter => parameter.Name == "path")
            select method.Name;

        takingPaths.Distinct().Should().BeEquivalentTo("Read", "ReadCsv", "Write", "WriteCsv", "WriteVtk", "Save");
    }
}
