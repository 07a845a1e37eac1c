using Linkfit.Formulas;

namespace Linkfit.Inference;

/// <summary>The search of R's step, from the whole model and in both directions.</summary>
internal sealed class StepwiseSearch(NeighbourFits neighbours, Criterion criterion, IProgress<FitProgress>? progress)
{
    /// <summary>R's allowance for rounding, when it asks whether a step made the criterion worse.</summary>
    private const double Rounding = 1e-7;

    /// <summary>R's limit too.</summary>
    private const int MaxSteps = 1000;

    private int tried;

    public List<SelectionStep> Steps { get; } = [];

    public List<FitWarning> Warnings { get; } = [];

    public ModelFit Run(ModelFit whole)
    {
        if (!double.IsFinite(ValueOf(whole)))
        {
            throw Error.Request(
                $"Stepwise selection needs a finite AIC, and {whole} has none. A quasi-family has no likelihood."
            );
        }

        (TermList terms, ModelFit fit) = (neighbours.Terms, whole);
        Steps.Add(new(Change: "", Df: 0, Summaries.DevianceOf(fit), ValueOf(fit), terms.Text));
        while (Steps.Count <= MaxSteps && Choose(terms, fit) is { } move)
        {
            ModelFit next = neighbours.Fit(move.Terms);
            Steps.Add(
                new(move.Change, Math.Abs(move.AddedDf), Summaries.DevianceOf(next), ValueOf(next), move.Terms.Text)
            );
            bool isWorse = !(ValueOf(next) < ValueOf(fit) + Rounding);
            (terms, fit) = (move.Terms, next);
            if (isWorse)
                break;
        }
        return fit;
    }

    // What R's drop1 and add1 take for the change in −2 log L: they hold the dispersion, unless the family is the Gaussian.
    private static double LossOf(GlmFit candidate, GlmFit present) =>
        present.Family.Name == "gaussian"
            ? present.Observations * Math.Log(candidate.Deviance / present.Deviance)
            : (candidate.Deviance - present.Deviance) / present.Dispersion;

    private double ValueOf(ModelFit fit) => criterion == Criterion.Aic ? fit.Aic : fit.Bic;

    // A term that costs nothing is dropped first. Such terms may mask each other, so they go one at a time.
    private Move? Choose(TermList terms, ModelFit fit)
    {
        Move[] drops = [.. terms.Droppable.Select(term => Try("-", term, terms.Without(term), fit)).OfType<Move>()];
        if (drops.LastOrDefault(move => move.AddedDf == 0) is { } free)
            return free;

        IEnumerable<Move?> additions = terms
            .AddableFrom(neighbours.Terms)
            .Select(term => Try("+", term, terms.With(term), fit));
        return drops
            .Concat(additions.OfType<Move>())
            .Where(move => move is { AddedDf: not 0, Rise: < 0 })
            .MinBy(move => move.Rise);
    }

    private Move? Try(string sign, ListedTerm term, TermList terms, ModelFit present)
    {
        progress?.Report(new("model", ++tried, Total: null));
        string change = $"{sign} {present.LabelInPart(term.Label, term.Part)}";
        GlmFit? glm = present as GlmFit;
        ModelFit candidate = glm is null ? neighbours.Fit(terms) : neighbours.Fit(terms, glm.Family);
        if (candidate.Warnings.Any(warning => warning.IsShortfall))
        {
            Warnings.Add(NeighbourFits.Failure(change));
            return null;
        }

        double addedDf = glm is null
            ? candidate.Estimates.Parameters - present.Estimates.Parameters
            : glm.DfResidual - ((GlmFit)candidate).DfResidual;
        double loss = glm is null
            ? 2 * (present.LogLikelihood - candidate.LogLikelihood)
            : LossOf((GlmFit)candidate, glm);
        double price = criterion == Criterion.Aic ? 2 : Math.Log(present.Observations);
        return new(change, terms, addedDf, Rise: loss + price * addedDf);
    }

    /// <summary>A term dropped or added, with the rise that it brings in the criterion.</summary>
    private sealed record Move(string Change, TermList Terms, double AddedDf, double Rise);
}
