using Linkfit.CompilerServices;
using Linkfit.Formulas;
using Linkfit.Matrices;
using Linkfit.Numerics;

namespace Linkfit.Fitting;

/// <summary>Reads the response of a frame, with its trials if it has any.</summary>
internal delegate (double[] Y, double[]? Trials) ResponseReader(Evaluator evaluator, Node response);

/// <summary>Reads a response in any form that its support allows, and refuses values outside it.</summary>
internal static class Responses
{
    public static ResponseReader For(FamilyKernel family) => (evaluator, response) => Read(family, evaluator, response);

    public static ResponseReader For(DensityKernel density) =>
        (evaluator, response) => (Read(density, evaluator, response), null);

    /// <summary>The response itself, or recoded from ±1.</summary>
    public static double[] InSupport(double[] y, RowSet rows, FamilyKernel family, string name, Func<int, string> where)
    {
        SupportRule rule = SupportRule.Of(family);
        int row = FirstOutside(y, rows, rule);
        if (row < 0)
            return y;
        bool isSigns = family.Support == Support.Proportion && rows.FirstFailing(y, value => Math.Abs(value) == 1) < 0;
        if (isSigns)
            return Array.ConvertAll(y, sign => (sign + 1) / 2);
        throw Error.Data(
            $"{where(row)}: the response {name} is {y[row]}, but the {family.Name} family needs {rule.Words}."
        );
    }

    private static (double[] Y, double[]? Trials) Read(FamilyKernel family, Evaluator evaluator, Node response)
    {
        Scope scope = evaluator.Scope;
        bool isProportion = family.Support == Support.Proportion;
        bool wasLabelsInTraining = !scope.IsTraining && scope.Learnt.Levels.ContainsKey(response.Label);
        Values values = wasLabelsInTraining ? evaluator.Variable(response) : evaluator.Evaluate(response);
        return values switch
        {
            Basis { Columns: [var successes, var failures] } when isProportion && IsCbind(response) => FromCounts(
                successes.Data,
                failures.Data,
                response,
                scope
            ),
            Labels when isProportion => (FromTwoLabels(family, evaluator, response), null),
            Numbers numbers => (InSupport(numbers.Data, scope.Rows, family, response.Label, scope.Table.PlaceOf), null),
            Basis => throw evaluator.Fault(
                response,
                $"The {family.Name} family takes a response of one column. "
                    + $"cbind(successes, failures) is for the binomial."
            ),

            // Labels are no numbers, and the evaluator knows best how to say so.
            _ => (evaluator.NumbersOf(response).Data, null),
        };
    }

    private static double[] Read(DensityKernel density, Evaluator evaluator, Node response)
    {
        RowSet rows = evaluator.Scope.Rows;
        double[] y = evaluator.NumbersOf(response).Data;
        SupportRule rule = SupportRule.Of(density);
        if (FirstOutside(y, rows, rule) is >= 0 and var outside)
            throw Fault(outside, $"but the {density.Name} density needs {rule.Words}.");

        // A density may branch on a count, which must then be exact.
        if (rule.IsWhole && rows.FirstFailing(y, double.IsInteger) >= 0)
            y = Array.ConvertAll(y, Math.Round);
        foreach (double end in (ReadOnlySpan<double>)[density.Range.Low, density.Range.High])
        {
            bool isExcluded = double.IsFinite(end) && !double.IsFinite(density.LogDensity(end, density.Anchor));
            if (isExcluded && rows.FirstFailing(y, value => value != end) is >= 0 and var atEnd)
            {
                throw Fault(
                    atEnd,
                    $"at which the {density.Name} density is zero or infinite. Move it inward, or give that value a chance of its own."
                );
            }
        }
        return y;

        LinkfitException Fault(int row, Message why) =>
            Error.Data(
                $"{evaluator.Scope.Table.PlaceOf(row)}: the response {response.Label} is {y[row]}, {why.ToString()}"
            );
    }

    private static bool IsCbind(Node response) => response is CallNode { Function: "cbind" };

    private static (double[] Y, double[]? Trials) FromCounts(
        double[] successes,
        double[] failures,
        Node cbind,
        Scope scope
    )
    {
        RefuseNegative(successes, cbind.Children.First(), scope);
        RefuseNegative(failures, cbind.Children.Last(), scope);
        double[] y = new double[scope.Rows.Total];
        double[] trials = new double[scope.Rows.Total];
        for (int row = 0; row < y.Length; row++)
        {
            trials[row] = successes[row] + failures[row];
            y[row] = successes[row] / trials[row];
        }
        return (y, trials);
    }

    private static void RefuseNegative(double[] counts, Node node, Scope scope)
    {
        int row = scope.Rows.FirstFailing(counts, count => count >= 0);
        if (row >= 0)
        {
            throw Error.Data(
                $"{scope.Table.PlaceOf(row)}: {node.Label} is {counts[row]}, "
                    + $"but a number of successes or failures cannot be negative."
            );
        }
    }

    // The second label is the success.
    private static double[] FromTwoLabels(FamilyKernel family, Evaluator evaluator, Node response)
    {
        var labels = (Labels)evaluator.Variable(response);
        if (labels.Levels.Length != 2)
        {
            throw Error.Data(
                $"The response {response.Label} has {labels.Levels.Length} labels ({Spelling.List(labels.Levels)}), "
                    + $"but the {family.Name} family needs two. "
                    + $"Compare it with one label, or use the multinomial or ordinal family."
            );
        }
        return [.. labels.Codes.Take(evaluator.Scope.Rows.Total).Select(code => (double)code)];
    }

    private static int FirstOutside(double[] y, RowSet rows, SupportRule rule)
    {
        if (!rule.IsWhole)
        {
            // One vectorised pass clears an ordinary response.
            (double least, double greatest) = ArrayMath.Range(y.AsSpan(0, rows.Total));
            if (least >= rule.Least && greatest <= rule.Greatest)
                return -1;
        }
        for (int i = 0; i < rows.Count; i++)
        {
            if (!rule.Allows(y[rows[i]]))
                return rows[i];
        }
        return -1;
    }
}
