using Linkfit.Categorical;
using Linkfit.Fitting;
using Linkfit.Solvers;

namespace Linkfit;

/// <summary>Logistic regression for matched case-control data.</summary>
public static class ConditionalLogit
{
    /// <summary>Maximises the exact conditional likelihood, for any number of cases in a stratum.</summary>
    /// <param name="data">The rows.</param>
    /// <param name="formula">The model, with a binary response. The strata absorb its intercept.</param>
    /// <param name="strata">The column that names each row's matched set.</param>
    /// <param name="options">Frequencies, a ridge and so on.</param>
    public static ConditionalLogitFit Fit(Table data, string formula, string strata, FitOptions? options = null)
    {
        options = CategoricalOptions.Checked(options, "conditional logit", takesWeights: false);
        if (options.Solver is not (Solver.FisherScoring or Solver.Newton))
            throw Error.Request($"The conditional logit is solved by Fisher scoring or Newton's method.");

        ResponseReader response = Responses.For(((IFamily)new Binomial()).Kernel);
        Sample sample = SampleBuilder.From(data, formula, options, response, role: strata);
        ModelSize.Check(sample, options);
        bool isBinary = sample.Trials is null && sample.Rows.FirstFailing(sample.Y, y => y is 0 or 1) < 0;
        if (!isBinary)
        {
            throw Error.Data(
                $"The conditional logit needs a response that marks each row as a case or a control. "
                    + $"For counts, give a frequency."
            );
        }
        return FitSample(sample, options, data[strata], response);
    }

    private static ConditionalLogitFit FitSample(
        Sample sample,
        FitOptions options,
        Column strata,
        ResponseReader response
    )
    {
        var sets = new MatchedSets(sample, strata);
        Estimates estimates = Estimate(sample, options, sets);
        var procedure = new Procedure(sample, options.ForRefits, response, Refit);
        return new(estimates, sets.Mixed.Length, sets.UninformativeLabels, sets.Partition(), procedure);

        ConditionalLogitFit Refit(Sample rows, FitOptions settings) => FitSample(rows, settings, strata, response);
    }

    private static Estimates Estimate(Sample sample, FitOptions options, MatchedSets sets)
    {
        Design design = sample.Design;
        double[]? ridge = Penalty.RidgeOf(sample, options);
        var shown = new ShownCoefficients(sets.Predictors, NamesOf(design, sets.Predictors));
        int[] absorbed = [.. sets.Predictors.Where(sets.IsConstantWithin)];
        int[] varying = [.. sets.Predictors.Except(absorbed)];
        int[] aliased = Rank.Of(sets.WithinDesign(), Rank.Unpenalised(varying, ridge), options.Resources).Aliased;
        int[] free = [.. varying.Except(aliased)];

        var likelihood = new ConditionalLikelihood(sets.Mixed, design.Bounds, options.Resources);
        var problem = new JointProblem(likelihood, sample, options, ridge);
        var solver = new JointSolver(problem);
        double[] start = shown.StartFrom(options, new double[design.Size], free);
        Solution solution = solver.Solve(free, start) with { Aliased = aliased };
        var builder = new JointEstimatesBuilder(problem, shown, solution, solver.Log)
        {
            ModelWarnings = Warnings(sets, NamesOf(design, absorbed)),
        };
        return WithoutAbsorbed(builder.Build(), shown, absorbed, isPenalised: ridge is not null);
    }

    private static string[] NamesOf(Design design, int[] columns) => Array.ConvertAll(columns, j => design.Names[j]);

    // A column that the matching absorbs has no estimate. A penalised fit's effective rank leaves it out already.
    private static Estimates WithoutAbsorbed(
        Estimates estimates,
        ShownCoefficients shown,
        int[] absorbed,
        bool isPenalised
    )
    {
        double[] values = [.. estimates.Values];
        foreach (int j in absorbed)
            values[Array.IndexOf(shown.Indices, j)] = double.NaN;
        return estimates with
        {
            Values = values,
            Parameters = estimates.Parameters - (isPenalised ? 0 : absorbed.Length),
        };
    }

    private static List<FitWarning> Warnings(MatchedSets sets, string[] absorbedNames)
    {
        List<FitWarning> warnings = [.. sets.LabelWarnings];
        if (sets.UninformativeLabels.Length > 0)
            warnings.Add(UninformativeStrata(sets.UninformativeLabels, sets.Count));
        if (absorbedNames.Length > 0)
            warnings.Add(AbsorbedColumns(absorbedNames));
        return warnings;
    }

    private static FitWarning UninformativeStrata(string[] labels, int strata) =>
        FitWarning.Of(
            WarningCode.Uninformative,
            $"{labels.Length} of the {strata} strata carry no information, "
                + $"having only cases, only controls or identical predictors: {Spelling.List(labels)}."
        );

    private static FitWarning AbsorbedColumns(string[] names) =>
        FitWarning.Of(
            WarningCode.Uninformative,
            $"No estimate for {Spelling.List(names)}, which does not vary within any stratum. "
                + $"The matching has absorbed it.",
            names
        );
}
