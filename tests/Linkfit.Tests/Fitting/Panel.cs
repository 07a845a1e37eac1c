namespace Linkfit.Tests;

/// <summary>Rows with factors of many levels, from a formula that large.R repeats.</summary>
internal static class Panel
{
    public static Table Of(int rows, int firms, int workers)
    {
        double[] firm = Draws.Many(rows, i => i % firms);
        double[] worker = Draws.Many(rows, i => Math.Floor(workers * Noise(i, 1)));
        double[] x = Draws.Many(rows, i => 2 * Noise(i, 2) - 1 + Math.Sin(firm[i]));
        double[] signal = Draws.Many(rows, i => 0.4 * x[i] + 0.5 * Math.Cos(firm[i]) + 0.3 * Math.Sin(worker[i]));
        return new(
            Column.Of("firm", firm),
            Column.Of("worker", worker),
            Column.Of("region", Draws.Many(rows, i => firm[i] % 4)),
            Column.Of("g", Draws.Many(rows, i => Math.Floor(5 * Noise(i, 3)))),
            Column.Of("x", x),
            Column.Of("amount", Draws.Many(rows, i => Math.Exp(signal[i] + Noise(i, 4)))),
            Column.Of("count", Draws.Many(rows, i => Math.Floor(-Math.Log(1 - Noise(i, 5)) * Math.Exp(signal[i])))),
            Column.Of("event", Draws.Many(rows, i => Noise(i, 6) < 1 / (1 + Math.Exp(-signal[i])) ? 1.0 : 0))
        );
    }

    /// <summary>Uniform on [0, 1), from whole numbers that R's doubles hold exactly too.</summary>
    public static double Noise(long i, int stream)
    {
        const long Modulus = 1_000_003;
        long state = (i * 7919 + stream * 104_729) % Modulus;
        state = (state * state + 12_345) % Modulus;
        return (state * state + i) % Modulus / (double)Modulus;
    }
}
