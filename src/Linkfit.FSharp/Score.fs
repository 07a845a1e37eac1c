namespace Linkfit.FSharp

open System.Collections.Generic
open Linkfit

/// Scores one record at a time. Bind a model to a record type once, and share the scorer between threads.
/// A field's name may differ from its column's in case and punctuation. It may be an option, or a union without fields.
[<RequireQualifiedAccess>]
module Score =
    let private lookup (fields: (string * string) list) : IReadOnlyDictionary<string, string> = readOnlyDict fields

    /// Binds a GLM. The list pairs any column whose field has another name with that name.
    let bind<'Record> (fields: (string * string) list) (fit: GlmFit) : Result<Scorer<'Record>, FitError> =
        fit |> attempt (fun fit -> fit.Scorer<'Record>(lookup fields))

    /// Binds a density of several parameters.
    let bindDensity<'Record>
        (fields: (string * string) list)
        (fit: DistributionalFit)
        : Result<DistributionalScorer<'Record>, FitError> =
        fit |> attempt (fun fit -> fit.Scorer<'Record>(lookup fields))

    /// Binds a model of classes.
    let bindClasses<'Record> (fields: (string * string) list) (fit: CategoricalFit) : Result<ClassScorer<'Record>, FitError> =
        fit |> attempt (fun fit -> fit.Scorer<'Record>(lookup fields))

    /// A record's mean, which is nan if it misses a value. A level that the model was not fitted to is `BadData`.
    let mean (scorer: Scorer<'Record>) (record: 'Record) : Result<float, FitError> =
        // Unlike `attempt`, this makes no closure for each record.
        try
            Ok(scorer.Mean record)
        with :? LinkfitException as refusal ->
            Error(BadData refusal.Message)

    /// The same under a density of several parameters.
    let densityMean (scorer: DistributionalScorer<'Record>) (record: 'Record) : Result<float, FitError> =
        try
            Ok(scorer.Mean record)
        with :? LinkfitException as refusal ->
            Error(BadData refusal.Message)

    /// Each class with its probability.
    let probabilities (scorer: ClassScorer<'Record>) (record: 'Record) : Result<(string * float) list, FitError> =
        record
        |> attempt (fun record -> scorer.Probabilities record |> Seq.zip scorer.Classes |> List.ofSeq)

    /// The model as a C# class that needs no library. The name may have a namespace before it.
    let toCSharp (name: string) (fit: #ModelFit) : Result<string, FitError> =
        fit |> attempt (fun fit -> ModelExports.ToCSharp(fit, name))

    /// The model as a SQL expression: of some quantity such as "eta", or else of the mean or every class.
    let toSql (quantity: string option) (fit: #ModelFit) : Result<string, FitError> =
        fit |> attempt (fun fit -> ModelExports.ToSql(fit, Option.toObj quantity))
