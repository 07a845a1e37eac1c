namespace Linkfit.Formulas;

/// <summary>Learns a transform's constants in training, and recalls them in prediction.</summary>
internal static class LearntConstants
{
    /// <summary>Works out constants from the training values, each with how many times it counts.</summary>
    public delegate double[] Learner((double X, double Count)[] points);

    /// <summary>The constants of a call, kept under its label.</summary>
    /// <param name="call">The call of the transform.</param>
    /// <param name="x">The values that it transforms, by row of the table.</param>
    /// <param name="leastDistinct">How many different values it takes to learn the constants.</param>
    /// <param name="length">How many constants there are, which a saved model is checked against.</param>
    /// <param name="learn">Called only in training.</param>
    public static double[] Of(FunctionCall call, double[] x, int leastDistinct, int length, Learner learn)
    {
        Scope scope = call.Evaluator.Scope;
        string label = call.Node.Label;
        if (!scope.IsTraining)
            return Recall(scope.Learnt, label, length);

        (double X, double Count)[] points = TrainingPoints(scope, x);
        int distinct = points.DistinctBy(point => point.X).Take(leastDistinct).Count();
        if (distinct < leastDistinct)
            throw call.Fault($"{label} needs at least {leastDistinct} different values.");

        double[] constants = learn(points);
        scope.Learnt.Constants[label] = constants;
        return constants;
    }

    /// <summary>Constants that summarise an expression over the training rows in which it has a value.</summary>
    public static double[] Summary(Evaluator evaluator, CallNode call, Node x, int length, Learner learn)
    {
        Scope scope = evaluator.Scope;
        if (!scope.IsTraining)
            return Recall(scope.Learnt, call.Label, length);
        if (scope.Learnt.Constants.TryGetValue(call.Label, out double[]? known))
            return known;

        (double X, double Count)[] points = TrainingPoints(scope, Gaps.NumbersOrNaN(x, evaluator.On(scope.Candidates)));
        if (points.Length == 0)
            throw evaluator.Fault(call, $"{call.Label} has no values to be learnt from.");
        return scope.Learnt.Constants[call.Label] = learn(points);
    }

    private static double[] Recall(Learnt learnt, string label, int length)
    {
        if (!learnt.Constants.TryGetValue(label, out double[]? constants) || constants.Length != length)
            throw Error.Of(ErrorKind.Storage, $"The model lacks the constants of {label}.");
        return constants;
    }

    private static (double X, double Count)[] TrainingPoints(Scope scope, double[] x) =>
        [
            .. scope
                .Candidates.All.Select(row => (X: x[row], Count: scope.Frequency?[row] ?? 1))
                .Where(point => double.IsFinite(point.X) && point.Count > 0),
        ];
}
