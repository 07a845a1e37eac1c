namespace Linkfit.ScoringTests;

/// <summary>Draws formulas whose functions nest in ways that nobody would list.</summary>
internal sealed class RandomFormulas(int seed)
{
    private readonly Random random = new(seed);

    /// <summary>Set LINKFIT_RANDOM_FORMULAS to try more.</summary>
    private static int Count =>
        int.TryParse(Environment.GetEnvironmentVariable("LINKFIT_RANDOM_FORMULAS"), out int count) ? count : 60;

    /// <summary>The fits of those formulas that training does not refuse, which must be a good share.</summary>
    public static GlmFit[] Fits()
    {
        GlmFit[] fits =
        [
            .. Enumerable.Range(0, Count).Select(seed => TryFit(new RandomFormulas(seed).Formula())).OfType<GlmFit>(),
        ];
        Assert.InRange(fits.Length, Count / 3, Count);
        return fits;
    }

    private static GlmFit? TryFit(string formula)
    {
        try
        {
            // Large coefficients cancel, and then no two orders of adding agree to twelve digits.
            GlmFit fit = Glm.Fit<Gaussian>(Models.Data, formula);
            return fit.Coefficients.Any(own => Math.Abs(own.Estimate) > 100) ? null : fit;
        }
        catch (LinkfitException)
        {
            return null;
        }
    }

    private string Formula() => $"amount ~ {Variable()} {Any("+", "*", ":")} {Variable()}{Any("", " - 1")}";

    private string Variable() =>
        One(
            () => $"I({Number(3)})",
            () => $"I({Truth(3)})",
            () => Label(3),
            () => $"{Any("ns", "poly", "bs")}({Number(1)}, 3)"
        );

    private string Number(int depth) =>
        depth <= 0
            ? Any("x", "gappy", "dose", "exposure")
            : One(
                () => Number(0),
                () => $"({Number(depth - 1)} {Any("+", "-", "*")} {Number(depth - 1)})",
                () => $"{Any("abs", "floor", "round", "scale", "-")}({Number(depth - 1)})",
                () => $"{Any("pmin", "pmax")}({Number(depth - 1)}, {Any("0", "x", "median(gappy)")})",
                () => $"ifelse({Truth(depth - 1)}, {Number(depth - 1)}, {Any("1", "NA", Number(depth - 1))})",
                () => $"sqrt(abs({Number(depth - 1)}))",
                () => $"as.numeric({Truth(depth - 1)})"
            );

    private string Truth(int depth) =>
        depth <= 0
            ? Any("urban", "(x > 0)", "(region == 'north')", "is.na(gappy)", "(year %in% 2019:2020)")
            : One(
                () => $"({Number(depth - 1)} {Any("<", ">=", "!=", "==")} {Any("0", "0.3", "1")})",
                () => $"({Truth(depth - 1)} {Any("&", "|")} {Truth(depth - 1)})",
                () => $"(!{Truth(depth - 1)})",
                () => $"is.na({Any(Number(depth - 1), Label(depth - 1), Truth(depth - 1))})",
                () => $"({Label(depth - 1)} {Any("==", "!=", "%in%")} 'north')"
            );

    private string Label(int depth) =>
        depth <= 0
            ? Any("region", "region", "fuel", "factor(year)")
            : One(
                () =>
                    $"cut({Number(depth - 1)}, c(-1, 0, 0.3, 2){Any("", ", right = FALSE", ", labels = c('north', 'b', 'c')")})",
                () => $"ifelse({Truth(depth - 1)}, {Label(depth - 1)}, {Any("'north'", "NA", Label(0))})",
                () => $"factor({Label(depth - 1)}, levels = c('north', 'west', 'b', 'gas'))",
                () => $"interaction({Label(depth - 1)}, {Truth(depth - 1)})",
                () => $"{Any("factor", "ordered")}({Label(depth - 1)})",
                () => Label(0)
            );

    private string Any(params string[] choices) => choices[random.Next(choices.Length)];

    private string One(params Func<string>[] choices) => choices[random.Next(choices.Length)]();
}
