namespace Linkfit.Formulas;

/// <summary>Learns a transform's constants in training, and recalls them in prediction.</summary>
internal static class LearntConstants
{
    /// <summary>Works out constants from the training values.</summary>
    public delegate double[] Learner(Points points);

    /// <summary>The constants of a call, kept under its label.</summary>
    /// <param name="call">The call of the transform.</param>
    /// <param name="x">The values of its argument x, by row of the table.</param>
    /// <param name="leastDistinct">How many different values it takes to learn the constants.</param>
    /// <param name="length">How many constants there are, which a saved model is checked against.</param>
    /// <param name="learn">Called only in training.</param>
    public static double[] Of(FunctionCall call, double[] x, int leastDistinct, int length, Learner learn)
    {
        Scope scope = call.Scope;
        string label = call.Node.Label;
        bool isToBeLearnt = scope.Whole is null ? scope.IsTraining : !scope.Learnt.Constants.ContainsKey(label);
        if (!isToBeLearnt)
            return Recall(scope.Learnt, label, length);

        // No row of a page need have a finite value, since one that lacks it may be dropped for another column's gap.
        Node argument = call.Argument("x");
        Points points = scope.Whole?.PointsOf(argument, page => page.WithNoRowInUse().NumbersOf(argument).Data)
            ?? new([PointsIn(scope, x)]);
        if (!points.HasDistinct(leastDistinct))
            throw call.Fault($"{label} needs at least {leastDistinct} different values.");

        return scope.Learnt.Constants[label] = learn(points);
    }

    /// <summary>Constants that summarise an expression over the training rows in which it has a value.</summary>
    public static double[] Summary(Evaluator evaluator, CallNode call, Node x, int length, Learner learn)
    {
        Scope scope = evaluator.Scope;
        if (!scope.Learns || scope.Learnt.Constants.ContainsKey(call.Label))
            return Recall(scope.Learnt, call.Label, length);

        Points points = scope.Whole?.PointsOf(x, ValuesIn) ?? new([PointsIn(scope, ValuesIn(evaluator))]);
        if (!points.HasDistinct(1))
            throw evaluator.Fault(call, $"{call.Label} has no values to be learnt from.");

        return scope.Learnt.Constants[call.Label] = learn(points);

        double[] ValuesIn(Evaluator rows) => Gaps.NumbersOrNaN(x, rows.On(rows.Scope.Candidates));
    }

    /// <summary>The finite values of a scope's candidates.</summary>
    public static (double X, double Count)[] PointsIn(Scope scope, double[] x)
    {
        var points = new (double X, double Count)[scope.Candidates.Count];
        int kept = 0;
        for (int i = 0; i < points.Length; i++)
        {
            int row = scope.Candidates[i];
            points[kept] = (x[row], scope.Frequency?[row] ?? 1);
            kept += double.IsFinite(x[row]) && points[kept].Count > 0 ? 1 : 0;
        }
        return kept == points.Length ? points : points[..kept];
    }

    private static double[] Recall(Learnt learnt, string label, int length)
    {
        if (!learnt.Constants.TryGetValue(label, out double[]? constants) || constants.Length != length)
            throw Error.Of(ErrorKind.Storage, $"The model lacks the constants of {label}.");
        return constants;
    }
}
