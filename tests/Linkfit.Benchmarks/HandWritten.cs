namespace Linkfit.Benchmarks;

/// <summary>The scoring functions that a careful programmer would write, as C# with each fit's coefficients pasted in.</summary>
/// <remarks>They refuse an unseen level, but do not look for missing values.</remarks>
internal static class HandWritten
{
    /// <summary>The curved model in the columns that are cheapest to compute.</summary>
    public const string CurvedFormula =
        "y ~ x0 + I(x0^2) + I(x0^3) + I(pmax(x0 + 1, 0)^3) + I(pmax(x0, 0)^3) + I(pmax(x0 - 1, 0)^3) + x1 + I(x1^2) "
        + "+ cut(x2, c(-Inf, -1, 0, 1, Inf)) + f0 * x3";

    private const string Refusal = "_ => throw new ArgumentException(\"unseen level\")";

    /// <summary>A factor is a switch that gives its effect, or else a frozen dictionary.</summary>
    public static string Claims(GlmFit fit, bool bySwitch)
    {
        IEnumerable<int> factors = Enumerable.Range(0, 8);
        string numbers = string.Concat(Enumerable.Range(0, 5).Select(k => $" + {Of(fit, $"x{k}")} * r.X{k}"));
        string effects = string.Concat(factors.Select(k => bySwitch ? $" + F{k}(r.F{k})" : $" + F{k}[r.F{k}]"));
        return $"public static double Score(Claim r) => r.Exposure * Math.Exp({Of(fit, "(Intercept)")}{numbers}{effects});"
            + string.Concat(factors.Select(k => bySwitch ? Switch(fit, k) : Dictionary(fit, k)));
    }

    public static string Logit(GlmFit fit, bool bySwitch)
    {
        string eta = $"{Of(fit, "(Intercept)")} + {Of(fit, "x0")} * r.X0 + {(bySwitch ? "F1(r.F1)" : "F1[r.F1]")}";
        return $"public static double Score(Claim r) => 1 / (1 + Math.Exp(-({eta})));"
            + (bySwitch ? Switch(fit, factor: 1) : Dictionary(fit, factor: 1));
    }

    public static string Curved(GlmFit fit)
    {
        string[] b = [.. fit.Coefficients.Select(own => $"({own.Estimate:R})")];
        return $$"""
            static double Cube(double x) => x > 0 ? x * x * x : 0;
            public static double Score(Claim r)
            {
                double x = r.X0;
                double eta = {{b[0]}} + x * ({{b[1]}} + x * ({{b[2]}} + x * {{b[3]}}));
                eta += {{b[4]}} * Cube(x + 1) + {{b[5]}} * Cube(x) + {{b[6]}} * Cube(x - 1);
                eta += r.X1 * ({{b[7]}} + r.X1 * {{b[8]}});
                eta += r.X2 <= 0 ? (r.X2 <= -1 ? 0 : {{b[9]}}) : (r.X2 <= 1 ? {{b[10]}} : {{b[11]}});
                eta += r.F0 switch { "L000" => {{b[13]}} * r.X3, "L001" => {{b[12]}} + ({{b[13]}} + {{b[
                14
            ]}}) * r.X3, {{Refusal}} };
                return Math.Exp(eta);
            }
            """;
    }

    public static string Classes(CategoricalFit fit)
    {
        string[][] b = [.. fit.Coefficients.Select(own => $"({own.Estimate:R})").Chunk(fit.Coefficients.Count / 2)];
        IEnumerable<string> cases = Enumerable
            .Range(1, b[0].Length - 3)
            .Select(k => $"[\"L{k:000}\"] = ({b[0][k + 2]}, {b[1][k + 2]})");
        return $$"""
            public static double Score(Claim r) { Span<double> p = stackalloc double[3]; Fill(r, p); return p[2]; }
            static readonly FrozenDictionary<string, (double, double)> F1 =
                new Dictionary<string, (double, double)> { ["L000"] = (0, 0), {{string.Join(
                ", ",
                cases
            )}} }.ToFrozenDictionary();
            static void Fill(Claim r, Span<double> p)
            {
                (double a, double b) = F1[r.F1];
                a = Math.Exp(a + {{b[0][0]}} + {{b[0][1]}} * r.X0 + {{b[0][2]}} * r.X1);
                b = Math.Exp(b + {{b[1][0]}} + {{b[1][1]}} * r.X0 + {{b[1][2]}} * r.X1);
                p[0] = 1 / (1 + a + b);
                p[1] = a * p[0];
                p[2] = b * p[0];
            }
            """;
    }

    private static string Of(GlmFit fit, string name) => $"({fit.Coefficients[name].Estimate:R})";

    private static IEnumerable<(string Level, string Effect)> EffectsOf(GlmFit fit, int factor) =>
        fit
            .Coefficients.Where(own => own.Name.StartsWith($"f{factor}", StringComparison.Ordinal))
            .Select(own => ($"\"{own.Name[2..]}\"", Of(fit, own.Name)))
            .Prepend(("\"L000\"", "0.0"));

    private static string Switch(GlmFit fit, int factor)
    {
        string cases = string.Concat(EffectsOf(fit, factor).Select(own => $"{own.Level} => {own.Effect}, "));
        return $"static double F{factor}(string level) => level switch {{ {cases}{Refusal} }};";
    }

    private static string Dictionary(GlmFit fit, int factor)
    {
        string entries = string.Concat(EffectsOf(fit, factor).Select(own => $"[{own.Level}] = {own.Effect}, "));
        return $"static readonly FrozenDictionary<string, double> F{factor} = "
            + $"new Dictionary<string, double> {{ {entries}}}.ToFrozenDictionary();";
    }
}
