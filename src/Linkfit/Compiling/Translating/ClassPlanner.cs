using static Linkfit.Compiling.Steps;

namespace Linkfit.Compiling;

/// <summary>The steps to each class's probability. It mirrors the prediction of categorical models.</summary>
internal sealed class ClassPlanner(ModelFacts model, RowForm row)
{
    private int Columns => row.Names.Length;

    private int Cuts => model.Classes.Length - 1;

    public (Step[] Predictors, Output[] Outputs) Plan()
    {
        bool isCumulative = model.Kind is ModelKind.Ordinal or ModelKind.SeparateSlopes;
        (Step[] predictors, Step[] probabilities) = isCumulative ? Cumulative() : Unordered();
        Step isUndetermined = row.Departs(model.NullVectors);
        return (predictors, [.. model.Classes.Zip(probabilities, OutputOf)]);

        Output OutputOf(string name, Step probability) =>
            new(OutputKind.Probability, name, Unless(isUndetermined, probability));
    }

    private static Step[] Softmax(Step[] scores)
    {
        Step greatest = scores.Aggregate(Max);
        Step[] weights = Array.ConvertAll(scores, score => Exp(score - greatest));
        Step share = 1 / Sum(weights);
        return Array.ConvertAll(weights, weight => weight * share);
    }

    // Under separation a class that falls behind along a direction is ruled out.
    private static Step[] RuleOutTrailing(Step[] scores, Step[] moves)
    {
        Step lead = moves.Select((move, k) => If(IsFinite(scores[k]), move, double.NegativeInfinity)).Aggregate(Max);
        Step least = lead - Conventions.WinningMargin;
        return [.. scores.Select((score, k) => If(Less(moves[k], least), double.NegativeInfinity, score))];
    }

    private (Step[], Step[]) Unordered()
    {
        // A multinomial fit leaves out its baseline class's coefficients, which are zero.
        int baselines = model.Kind == ModelKind.Multinomial ? 1 : 0;
        int sets = model.Classes.Length - baselines;
        RequireNames(row.Names, sets, cutPoints: 0);

        Step[] etas = ByClass(model.Beta, row.Times);
        if (model.Kind == ModelKind.LeastSquares)
            return (etas, etas);
        IEnumerable<Step[]> moves = model.Directions.Select(direction => ByClass(direction, row.SparselyTimes));
        return (etas, Softmax(moves.Aggregate(etas, RuleOutTrailing)));

        Step[] ByClass(double[] vector, Func<IEnumerable<double>, Step> times) =>
            [
                .. Enumerable.Repeat<Step>(0, baselines),
                .. Enumerable.Range(0, sets).Select(k => times(vector.Skip(k * Columns).Take(Columns))),
            ];
    }

    // Cut-points come last, and take the place of the intercept. P(Y ≤ c) is the inverse link of θ − xβ − offset.
    private (Step[], Step[]) Cumulative()
    {
        int sets = model.Kind == ModelKind.Ordinal ? 1 : Cuts;
        int slopes = Columns - 1;
        RequireNames(row.Names.Skip(1), sets, Cuts);

        Step[] predictors =
        [
            .. Enumerable.Range(0, sets).Select(set => row.Times(SlopesOf(model.Beta, set)) + row.Offset.Value),
        ];
        List<(Step Below, Step Above)> splits =
        [
            (0, 1),
            .. Enumerable.Range(0, Cuts).Select(cut => LinkSteps.Tails(model.Link, EtaAt(cut))),
            (1, 0),
        ];
        return (predictors, [.. splits.Zip(splits.Skip(1), Between)]);

        IEnumerable<double> SlopesOf(double[] vector, int set) => vector.Skip(set * slopes).Take(slopes).Prepend(0);

        Step EtaAt(int cut)
        {
            int set = sets == 1 ? 0 : cut;
            int place = sets * slopes + cut;
            IEnumerable<Step> margins = model.Directions.Select(direction =>
                direction[place] - row.SparselyTimes(SlopesOf(direction, set))
            );
            return Planner.WithInfinities(model.Beta[place] - predictors[set], margins);
        }
    }

    // Of the two differences that give a class's probability, that of the smaller tails keeps more digits.
    private static Step Between((Step Below, Step Above) lower, (Step Below, Step Above) upper)
    {
        if (lower.Below is Constant)
            return upper.Below;
        if (upper.Above is Constant)
            return lower.Above;
        return If(Less(upper.Below, lower.Above), upper.Below - lower.Below, lower.Above - upper.Above);
    }

    private void RequireNames(IEnumerable<string> oneSet, int sets, int cutPoints)
    {
        string[] expected = [.. Enumerable.Repeat(oneSet, sets).SelectMany(names => names)];
        bool hasRightCount = Cuts > 0 && model.Names.Length == expected.Length + cutPoints;
        if (!hasRightCount || !model.Names.Take(expected.Length).SequenceEqual(expected))
            throw new FormatException();
    }
}
