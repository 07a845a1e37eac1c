using Linkfit.Numerics;

namespace Linkfit.Inference;

/// <summary>Tests each term of a model, by refitting without it or by Wald's test.</summary>
internal sealed class TermTests(ModelFit fit, AnovaKind kind)
{
    public const string Purpose = "An analysis of deviance";

    private readonly TestedTerm[] terms = TestedTerm.AllOf(fit);
    private readonly GlmFit? glm = fit as GlmFit;

    private bool EstimatesDispersion => glm?.Family.Dispersion == Dispersion.Estimated;

    private bool HasFiniteDeviance => double.IsFinite(glm?.Deviance ?? 0);

    /// <summary>A term that an interaction contains is not dropped.</summary>
    private IEnumerable<TestedTerm> Tested =>
        terms.Where(term => kind != AnovaKind.Drop || !terms.Any(term.IsMarginalTo));

    /// <param name="refits">Makes the smaller models.</param>
    /// <param name="information">That of the estimates, for the Wald tests that a sandwich covariance calls for.</param>
    public AnovaRow[] ByRefits(IRefits refits, Factorisation? information)
    {
        AnovaRow[] rows = kind == AnovaKind.Drop ? DropEach(refits) : AddInOrder(refits);
        if (fit.Estimates.CovarianceName is null || information is null)
            return rows;

        // Where other terms can stand in for this one, zeroing its coefficients is not dropping it.
        return
        [
            .. rows.Zip(ByWald(information), (row, wald) =>
                row with
                {
                    Test = wald.Test.Df == row.Test.Df ? wald.Test : TermWaldTests.Undefined(row.Test.Df),
                    IsWald = true,
                }
            ),
        ];
    }

    /// <summary>The tests alone, without deviances.</summary>
    public AnovaRow[] ByWald(Factorisation information)
    {
        var wald = new TermWaldTests(fit, information);
        return
        [
            .. Tested.Select(term => new AnovaRow(term.Label, double.NaN, double.NaN, TestOf(term.CoefficientsIn(fit)))
            {
                IsWald = true,
            }),
        ];

        TestResult TestOf(int[] coefficients) =>
            kind == AnovaKind.Drop ? wald.OfDropping(coefficients) : wald.OfAdding(coefficients);
    }

    private AnovaRow[] AddInOrder(IRefits refits)
    {
        int[] all = refits.Sample.AllColumns();

        // The model before each term, and then the whole.
        Submodel[] growing = [.. terms.Select(term => refits.On(all[..term.Columns[0]])), refits.On(all)];
        return
        [
            .. terms.Select(
                (term, k) =>
                    Row(term, without: growing[k], with: growing[k + 1], growing[k + 1].Deviance, glm?.Dispersion ?? 1)
            ),
        ];
    }

    private AnovaRow[] DropEach(IRefits refits)
    {
        int[] all = refits.Sample.AllColumns();
        Submodel whole = refits.On(all);

        // R's drop1 scales F by the mean deviance, where its anova takes Pearson's estimate.
        double scale = EstimatesDispersion && HasFiniteDeviance ? glm!.Deviance / glm.DfResidual : glm?.Dispersion ?? 1;
        return [.. Tested.Select(RowWithout)];

        AnovaRow RowWithout(TestedTerm term)
        {
            Submodel without = refits.On([.. all.Except(term.Columns)]);
            return Row(term, without, with: whole, residual: without.Deviance, scale);
        }
    }

    private AnovaRow Row(TestedTerm term, Submodel without, Submodel with, double residual, double scale)
    {
        double gain = Math.Max(0, without.Deviance - with.Deviance);
        double dfResidual = EstimatesDispersion ? glm!.DfResidual : double.PositiveInfinity;
        TestResult test = TestResult.Of(gain / scale, with.Rank - without.Rank, dfResidual);

        // The refits give an infinite deviance less its infinite constant, which serves only for differences.
        return new(term.Label, gain, HasFiniteDeviance ? residual : glm!.Deviance, test)
        {
            HoldsSizeFixed = glm?.Size is not null,
            HoldsPowerFixed = glm?.Power is not null,
            IsPenalised = fit.Estimates.Penalty is not null,
        };
    }
}
