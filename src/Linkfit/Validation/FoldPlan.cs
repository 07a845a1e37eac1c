using Linkfit.Fitting;
using Linkfit.Matrices;
using Linkfit.Numerics;

namespace Linkfit.Validation;

/// <summary>Deals a fit's observations into folds, and builds each fold's two samples afresh from the table.</summary>
internal sealed class FoldPlan
{
    /// <summary>The replicates use the streams from 0 up.</summary>
    private const int ShuffleStream = -1;

    private readonly Procedure procedure;
    private readonly Sample whole;

    // For each fold, the source rows that it holds out, once for each repeat.
    private readonly int[][] held;

    public FoldPlan(Procedure procedure, Folds folds, int seed)
    {
        this.procedure = procedure;
        whole = procedure.Sample;
        if (folds.IsStratified && folds.Groups is not null)
            throw Error.Request($"Folds can be stratified or grouped, but not both.");

        // A unit is the rows that must share a fold.
        int[][] units = folds.Groups is null
            ? Array.ConvertAll(Resampler.Repeats(whole), row => new[] { row })
            : GroupsBy(folds.Groups);
        int count = folds.Count ?? units.Length;
        if (count > units.Length || units.Length < 2)
        {
            string noun = folds.Groups is null ? "observations" : "groups";
            throw Error.Request($"There are {units.Length} {noun}, too few for {Math.Max(2, count)} folds.");
        }

        // Units that are sorted by their response, and then taken at even intervals, are stratified.
        new SeededRandom(seed, ShuffleStream).Shuffle(units);
        if (folds.IsStratified)
            units = [.. units.OrderBy(unit => whole.Y[unit[0]])];
        held = folds.HeldShare is { } share ? [EvenlySpaced(units, share)] : Deal(units, count);
    }

    /// <summary>What was unclear in the labels of the groups.</summary>
    public FitWarning[] Warnings { get; private set; } = [];

    public int Count => held.Length;

    public long SizeOf(int fold) => held[fold].Length;

    /// <exception cref="LinkfitException">The training rows do not support the formula.</exception>
    public (Sample Training, Sample Held) Split(int fold)
    {
        double[] heldRepeats = new double[whole.Rows.Total];
        foreach (int row in held[fold])
            heldRepeats[row]++;
        double[] trainingRepeats = new double[whole.Rows.Total];
        foreach (int row in whole.Rows.All)
            trainingRepeats[row] = whole.FrequencyOf(row) - heldRepeats[row];
        if (whole is not { Table: { } table, Recipe: { } recipe })
            return (Resampler.WithRepeats(whole, trainingRepeats), Resampler.WithRepeats(whole, heldRepeats));

        (_, FitOptions options, ResponseReader response, _) = procedure;
        Table trainingTable = WithFrequencies(table, trainingRepeats);
        Sample training = SampleBuilder.From(
            trainingTable,
            recipe.Text,
            options,
            response,
            RowsWith(trainingRepeats),
            parameters: recipe.Parts.Count
        );
        Table heldTable = WithFrequencies(table, heldRepeats);
        return (training, SampleBuilder.HeldOut(training.Recipe!, heldTable, options, response, RowsWith(heldRepeats)));
    }

    private static int[] EvenlySpaced(int[][] units, double share)
    {
        int taken = Math.Clamp((int)Math.Round(share * units.Length), 1, units.Length - 1);
        return [.. Enumerable.Range(0, taken).SelectMany(k => units[(int)((k + 0.5) * units.Length / taken)])];
    }

    // The largest groups go first, each to the emptiest fold. Single rows are thus dealt in turn.
    private static int[][] Deal(int[][] units, int count)
    {
        List<int>[] dealt = [.. Enumerable.Range(0, count).Select(_ => new List<int>())];
        var emptiest = new PriorityQueue<int, (int Size, int Fold)>();
        for (int fold = 0; fold < count; fold++)
            emptiest.Enqueue(fold, (0, fold));
        foreach (int[] unit in units.OrderByDescending(unit => unit.Length))
        {
            int fold = emptiest.Dequeue();
            dealt[fold].AddRange(unit);
            emptiest.Enqueue(fold, (dealt[fold].Count, fold));
        }
        return Array.ConvertAll(dealt, rows => rows.ToArray());
    }

    private int[][] GroupsBy(string column)
    {
        if (whole.Table is not { } table)
            throw Error.Request($"A Design has no column to group by.");
        Warnings = FitWarning.OfLabels(table[column]);
        return Array.ConvertAll(whole.GroupsBy(table[column], "group"), RepeatsOf);

        int[] RepeatsOf(int[] places)
        {
            RowSet rows = whole.Rows with { List = Array.ConvertAll(places, i => whole.Rows[i]) };
            return Resampler.Repeats(whole.On(rows));
        }
    }

    private Table WithFrequencies(Table table, double[] repeats) =>
        procedure.Options.Frequency is { } name
            ? table.With(new(table[name].Name, ColumnKind.Number, repeats, table.RowCount))
            : table;

    private RowSet RowsWith(double[] repeats) => whole.Rows.Where(row => repeats[row] > 0);
}
