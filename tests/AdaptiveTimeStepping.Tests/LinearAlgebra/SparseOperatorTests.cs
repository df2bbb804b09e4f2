using CsCheck;
using MathNet.Numerics.LinearAlgebra;

namespace AdaptiveTimeStepping.Tests;

public class SparseOperatorTests
{
    [Fact]
    public void Unsorted_and_repeated_entries_give_the_dense_product() =>
        Gen.Select(Gen.Int[0, 5], Gen.Int[0, 5], Gen.Double[-1, 1])
            .Array[0, 40]
            .Check(50, entries =>
            {
                entries = [.. entries.OrderBy(entry => entry.Item1)];
                Matrix<double> dense = CreateMatrix.Dense<double>(6, 6);
                Array.ForEach(entries, entry => dense[entry.Item1, entry.Item2] += entry.Item3);
                var sparse = new SparseOperator(
                    [.. Enumerable.Range(0, 7).Select(row => entries.Count(entry => entry.Item1 < row))],
                    [.. entries.Select(entry => entry.Item2)],
                    [.. entries.Select(entry => entry.Item3)]
                );
                double[] x = [1, -2, 3, 5, -7, 11];

                Manufactured
                    .Distance(Product(sparse, x), (dense * CreateVector.Dense(x)).ToArray())
                    .Should()
                    .BeLessThan(1e-13);
            });

    [Fact]
    public void A_stencil_acts_as_its_entries_say_alone_and_in_sums() =>
        Gen.Select(Gen.Int[1, 7].Array[2, 3], Gen.Bool.Array[3], Gen.Bool, Gen.Int)
            .Check(60, sample =>
            {
                (int[] shape, bool[] periodic, bool symmetric, int seed) = sample;
                var random = new Random(seed);
                var stencil = new StencilOperator(shape, periodic[..shape.Length], symmetric);
                FillAtRandom(stencil, random);
                double[] x = [.. Enumerable.Range(0, stencil.Size).Select(_ => random.NextDouble())];
                LinearOperator[] terms = [stencil, new DiagonalOperator(x)];
                var sum = new OperatorSum(terms);
                sum.SetWeights([2, 3]);

                Manufactured
                    .Distance(Product(sum.Value, x), Product(new SparseSum().Form([2, 3], terms), x))
                    .Should()
                    .BeLessThan(1e-13);
            });

    [Fact]
    public void A_sum_keeps_its_pattern_until_an_entry_falls_outside()
    {
        var sum = new SparseSum();
        SparseOperator first = sum.Form([1], [new SparseOperator([0, 1, 1], [1], [5])]);

        sum.Form([2], [new SparseOperator([0, 1, 1], [1], [7])]).Should().BeSameAs(first);
        first.Values.ToArray().Should().Equal(0, 14, 0);
        sum.Form([1], [new SparseOperator([0, 0, 1], [0], [3])]).Should().NotBeSameAs(first);
    }

    [Fact]
    public void Bad_arrays_are_named()
    {
        FluentActions
            .Invoking(() => new SparseOperator([0, 1], [1], [5]))
            .Should()
            .Throw<ArgumentException>()
            .WithMessage("*columns[0] is 1*");
        FluentActions
            .Invoking(() => new SparseOperator([0, 2], [0], [5]))
            .Should()
            .Throw<ArgumentException>()
            .WithMessage("*rowStarts[1] is 2*");
        FluentActions
            .Invoking(() => new SparseOperator([0, 1], [0], [double.NaN]))
            .Should()
            .Throw<ArgumentException>()
            .WithMessage("*values[0] is NaN*");
    }

    private static void FillAtRandom(StencilOperator stencil, Random random)
    {
        int stride = 1;
        for (int axis = 0; axis < stencil.Shape.Length; axis++)
        {
            int points = stencil.Shape[axis];
            for (int i = 0; i < stencil.Size; i++)
            {
                double linked = stencil.Periodic[axis] || i / stride % points < points - 1 ? 1 : 0;
                stencil.Lower[axis][i] = linked * random.NextDouble();
                stencil.Upper[axis][i] = linked * random.NextDouble();
                stencil.ColumnSums[i] = random.NextDouble();
            }

            stride *= points;
        }
    }

    private static double[] Product(LinearOperator matrix, double[] x)
    {
        double[] result = new double[x.Length];
        matrix.Apply(x, result);
        return result;
    }
}
