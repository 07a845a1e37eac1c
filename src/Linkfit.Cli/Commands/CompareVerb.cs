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
    private readonly ModelOptions model;

    public CompareVerb()
        : base(
            "compare",
            "Test a model against a larger one.",
            "compare crabs.csv \"satellites ~ width\" \"satellites ~ width + factor(color)\" --family poisson"
        )
    {
        data = new(this);
        smallerFormula = new(this, "SMALLER", "The smaller model's formula.");
        largerFormula = new(this, "LARGER", "The larger model's formula.");
        model = new(this);
    }

    protected override int Run(Results results)
    {
        model.Check(alongPath: false, smallerFormula.Value, largerFormula.Value);
        Refuse("cannot serve two models", model.Solving.Start);

        FitOptions options = model.ToFitOptions();
        Table table = data.ReadFor([smallerFormula.Value, largerFormula.Value], options.Threads);

        // A reference level may be that of a factor which only the larger model has.
        ModelFit smaller = model.Fit(table, smallerFormula.Value, options with { ReferenceLevels = null });
        ModelFit larger = model.Fit(table, largerFormula.Value, options);

        results.AddNestedFits(smaller, larger);
        if (!smaller.HasFailed() && !larger.HasFailed())
            results.AddComparison(smaller.CompareWith(larger));
        return ExitCode.ForEstimate(smaller.Converged && larger.Converged);
    }
}
