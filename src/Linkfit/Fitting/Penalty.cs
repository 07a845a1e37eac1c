using Linkfit.CompilerServices;
using Linkfit.Matrices;
using Linkfit.Solvers;

namespace Linkfit.Fitting;

/// <summary>How strongly each coefficient is penalised, before the ridge's or lasso's own factor.</summary>
internal sealed class Penalty
{
    public const string FirthName = "Firth";

    private readonly double[] scales;

    public Penalty(Sample sample, FitOptions options)
    {
        Design design = sample.Design;
        scales = options.Standardize ? StandardDeviations(sample, options) : [.. Enumerable.Repeat(1.0, design.Size)];
        if (design.HasIntercept)
            scales[0] = options.PenalizeIntercept ? 1 : 0;
        foreach (
            int j in options.Unpenalized?.SelectMany(name => TermNames.ColumnsOf(sample, name, "unpenalised term"))
                ?? []
        )
        {
            scales[j] = 0;
        }
    }

    /// <summary>Such as "ridge 2, standardised", or null for a maximum-likelihood fit.</summary>
    public static string? Describe(FitOptions options)
    {
        if (options.Firth)
            return FirthName;
        if (!options.IsPenalised)
            return null;

        List<string> parts = [];
        if (options.Ridge > 0)
            parts.Add(Message.Text($"ridge {options.Ridge:G6}"));
        if (options.Lasso > 0)
            parts.Add(Message.Text($"lasso {options.Lasso:G6}"));
        if (options.Standardize)
            parts.Add("standardised");
        if (options.Unpenalized is [_, ..] free)
            parts.Add($"not on {Spelling.List(free)}");
        return string.Join(", ", parts);
    }

    public static double[]? RidgeOf(Sample sample, FitOptions options) =>
        options.Ridge > 0 ? new Penalty(sample, options).Ridge(options.Ridge) : null;

    /// <summary>
    /// The fit with every penalised coefficient at zero. A lasso cannot diagnose the other columns, so this does.
    /// </summary>
    public double[] FitOfFreeColumns(Sample sample, FamilyKernel family, FitOptions options)
    {
        var free = new ColumnSelection(sample.Design, [.. sample.AllColumns().Where(j => scales[j] == 0)]);
        Sample part = sample with { Design = free.Design };
        Solution solution = new GlmSolver(part, family, options.ForSolvers).Solve(part.AllColumns());
        if (solution is { Converged: true, Aliased: [] })
            return free.Spread(solution.Beta);
        if (options.Unpenalized is not [_, ..])
        {
            throw Error.Data(
                $"The model without slopes has no finite fit, as when every response is the same, so there is no path."
            );
        }

        string names = Spelling.List(solution.Aliased.Concat(solution.Infinite).Select(j => part.Design.Names[j]));
        throw Error.Data(
            $"The unpenalised terms have no finite, determined fit of their own ({names}). Penalise them, or merge the levels concerned."
        );
    }

    public double[]? Ridge(double strength) =>
        strength > 0 ? Array.ConvertAll(scales, scale => strength * scale * scale) : null;

    public double[] Lasso(double strength) => Array.ConvertAll(scales, scale => strength * scale);

    // A constant column has no scale, and keeps the penalty as given.
    private static double[] StandardDeviations(Sample sample, FitOptions options)
    {
        double[] deviations = ColumnSums.Moments(sample, options.Resources).Deviations;
        return Array.ConvertAll(deviations, deviation => deviation > 0 ? deviation : 1);
    }
}
