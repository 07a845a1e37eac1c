using Linkfit.Fitting;
using Linkfit.Formulas;
using Linkfit.Matrices;
using Linkfit.Numerics;

namespace Linkfit.Explaining;

/// <summary>Averages a model's predictions over its fitted rows, with one column changed.</summary>
internal sealed class Averager
{
    private readonly ModelFit fit;
    private readonly FitOptions options;
    private readonly double[] shares;
    private readonly double critical;

    public Averager(ModelFit fit, string purpose, double level, CancellationToken cancellation)
    {
        if (fit is ConditionalLogitFit or CategoricalFit { Model: CategoricalModel.LeastSquares })
        {
            throw Error.Request(
                $"{purpose} needs means or probabilities, and a model of the kind '{fit.Description}' predicts none."
            );
        }

        this.fit = fit;
        Sample sample = fit.Sample ?? throw GlmFit.WithoutRows(purpose);
        if (sample is not { Table: { } table, Recipe: { } recipe })
            throw Error.Request($"{purpose} needs a formula, and this model was fitted to a Design.");

        critical = Distributions.CriticalValue(level, fit.Estimates.TestDf);
        options = fit.Procedure!.Options with { CancellationToken = cancellation };
        double count = sample.Count;
        shares = [.. sample.Rows.All.Select(row => sample.FrequencyOf(row) / count)];
        Rows = new(recipe, table, sample.Rows);
        Warnings = Predictions.Caveats(fit, undetermined: 0, notes: []);
    }

    public Counterfactuals Rows { get; }

    public List<FitWarning> Warnings { get; }

    /// <summary>An average has a value for each class, or just one.</summary>
    private IReadOnlyList<string>? Classes => (fit as CategoricalFit)?.Classes;

    private Estimand[] Undefined =>
        [.. Enumerable.Repeat(Estimand.Undefined(fit.Estimates.Names.Length), Classes?.Count ?? 1)];

    /// <summary>Each level costs a pass over the rows, so there are none if they are too many.</summary>
    public Setting[]? SettingsOf(Column column) =>
        Rows.SettingsOf(column, options.ReferenceLevels) is { Length: < Absorption.ManyLevels } settings
            ? settings
            : null;

    /// <summary>The average with every row at one level.</summary>
    public Estimand[] At(Column column, Setting setting)
    {
        options.CancellationToken.ThrowIfCancellationRequested();
        Estimand[] means = Rows.At(column, setting) is { } frames
            ? MeanSums.Of(fit, frames, shares, options.Resources)
            : Undefined;
        if (double.IsNaN(means[0].Value))
        {
            Warnings.Add(
                FitWarning.Of(
                    WarningCode.Aliased,
                    $"There is no average at {column.Name} = {setting.Level}: some rows would then have no "
                        + $"prediction, as in a cell without data."
                )
            );
        }
        return Whitened(means);
    }

    /// <summary>The average slope in a column.</summary>
    public Estimand[] SlopeIn(Column column)
    {
        options.CancellationToken.ThrowIfCancellationRequested();
        (JoinedFrames above, JoinedFrames below, double[] steps) = Rows.Around(column);
        Estimand[] slopes = Undefined;
        if (!steps.Contains(0))
        {
            double[] weights = [.. shares.Zip(steps, (share, step) => share / (2 * step))];
            slopes = Differences(
                MeanSums.Of(fit, above, weights, options.Resources),
                MeanSums.Of(fit, below, weights, options.Resources)
            );
        }

        if (double.IsNaN(slopes[0].Value))
        {
            Warnings.Add(
                FitWarning.Of(
                    WarningCode.Uninformative,
                    $"{column.Name} has no margin: in some rows the slope is infinite, or the fit does not determine it."
                )
            );
        }
        return Whitened(slopes);
    }

    public static Estimand[] Differences(Estimand[] first, Estimand[] second) =>
        [.. first.Zip(second, (a, b) => a.Minus(b))];

    /// <summary>With tests and intervals, and class by class if there are classes.</summary>
    public CoefficientList Report(IEnumerable<(string Name, Estimand[] ByClass)> rows, bool withTests = true)
    {
        List<Coefficient>[] byClass = [.. Undefined.Select(_ => new List<Coefficient>())];
        foreach ((string name, Estimand[] estimands) in rows)
        {
            foreach ((int c, Estimand estimand) in estimands.Index())
            {
                Coefficient row = estimand.Wald(name, fit.Estimates.TestDf, critical) with { Class = Classes?[c] };
                byClass[c].Add(withTests ? row : row with { Statistic = double.NaN, PValue = double.NaN });
            }
        }
        return new(byClass.SelectMany(own => own));
    }

    private Estimand[] Whitened(Estimand[] estimands) =>
        Array.ConvertAll(estimands, estimand => estimand.Whitened(fit.Estimates.Covariance));
}
