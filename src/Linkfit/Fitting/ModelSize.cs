using Linkfit.Formulas;
using Linkfit.Matrices;

namespace Linkfit.Fitting;

/// <summary>Decides how a model's size is to be borne, and refuses one whose matrices would be too large.</summary>
internal static class ModelSize
{
    /// <summary>
    /// A term is blamed for passing the limit if it alone takes more than one part in this many of it.
    /// </summary>
    private const int BlamedTermDivisor = 10;

    /// <summary>The sample with its factors of many levels absorbed, if the method can do that.</summary>
    public static Sample ReadyForGlm(Sample sample, FitOptions options)
    {
        bool canAbsorb =
            options is { Solver: Solver.FisherScoring, Firth: false, Lasso: 0 } && sample.Rows.Paged is null;
        Design design = canAbsorb ? sample.Design.Absorbing() : sample.Design.WithoutAbsorbing();
        if (design != sample.Design)
            sample = sample with { Design = design };

        // The lasso holds only the columns that it keeps.
        if (options.Lasso == 0 || sample.Rows.Paged is not null)
            Check(sample, options);
        return sample;
    }

    public static void Check(Sample sample, FitOptions options)
    {
        Design design = sample.Design;
        if (design.Rows.Paged is not null && options.Solver == Solver.StochasticGradient)
        {
            throw Error.Request(
                $"Stochastic gradient takes the rows in a random order, which streaming cannot. Use another solver."
            );
        }
        bool formsNoMatrix = options.Solver is Solver.LBfgs or Solver.SteepestAscent or Solver.StochasticGradient;
        int levels = design.AbsorbedFactors.Sum(factor => design.Factors[factor].Columns.Length - 1);
        int others = design.Size - levels;
        if (others > (formsNoMatrix ? Limits.WideCoefficients : Limits.Coefficients))
            throw TooMany(sample, others, formsNoMatrix);
        if ((long)levels * others > Limits.CrossEntries)
        {
            throw Error.Limit(
                $"The model has {levels} levels in its largest factors, and {others} other coefficients. "
                    + $"The limit on their product is {Limits.CrossEntries}: use fewer terms, or the L-BFGS solver."
            );
        }
    }

    private static LinkfitException TooMany(Sample sample, int count, bool formsNoMatrix)
    {
        int limit = formsNoMatrix ? Limits.WideCoefficients : Limits.Coefficients;
        HashSet<int> absorbed = [.. sample.Design.AbsorbedFactors.Select(f => sample.Design.Factors[f].Columns[1])];
        Term? widest = sample
            .Recipe?.Terms.Where(term => !absorbed.Contains(term.FirstColumn))
            .MaxBy(term => term.Width);
        string advice =
            widest?.Width > limit / BlamedTermDivisor
                ? Message.Text($"{widest.Label} alone makes {widest.Width}. Remove it, or group its levels.")
                : "Use fewer terms.";
        if (sample.Rows.Paged is not null)
            return Error.Limit($"The model has {count} coefficients. For streamed rows the limit is {limit}. {advice}");

        string scope = sample.Design.IsAbsorbing ? " beside the levels of its largest factors" : "";
        return Error.Limit(
            $"The model has {count} coefficients{scope}. The limit is {limit}. {advice} "
                + $"A GLM can have more under the lasso or the L-BFGS solver, or as the levels of plain factors."
        );
    }
}
