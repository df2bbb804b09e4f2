#nullable disable

using MathNet.Numerics.LinearAlgebra;

namespace AdaptiveTimeStepping.Tests;

/// <summary>Random matrices of the kinds that users bring, with data of size 1.</summary>
internal sealed class MatrixFamilies(Draws draw, Wave wave)
{
    private readonly int _size = draw.Pick(draw.Next(2, 10), draw.Next(10, 40), draw.Next(40, 80));

    /// <summary>A chain of equal or graded rates that amplifies what passes along it, or upwind flow.</summary>
    public KnownProblem NonNormal()
    {
        double rate = draw.LogUniform(0.05, 300);
        double gain = draw.Pick(1, Math.Pow(draw.LogUniform(1, 1e4), 1.0 / _size));
        double spread = draw.Pick(0, 1e-6, 1);
        double back = draw.Pick(0, 0, draw.Uniform(0, 0.2));
        Matrix<double> chain = Banded(
            _ => -gain * rate,
            i => rate * (1 + back + (spread * i / _size)),
            _ => -back * rate
        );
        return Known(chain);
    }

    /// <summary>Rates over up to ten decades, each feeding a few later unknowns.</summary>
    public KnownProblem StiffTriangular()
    {
        double fastest = draw.LogUniform(1e2, 1e9);
        Matrix<double> matrix = CreateMatrix.Dense<double>(_size, _size);
        for (int j = 0; j < _size; j++)
        {
            matrix[j, j] = draw.LogUniform(0.1, fastest);
            for (int link = 0; link < 2 && j + 1 < _size; link++)
            {
                matrix[draw.Next(j + 1, _size), j] -= matrix[j, j] * draw.Uniform(-0.2, 0.5);
            }
        }

        return Known(draw.Chance(0.7) ? matrix : matrix.Transpose());
    }

    /// <summary>Diffusion or separate decays, of which a part grows from data that may be tiny there.</summary>
    public KnownProblem Growing()
    {
        double rate = draw.Uniform(2, 20);
        double link = draw.Pick(0, draw.LogUniform(0.1, 100));
        int first = draw.Next(_size / 2, _size);
        double Loss(int i) => i < first ? draw.LogUniform(0.1, 100) : -rate * draw.Uniform(0.7, 1);
        double seed = draw.Pick(1, Math.Exp(-rate), draw.Share());
        return Known(Banded(_ => -link, i => (2 * link) + Loss(i), _ => -link), share: i => i < first ? 1 : seed);
    }

    /// <summary>Linear elements whose equations, and perhaps unknowns, are in very different units.</summary>
    public KnownProblem BadlyScaled()
    {
        double range = draw.LogUniform(10, 1e6);
        double unitRange = draw.Pick(1, Math.Sqrt(range));
        Matrix<double> rows = CreateMatrix.DenseDiagonal(_size, _size, _ => draw.LogUniform(1 / range, range));
        Matrix<double> units = CreateMatrix.DenseDiagonal(_size, _size, _ => draw.LogUniform(1, unitRange));
        (Matrix<double> mass, Matrix<double> stiffness) = Elements();
        return Known(rows * stiffness * units, rows * mass * units, i => 1 / units[i, i], i => rows[i, i]);
    }

    /// <summary>Linear elements with nodes that have no mass, and ends held by penalty or identity rows.</summary>
    public KnownProblem SingularMass()
    {
        (Matrix<double> mass, Matrix<double> stiffness) = Elements();
        double penalty = draw.Pick(1, draw.LogUniform(1e6, 1e14));
        double massless = draw.Pick(0, 0.3);
        for (int i = 1; i < _size - 1; i++)
        {
            if (draw.Chance(massless))
            {
                mass.ClearRow(i);
                mass.ClearColumn(i);
            }
        }

        mass.ClearRow(0);
        if (penalty == 1 || draw.Chance(0.5))
        {
            stiffness.ClearRow(0);
        }

        stiffness[0, 0] = penalty;
        return Known(stiffness, mass, rowSize: i => i == 0 ? penalty : 1);
    }

    /// <summary>Lightly damped oscillators, among modes that decay.</summary>
    public KnownProblem Oscillating()
    {
        double fastest = draw.LogUniform(3, 200);
        double damping = draw.LogUniform(0.01, 10);
        int waves = draw.Next(1, 1 + (_size / 2));
        double[] turns =
        [
            .. Enumerable.Range(0, _size).Select(i => i % 2 == 0 && i < 2 * waves ? draw.Uniform(0, fastest) : 0),
        ];
        double share = draw.Share();
        Matrix<double> matrix = Banded(i => turns[i], i => i < 2 * waves ? damping : i, i => -turns[i]);
        return Known(matrix, share: i => i < 2 * waves ? share : 1);
    }

    private (Matrix<double> Mass, Matrix<double> Stiffness) Elements()
    {
        double link = draw.LogUniform(0.003, 3) * _size * _size;
        double shared = draw.Pick(0, 1.0 / 6);
        return (Banded(_ => shared, _ => 1 - (2 * shared), _ => shared), Banded(_ => -link, _ => 2 * link, _ => -link));
    }

    private Matrix<double> Banded(Func<int, double> below, Func<int, double> diagonal, Func<int, double> above) =>
        CreateMatrix.Dense(_size, _size, (i, j) => (i - j) switch
            {
                1 => below(j),
                0 => diagonal(i),
                -1 => above(i),
                _ => 0,
            });

    /// <param name="stiffness">A.</param>
    /// <param name="mass">M; the identity if null.</param>
    /// <param name="share">The size of each initial value.</param>
    /// <param name="rowSize">The size of each entry of the source; as the initial value's if null.</param>
    private KnownProblem Known(
        Matrix<double> stiffness,
        Matrix<double> mass = null,
        Func<int, double> share = null,
        Func<int, double> rowSize = null
    )
    {
        share ??= _ => 1;
        rowSize ??= share;
        double[] initial = draw.Chance(0.25) ? [share(0), .. new double[_size - 1]] : Data(share);
        RightHandSide source = RightHandSide.Constant(draw.Chance(0.3) ? Data(rowSize) : new double[_size]);
        var problem = new LinearProblem(stiffness.ToOperator(), initial)
        {
            Mass = (mass ?? CreateMatrix.DenseIdentity<double>(_size)).ToOperator(),
            Source = draw.Chance(0.4) ? source + RightHandSide.Scaled(wave.At, Data(rowSize)) : source,
        };
        return KnownProblem.Of(problem, wave);
    }

    private double[] Data(Func<int, double> size)
    {
        Func<double, double> profile = draw.Profile(1);
        return [.. Enumerable.Range(0, _size).Select(i => size(i) * profile((double)i / _size))];
    }
}
