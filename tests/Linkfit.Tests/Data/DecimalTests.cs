using System.Globalization;

namespace Linkfit.Tests;

public class DecimalTests
{
    [Fact]
    public void A_decimal_becomes_the_double_that_its_digits_spell()
    {
        var random = new Random(1);
        decimal[] values =
        [
            decimal.MinValue,
            decimal.MaxValue,
            new(0, 0, 0, isNegative: true, scale: 2),
            .. Enumerable.Range(0, 20_000).Select(_ => Draw(random)),
            .. Enumerable.Range(0, 2_000).SelectMany(_ => AboutHalfway(random)),
        ];
        Column column = Table.From(values.Select(value => new { X = value }))["X"];

        Assert.Equal(
            values.Select(value => BitConverter.DoubleToInt64Bits(Spelt(value))),
            values.Select((_, row) => BitConverter.DoubleToInt64Bits(column.GetNumber(row)))
        );
    }

    private static double Spelt(decimal value) =>
        double.Parse(value.ToString(CultureInfo.InvariantCulture), CultureInfo.InvariantCulture);

    // The point midway between two doubles, and the decimals next to it.
    private static decimal[] AboutHalfway(Random random)
    {
        const decimal LastPlace = 1e-12m;
        decimal oddOf54Bits = random.NextInt64(1L << 53, 1L << 54) | 1;
        decimal halfway = oddOf54Bits / (1 << random.Next(12));
        return [halfway - LastPlace, halfway, halfway + LastPlace];
    }

    // Of any length and scale.
    private static decimal Draw(Random random)
    {
        UInt128 bits = new((ulong)random.NextInt64(1L << 32), (ulong)random.NextInt64());
        UInt128 digits = bits >> random.Next(96);
        bool isNegative = random.Next(2) == 0;
        return new((int)digits, (int)(digits >> 32), (int)(digits >> 64), isNegative, (byte)random.Next(29));
    }
}
