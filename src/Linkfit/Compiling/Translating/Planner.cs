using Linkfit.Formulas;
using static Linkfit.Compiling.Steps;

namespace Linkfit.Compiling;

/// <summary>Turns a saved model into a <see cref="ScoringPlan"/>. This is where the folder's steps meet.</summary>
internal static class Planner
{
    /// <summary>The input that a model without a formula takes its offset from.</summary>
    private const string OffsetName = "offset";

    /// <param name="model">The model.</param>
    /// <param name="kindOf">Says what will be given for a column, if that may not be what suits it best.</param>
    /// <exception cref="FormatException">The model's parts do not fit together.</exception>
    public static ScoringPlan Plan(ModelFacts model, Func<InputNeed, ColumnKind>? kindOf = null)
    {
        kindOf ??= need => need.Kind;
        (Input[] inputs, RowForm[] rows) = model.Formula is { } formula
            ? RowsOf(formula, kindOf)
            : RowsOfDesign(model, kindOf);
        (Step[] predictors, Output[] outputs) = model.Response is { } response
            ? OfResponse(model, response, rows)
            : new ClassPlanner(model, rows.Single()).Plan();

        Operand whole = Operand.Of(0, [.. rows.Select(row => row.Offset)]);
        string description =
            $"{model.Formula?.Text ?? "A model of a design"} ({model.Response?.Name ?? model.Kind.ToString()})";
        return new(description, inputs, predictors, whole.IsMissing, whole.Refusals, outputs);
    }

    /// <summary>A linear predictor. The first direction that moves a record by over 1 sends it to infinity.</summary>
    public static Step WithInfinities(Step finitePart, IEnumerable<Step> margins) =>
        margins
            .Where(margin => margin is not Constant { Value: 0 })
            .Reverse()
            .Aggregate(finitePart, (eta, margin) =>
                If(Less(1, margin), double.PositiveInfinity, If(Less(margin, -1), double.NegativeInfinity, eta))
            );

    // What suits a column depends on all its uses, so a first translation finds those out.
    private static (Input[], RowForm[]) RowsOf(FormulaFacts facts, Func<InputNeed, ColumnKind> kindOf)
    {
        var survey = new InputReader(facts, kinds: []);
        foreach (Formula part in facts.Parts)
            _ = RowForm.Of(part, facts, survey);

        var reader = new InputReader(facts, survey.Needs.ToDictionary(need => need.Name, kindOf));
        RowForm[] rows = Array.ConvertAll(facts.Parts, part => RowForm.Of(part, facts, reader));
        return (reader.Inputs, rows);
    }

    private static (Input[], RowForm[]) RowsOfDesign(ModelFacts model, Func<InputNeed, ColumnKind> kindOf)
    {
        if (model.Kind != ModelKind.Glm)
            throw Error.Request($"This model of classes has no formula, so it predicts nothing.");

        IEnumerable<string> columns = model.Names.Skip(model.Names is [Conventions.InterceptName, ..] ? 1 : 0);
        IEnumerable<string> names = model.HasOffset ? columns.Append(OffsetName) : columns;
        Input[] inputs =
        [
            .. names.Select(name => new Input(name, kindOf(new(name, ColumnKind.Number)), MayBeMissing: false)),
        ];
        if (inputs.Distinct().Count() < inputs.Length)
        {
            throw Error.Request(
                $"Two of the model's columns have one name, so they cannot be told apart: {Spelling.List(names)}."
            );
        }

        return (inputs, [RowForm.OfDesign(model.Names, inputs)]);
    }

    private static (Step[], Output[]) OfResponse(ModelFacts model, ResponseFacts response, RowForm[] rows)
    {
        if (rows.Length != response.Parameters.Length || !rows.SelectMany(row => row.Names).SequenceEqual(model.Names))
            throw new FormatException();

        Predictor[] parts = [.. rows.Select((row, k) => PredictorOf(model, row, StartOf(k)))];
        Step[] etas = Array.ConvertAll(parts, part => part.Eta);
        Step mean = Unless(Any(parts.Select(part => part.IsUndetermined)), MeanOf(model, response, etas));
        IEnumerable<Output> others = response.Parameters.SelectMany(
            (own, k) => OutputsOf(own.Name, own.Link, parts[k])
        );
        return (Array.ConvertAll(parts, part => part.FinitePart), [new(OutputKind.Mean, Name: null, mean), .. others]);

        int StartOf(int part) => rows.Take(part).Sum(earlier => earlier.Names.Length);
    }

    // A family's one parameter has no name, and only its linear predictor is given.
    private static IEnumerable<Output> OutputsOf(string? parameter, Link link, Predictor predictor)
    {
        (_, Step eta, Step isUndetermined) = predictor;
        yield return new(OutputKind.LinearPredictor, parameter, Unless(isUndetermined, eta));
        if (parameter is null)
            yield break;

        Step isOutside = link.NeedsPositiveEta() ? Less(eta, 0) : False;
        Step value = Unless(Any(isUndetermined, isOutside), LinkSteps.Inverse(link, eta));
        yield return new(OutputKind.Parameter, parameter, value);
    }

    private static Predictor PredictorOf(ModelFacts model, RowForm row, int start)
    {
        Step finitePart = Sum([.. row.Addends(Own(model.Beta)), row.Offset.Value]);
        Step eta = WithInfinities(finitePart, model.Directions.Select(direction => row.SparselyTimes(Own(direction))));
        return new(finitePart, eta, row.Departs(model.NullVectors.Select(Own)));

        double[] Own(double[] vector) => vector.AsSpan(start, row.Names.Length).ToArray();
    }

    private static Step MeanOf(ModelFacts model, ResponseFacts response, Step[] etas)
    {
        if (response.Mean is not { } formula)
            return new MeanByLibrary(etas);

        bool mayBeInfinite = model.Directions.Length > 0;
        if (model.Kind == ModelKind.Glm)
            return formula.OfFamily(etas[0], mayBeInfinite);

        IEnumerable<Step> arePositive = etas.Where((_, k) => response.Parameters[k].Link.NeedsPositiveEta())
            .Select(eta => Less(0, eta));
        IEnumerable<Step> areFinite = mayBeInfinite ? etas.Select(IsFinite) : [];
        return If(All(arePositive.Concat(areFinite)), formula.OfDensity(etas), double.NaN);
    }

    private sealed record Predictor(Step FinitePart, Step Eta, Step IsUndetermined);
}
