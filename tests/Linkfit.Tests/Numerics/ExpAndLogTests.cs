using Linkfit.CompilerServices;
using Linkfit.Numerics;

namespace Linkfit.Tests;

public class ExpAndLogTests
{
    private static readonly double[] Special =
    [
        0,
        -0.0,
        1,
        -1,
        double.Epsilon,
        2.2250738585072014e-308,
        double.MaxValue,
        double.MinValue,
        double.PositiveInfinity,
        double.NegativeInfinity,
        double.NaN,
        709.782712893384,
        709.7827128933841,
        -745.13,
        -745.14,
    ];

    [Fact]
    public void Vectors_of_every_width_are_within_one_last_place_of_the_C_library()
    {
        Check<Lanes512>();
        Check<Lanes256>();
        Check<Lanes128>();
    }

    private static void Check<T>()
        where T : unmanaged, IVector<T>, ILanes<T>
    {
        var random = new Random(1);
        double[] arguments =
        [
            .. Special,
            .. Draws.Many(20_000, _ => 1500 * (random.NextDouble() - 0.5)),
            .. Draws.Many(20_000, _ => 1 + Math.ScaleB(random.NextDouble() - 0.5, random.Next(-50, 2))),
            .. Draws.Many(20_000, _ => Math.ScaleB(random.NextDouble(), random.Next(-1074, 1024))),
        ];
        foreach (double x in arguments)
        {
            AssertNeighbours(Math.Exp(x), T.Exp(x));
            AssertNeighbours(Math.Log(x), T.Log(x));
        }
    }

    private static unsafe void AssertNeighbours<T>(double expected, T lanes)
        where T : unmanaged, IVector<T>, ILanes<T>
    {
        double actual = *(double*)&lanes;
        if (double.IsFinite(expected) && expected != 0)
            Assert.InRange(actual, Math.BitDecrement(expected), Math.BitIncrement(expected));
        else
            Assert.Equal(expected, actual);
    }
}
