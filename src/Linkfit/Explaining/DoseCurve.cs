using Linkfit.CompilerServices;
using Linkfit.Inference;
using Linkfit.Numerics;

namespace Linkfit.Explaining;

/// <summary>
/// A fit's η as a function of one column, with the others held, and the values at which it meets a target.
/// </summary>
/// <remarks>The search goes by a place t, which is the dose itself, or its logarithm if the formula takes no negative one.</remarks>
internal sealed class DoseCurve
{
    /// <summary>The range of the doses is searched in this many pieces, which is fine enough for any spline.</summary>
    private const int Pieces = 100;

    /// <summary>Central differences this share of the range wide leave nine digits of the slope.</summary>
    private const double Spacing = 1e-5;

    /// <summary>A dose beyond the data is sought out to 2²⁰ times their range.</summary>
    private const int MaxDoublings = 20;

    private readonly GlmFit fit;
    private readonly Column dose;
    private readonly Background background;
    private readonly double critical;
    private readonly bool isByLogarithm;
    private readonly double first;
    private readonly double range;

    public DoseCurve(GlmFit fit, Column dose, Background background, double level)
    {
        this.fit = fit;
        this.dose = dose;
        this.background = background;
        critical = Distributions.CriticalValue(level, fit.Estimates.TestDf);

        double[] doses = [.. fit.Sample!.Rows.All.Select(row => dose.Numbers[row]).Where(double.IsFinite)];
        isByLogarithm = doses.Min() >= 0 && double.IsNaN(Predict(-doses.Max()).Eta);
        double[] places = isByLogarithm ? [.. doses.Where(value => value > 0).Select(value => Math.Log(value))] : doses;
        first = places.Min();
        range = places.Max() > first ? places.Max() - first : 1;
    }

    /// <param name="response">The mean to reach.</param>
    /// <param name="warnings">Is told why there is no such dose, or that it lies beyond the data.</param>
    public Coefficient DoseFor(double response, List<FitWarning> warnings)
    {
        string name = Message.Text($"{dose.Name} for {response}{background.Description}");
        double target = EtaOf(response);
        double[] inside =
        [
            .. Crossings(target, Enumerable.Range(0, Pieces + 1).Select(k => first + k * range / Pieces)),
        ];
        double[] places = inside.Length > 0 ? inside : [.. Outside(target)];
        if (places is not [double place, ..])
        {
            warnings.Add(
                FitWarning.Of(WarningCode.Uninformative, $"There is no {name}: the fitted curve does not reach it.")
            );
            return new(name, double.NaN, double.NaN, double.NaN, double.NaN, double.NaN, double.NaN);
        }

        if (inside.Length == 0)
            warnings.Add(FitWarning.Of(WarningCode.Accuracy, $"The {name} lies beyond the doses that were fitted."));
        if (inside.Length > 1)
        {
            warnings.Add(
                FitWarning.Of(
                    WarningCode.Accuracy,
                    $"The fitted curve crosses {response} {inside.Length} times. The {name} is the least."
                )
            );
        }
        return WithInterval(name, place, target);
    }

    private double EtaOf(double response)
    {
        FamilyKernel family = fit.Family.Kernel;
        if (family.HasStatistic)
            throw Error.Request($"A dose cannot be found for a family that declares a statistic T.");
        if (!(response > family.Domain.LeastMean && response < family.Domain.GreatestMean))
        {
            throw Error.Request(
                $"The response {response} is no mean that the {family.Name} family reaches. For a proportion, write 0.5 and not 50."
            );
        }
        return family.Domain.EtaOfMean(response);
    }

    private Coefficient WithInterval(string name, double place, double target)
    {
        double step = Spacing * range;
        double slope = (At(place + step).Eta - At(place - step).Eta) / (2 * step);
        double error = At(place).Error / Math.Abs(slope);
        double value = DoseAt(place);
        return new(name, value, isByLogarithm ? error * value : error, double.NaN, double.NaN, Limit(-1), Limit(1));

        double Limit(int side) =>
            error > 0 ? DoseAt(LimitSearch.Limit(Excess, place, side * critical * error)) : double.NaN;

        // Where the formula has no value, no test can reject.
        double Excess(double trial)
        {
            (double eta, double etaError) = At(trial);
            return double.IsFinite(eta + etaError) ? Math.Abs(eta - target) / etaError - critical : -critical;
        }
    }

    // The nearer of the first crossings on each side.
    private IEnumerable<double> Outside(double target)
    {
        double[] distances =
        [
            0,
            .. Enumerable.Range(-MaxDoublings / 2, 3 * MaxDoublings / 2 + 1).Select(k => Math.ScaleB(range, k)),
        ];
        IEnumerable<double> below = Crossings(target, distances.Select(distance => first - distance)).Take(1);
        IEnumerable<double> above = Crossings(target, distances.Select(distance => first + range + distance)).Take(1);
        return below.Concat(above).OrderBy(place => Math.Abs(place - first - range / 2));
    }

    private IEnumerable<double> Crossings(double target, IEnumerable<double> places)
    {
        (double Place, double Gap) previous = (double.NaN, double.NaN);
        foreach (double place in places)
        {
            double gap = GapAt(place);
            if (gap == 0)
                yield return place;
            else if (double.IsFinite(gap * previous.Gap) && gap * previous.Gap < 0)
                yield return LimitSearch.Crossing(GapAt, previous.Place, place);
            previous = (place, gap);
        }

        double GapAt(double place) => At(place).Eta - target;
    }

    private double DoseAt(double place) => isByLogarithm ? Math.Exp(place) : place;

    private (double Eta, double Error) At(double place) => Predict(DoseAt(place));

    private (double Eta, double Error) Predict(double value)
    {
        try
        {
            Prediction prediction = fit.Predict(new Table([Column.Of(dose.Name, [value]), .. background.Cells]));
            return (prediction.Eta[0], prediction.EtaStdError[0]);
        }
        catch (LinkfitException)
        {
            // The formula has no value at this dose, as a logarithm has none below zero.
            return (double.NaN, double.NaN);
        }
    }
}
