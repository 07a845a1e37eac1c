using Linkfit.Explaining;
using Linkfit.Formulas;
using Linkfit.Matrices;

namespace Linkfit;

/// <summary>
/// A model's effects on the scale of its response, or of each class's probability. Standard errors are by the delta method,
/// under whichever covariance the fit has.
/// </summary>
public static class Explanations
{
    /// <summary>
    /// Average marginal effects: for each column, the average over the fitted rows of the mean's slope in it, or of the
    /// change from a factor's reference level, through every term that holds the column.
    /// </summary>
    public static DerivedEstimates Margins(
        this ModelFit fit,
        double level = Coefficient.DefaultLevel,
        CancellationToken cancellationToken = default
    )
    {
        var averager = new Averager(fit, "A marginal effect", level, cancellationToken);
        CoefficientList margins = averager.Report(
            averager.Rows.Columns.SelectMany(column => MarginsOf(averager, column))
        );
        return new(margins, averager.Warnings, "Average marginal effects");
    }

    /// <summary>
    /// For each level of a column, the average mean with every fitted row set to that level, and their differences.
    /// </summary>
    /// <exception cref="LinkfitException">No term reads the column, or it has too many levels.</exception>
    public static AdjustedMeans Means(
        this ModelFit fit,
        string column,
        double level = Coefficient.DefaultLevel,
        CancellationToken cancellationToken = default
    )
    {
        var averager = new Averager(fit, "An adjusted mean", level, cancellationToken);
        Column factor = averager.Rows.ColumnNamed(column);
        Setting[] settings = averager.SettingsOf(factor)
            ?? throw Error.Limit(
                $"Adjusted means are for a column of fewer than {Absorption.ManyLevels} values, and '{factor.Name}' has more."
            );

        (string Level, Estimand[] Mean)[] means = Array.ConvertAll(settings, setting =>
            (setting.Level, averager.At(factor, setting))
        );
        IEnumerable<(string, Estimand[])> differences = means.SelectMany(
            (_, k) => means.Skip(k + 1),
            (earlier, later) => ($"{later.Level} - {earlier.Level}", Averager.Differences(later.Mean, earlier.Mean))
        );
        return new(
            factor.Name,
            averager.Report(means, withTests: false),
            averager.Report(differences),
            averager.Warnings
        );
    }

    /// <summary>
    /// The value of a column at which the mean reaches each of some responses, such as the ED50. The standard error is
    /// by the delta method, and the interval is Fieller's: the doses at which the response is not rejected.
    /// </summary>
    /// <param name="fit">A fit to a table.</param>
    /// <param name="column">The dose, in its own units whatever the formula makes of it.</param>
    /// <param name="responses">The means to reach. By default 0.5.</param>
    /// <param name="at">
    /// Values for other columns. A number not given here is held at its mean, and a factor gives a dose for each of its
    /// levels.
    /// </param>
    /// <param name="level">That of the intervals.</param>
    public static DerivedEstimates Doses(
        this GlmFit fit,
        string column,
        IEnumerable<double>? responses = null,
        IReadOnlyDictionary<string, string>? at = null,
        double level = Coefficient.DefaultLevel
    )
    {
        var averager = new Averager(fit, "A dose", level, CancellationToken.None);
        Column dose = averager.Rows.ColumnNamed(column);
        if (!averager.Rows.IsSmoothIn(dose) || dose.Kind != ColumnKind.Number)
            throw Error.Request($"A dose must be a number that the mean follows smoothly, and '{dose.Name}' is not.");
        if (responses is null && fit.Family.Support != Support.Proportion)
        {
            throw Error.Request(
                $"Give the response that the dose is to reach. Only that of a proportion is 0.5 by default."
            );
        }

        double[] targets = [.. responses ?? [0.5]];
        List<Coefficient> doses = [];
        foreach (Background background in new Backgrounds(fit.Sample!, averager.Rows, dose).Of(at))
        {
            var curve = new DoseCurve(fit, dose, background, level);
            doses.AddRange(targets.Select(response => curve.DoseFor(response, averager.Warnings)));
        }
        return new(new(doses), averager.Warnings, "Doses");
    }

    private static IEnumerable<(string Name, Estimand[] Margin)> MarginsOf(Averager averager, Column column)
    {
        Counterfactuals rows = averager.Rows;
        if (rows.IsSmoothIn(column))
        {
            if (rows.StepsOf(column) is [_, ..] steps)
            {
                LeaveOut(
                    $"The margin of {column.Name} leaves out the jumps of {Spelling.List(steps.Select(step => step.Label))}."
                );
            }
            return [(NameNode.Quote(column.Name), averager.SlopeIn(column))];
        }

        Node? factor = rows.FactorOf(column);
        if (factor is null && !rows.IsLabels(column))
        {
            return LeaveOut(
                $"{column.Name} has no margin: it acts only in steps, and through several variables or with other columns."
            );
        }
        if (averager.SettingsOf(column) is not { } settings)
        {
            return LeaveOut(
                $"The margins of {column.Name} are left out: it has {Absorption.ManyLevels} levels or more."
            );
        }

        string prefix = factor?.Label ?? NameNode.Quote(column.Name);
        Estimand[] reference = averager.At(column, settings[0]);
        return settings
            .Skip(1)
            .Select(setting => (prefix + setting.Level, Averager.Differences(averager.At(column, setting), reference)));

        IEnumerable<(string, Estimand[])> LeaveOut(Message why)
        {
            averager.Warnings.Add(FitWarning.Of(WarningCode.Uninformative, why));
            return [];
        }
    }
}
