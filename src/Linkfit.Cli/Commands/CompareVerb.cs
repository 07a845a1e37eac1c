using Linkfit.Cli.Options;
using Linkfit.Cli.Output;
using Linkfit.Cli.Parsing;
using static Linkfit.Cli.Parsing.VerbOption;

namespace Linkfit.Cli.Commands;

/// <summary>Fits two nested models and tests the smaller against the larger.</summary>
internal sealed class CompareVerb : Verb
{
    private readonly DataOptions data;
    private readonly Positional smallerFormula;
    private readonly Positional largerFormula;
    private readonly FurtherPositionals moreFormulas;
    private readonly FlagOption sideBySide;
    private readonly ModelOptions model;

    public CompareVerb()
        : base(
            "compare",
            "Test a model against a larger one, or set several side by side.",
            "compare crabs.csv \"satellites ~ width\" \"satellites ~ width + factor(color)\" --family poisson",
            "compare crabs.csv \"satellites ~ width\" \"satellites ~ weight\" \"satellites ~ spine\" --family poisson --side-by-side"
        )
    {
        data = new(this);
        smallerFormula = new(this, "SMALLER", "The smaller model's formula.");
        largerFormula = new(this, "LARGER", "The larger model's formula.");
        moreFormulas = new(this, "MORE", "Further formulas, for --side-by-side.");
        sideBySide = new(
            this,
            "--side-by-side",
            "Print the models in one table, with no test. They need not be nested."
        );
        model = new(this);
    }

    protected override int Run(Results results)
    {
        string[] formulas = [smallerFormula.Value, largerFormula.Value, .. moreFormulas.Values];
        if (formulas.Length > 2 && !sideBySide.IsGiven)
            throw new UsageException("A test takes two formulas. For more, add --side-by-side.");
        model.Check(alongPath: false, formulas);
        Refuse("cannot serve two models", model.Solving.Start);

        FitOptions options = model.ToFitOptions();
        Table table = data.ReadFor(formulas, options.Threads, model.Columns);
        if (sideBySide.IsGiven)
            return SetSideBySide(results, table, formulas, options);

        // A reference level may be that of a factor which only the larger model has.
        ModelFit smaller = model.Fit(table, smallerFormula.Value, options with { ReferenceLevels = null });
        ModelFit larger = model.Fit(table, largerFormula.Value, options);

        results.AddNestedFits(smaller, larger);
        if (!smaller.HasFailed() && !larger.HasFailed())
            results.AddComparison(smaller.CompareWith(larger));
        return ExitCode.ForEstimate(smaller.Converged && larger.Converged);
    }

    private static bool Reads(string formula, string column) =>
        FormulaColumns.Of(formula)?.Contains(column, StringComparer.OrdinalIgnoreCase) ?? true;

    private int SetSideBySide(Results results, Table table, string[] formulas, FitOptions options)
    {
        ModelFit[] fits = Array.ConvertAll(formulas, formula => model.Fit(table, formula, OptionsFor(formula)));
        results.AddSideBySide(fits);
        return ExitCode.ForEstimate(fits.All(fit => fit.Converged));

        // A reference level is for the models that have its column. If none does, the fit says so.
        FitOptions OptionsFor(string formula) =>
            options with
            {
                ReferenceLevels = options
                    .ReferenceLevels?.Where(pair =>
                        Reads(formula, pair.Key) || !formulas.Any(other => Reads(other, pair.Key))
                    )
                    .ToDictionary(),
            };
    }
}
