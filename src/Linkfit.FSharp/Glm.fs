namespace Linkfit.FSharp

open System.Threading
open Linkfit

/// Describes a model and fits it: `table |> Glm.formula "y ~ x" |> Glm.family Family.poisson |> Glm.fit`.
[<RequireQualifiedAccess>]
module Glm =
    let private specOf (rows: Rows) : ModelSpec =
        {
            Rows = rows
            Family = None
            Link = None
            Settings = Settings.defaults ()
        }

    /// Starts from an R formula, on a table, a StreamSource or a SqlSource.
    let formula (text: string) (data: #IDataSource) : ModelSpec = specOf (Formula(data, text))

    /// Starts from a ready model matrix and its responses.
    let response (y: seq<float>) (design: Design) : ModelSpec =
        specOf (Matrix(design, Array.ofSeq y, None, None))

    /// As `response`, with a prior weight and an offset for each row.
    let weightedResponse (y: seq<float>) (weights: seq<float> option) (offset: seq<float> option) (design: Design) : ModelSpec =
        specOf (Matrix(design, Array.ofSeq y, Option.map Array.ofSeq weights, Option.map Array.ofSeq offset))

    /// The family: one from `Family`, or one declared in a C# project. Without it the model is Gaussian, as in R.
    let family (family: IFamily) (spec: ModelSpec) : ModelSpec = { spec with Family = Some family }

    /// Another link for a built-in family or an ordinal model.
    let link (link: Link) (spec: ModelSpec) : ModelSpec = { spec with Link = Some link }

    /// The column of prior weights; for a proportion, its trials.
    let weights (column: string) (spec: ModelSpec) : ModelSpec =
        { spec with
            ModelSpec.Settings.Weights = Some column
        }

    /// The column that says how many times each row was observed.
    let frequency (column: string) (spec: ModelSpec) : ModelSpec =
        { spec with
            ModelSpec.Settings.Frequency = Some column
        }

    /// The level of a factor that its others are compared with.
    let reference (column: string) (level: string) (spec: ModelSpec) : ModelSpec =
        { spec with
            ModelSpec.Settings.References = spec.Settings.References.Add(column, level)
        }

    /// Fits only the rows in which a condition holds, such as "age > 30".
    let subset (condition: string) (spec: ModelSpec) : ModelSpec =
        { spec with
            ModelSpec.Settings.Subset = Some condition
        }

    /// Keeps the order that a factor's source gave its levels, as a union's cases have.
    let sourceOrder (spec: ModelSpec) : ModelSpec =
        { spec with
            ModelSpec.Settings.SourceOrder = true
        }

    /// Keeps a coefficient, or all of a term's, within a range. Either end may be infinite.
    let bound (name: string) (low: float) (high: float) (spec: ModelSpec) : ModelSpec =
        { spec with
            ModelSpec.Settings.Bounds = spec.Settings.Bounds @ [ name, Bound(low, high) ]
        }

    /// Keeps a number, factor or spline increasing or decreasing.
    let monotone (term: string) (direction: Monotonicity) (spec: ModelSpec) : ModelSpec =
        { spec with
            ModelSpec.Settings.Monotone = spec.Settings.Monotone @ [ term, direction ]
        }

    /// Adds (strength/2)·‖β‖² to half the deviance.
    let ridge (strength: float) (spec: ModelSpec) : ModelSpec =
        { spec with
            ModelSpec.Settings.Ridge = strength
        }

    /// Adds strength·‖β‖₁ to half the deviance.
    let lasso (strength: float) (spec: ModelSpec) : ModelSpec =
        { spec with
            ModelSpec.Settings.Lasso = strength
        }

    /// Leaves a term or coefficient free of the ridge and the lasso.
    let unpenalized (term: string) (spec: ModelSpec) : ModelSpec =
        { spec with
            ModelSpec.Settings.Unpenalized = spec.Settings.Unpenalized @ [ term ]
        }

    /// Applies the penalties to the intercept too.
    let penalizeIntercept (spec: ModelSpec) : ModelSpec =
        { spec with
            ModelSpec.Settings.PenalizeIntercept = true
        }

    /// Penalises as if each column had a standard deviation of 1.
    let standardize (spec: ModelSpec) : ModelSpec =
        { spec with
            ModelSpec.Settings.Standardize = true
        }

    /// Uses Firth's bias reduction.
    let firth (spec: ModelSpec) : ModelSpec =
        { spec with
            ModelSpec.Settings.Firth = true
        }

    /// The method that finds the optimum.
    let solver (solver: Solver) (spec: ModelSpec) : ModelSpec =
        { spec with
            ModelSpec.Settings.Solver = solver
        }

    /// The step factor of Newton, steepest ascent or stochastic gradient.
    let learningRate (rate: float) (spec: ModelSpec) : ModelSpec =
        { spec with
            ModelSpec.Settings.LearningRate = Some rate
        }

    /// The rows in each step of stochastic gradient.
    let batchSize (rows: int) (spec: ModelSpec) : ModelSpec =
        { spec with
            ModelSpec.Settings.BatchSize = rows
        }

    /// Seeds stochastic gradient.
    let seed (seed: int) (spec: ModelSpec) : ModelSpec =
        { spec with
            ModelSpec.Settings.Seed = seed
        }

    /// The coefficients to start from.
    let start (coefficients: seq<float>) (spec: ModelSpec) : ModelSpec =
        { spec with
            ModelSpec.Settings.Start = Some(Array.ofSeq coefficients)
        }

    /// The most iterations.
    let maxIterations (count: int) (spec: ModelSpec) : ModelSpec =
        { spec with
            ModelSpec.Settings.MaxIterations = Some count
        }

    /// Keeps each iteration, for `Fit.trace`.
    let trace (spec: ModelSpec) : ModelSpec =
        { spec with
            ModelSpec.Settings.Trace = true
        }

    /// The most threads. The result does not depend on it.
    let threads (count: int) (spec: ModelSpec) : ModelSpec =
        { spec with
            ModelSpec.Settings.Threads = Some count
        }

    /// Is told of each iteration.
    let onProgress (report: FitProgress -> unit) (spec: ModelSpec) : ModelSpec =
        { spec with
            ModelSpec.Settings.Progress = Some(progressOf report)
        }

    /// Stops the fit with `Error Cancelled`.
    let cancelWith (token: CancellationToken) (spec: ModelSpec) : ModelSpec =
        { spec with
            ModelSpec.Settings.Cancellation = token
        }

    let private familyOf (spec: ModelSpec) : IFamily =
        let family = defaultArg spec.Family Family.gaussian

        match spec.Link with
        | Some link -> Families.WithLink(family, link)
        | None -> family

    let private fitOnTable (fit: Table -> string -> FitOptions -> 'Fit) (spec: ModelSpec) : Result<'Fit, FitError> =
        match spec.Rows with
        | Formula(:? Table as table, formula) -> Settings.toFitOptions spec.Settings |> attempt (fit table formula)
        | _ -> Error(BadRequest "This model needs a formula on a Table in memory.")

    let private unwantedFamilyOrLink () : Result<'Fit, FitError> =
        Error(BadRequest "A categorical model takes no family, and only an ordinal one takes a link.")

    let private fitUnorderedClasses (fit: Table -> string -> FitOptions -> 'Fit) (spec: ModelSpec) : Result<'Fit, FitError> =
        if spec.Family.IsSome || spec.Link.IsSome then
            unwantedFamilyOrLink ()
        else
            fitOnTable fit spec

    let private fitOrderedClasses
        (fit: Link -> Table -> string -> FitOptions -> 'Fit)
        (spec: ModelSpec)
        : Result<'Fit, FitError> =
        if spec.Family.IsSome then
            unwantedFamilyOrLink ()
        else
            fitOnTable (fit (defaultArg spec.Link Link.Logit)) spec

    /// Fits a generalized linear model. A hard fit is Ok, with warnings.
    let fit (spec: ModelSpec) : Result<GlmFit, FitError> =
        spec
        |> attempt (fun spec ->
            let family = familyOf spec
            let options = Settings.toFitOptions spec.Settings

            match spec.Rows with
            | Formula(source, formula) -> Linkfit.Glm.Fit(family, source, formula, options)
            | Matrix(design, y, weights, offset) ->
                Linkfit.Glm.Fit(family, design, y, options, nullIfNone weights, nullIfNone offset))

    /// Fits a path of penalties, of which a share is lasso and the rest ridge. An empty list stands for 100 chosen
    /// strengths.
    let fitPath (lassoShare: float) (lambdas: float list) (spec: ModelSpec) : Result<PathStep list, FitError> =
        match spec.Rows with
        | Formula(source, formula) ->
            Settings.toFitOptions spec.Settings
            |> attempt (fun options ->
                List.ofSeq (Linkfit.Glm.FitPath(familyOf spec, source, formula, nullIfEmpty lambdas, lassoShare, options)))
        | Matrix _ -> Error(BadRequest "A path of penalties needs a formula.")

    /// Fits a density of several parameters. The formula's parts, split by |, go to the parameters in order.
    let fitDensity (density: IDensity) (spec: ModelSpec) : Result<DistributionalFit, FitError> =
        let linked () : IDensity =
            match spec.Link with
            | Some link -> Densities.WithLink(density, link)
            | None -> density

        if spec.Family.IsSome then
            Error(BadRequest "A density takes the place of a family. Give only one of them.")
        else
            spec
            |> fitOnTable (fun table formula options -> Distributional.Fit(linked (), table, formula, options))

    /// Fits a multinomial logit: against the first class, or with a ridge, in the softmax form.
    let fitMultinomial (spec: ModelSpec) : Result<CategoricalFit, FitError> =
        spec
        |> fitUnorderedClasses (fun table formula options -> Multinomial.Fit(table, formula, options))

    /// Fits least squares to each class's indicator.
    let fitLeastSquaresClassifier (spec: ModelSpec) : Result<CategoricalFit, FitError> =
        spec
        |> fitUnorderedClasses (fun table formula options -> Multinomial.FitLeastSquares(table, formula, options))

    /// Fits an ordinal model to classes listed from lowest to highest. For a numeric response the list may be empty.
    let fitOrdinal (order: string list) (spec: ModelSpec) : Result<CategoricalFit, FitError> =
        spec
        |> fitOrderedClasses (fun link table formula options -> Ordinal.Fit(table, formula, nullIfEmpty order, link, options))

    /// As `fitOrdinal`, with slopes of their own for each threshold.
    let fitSeparateSlopes (order: string list) (spec: ModelSpec) : Result<CategoricalFit, FitError> =
        spec
        |> fitOrderedClasses (fun link table formula options ->
            Ordinal.FitSeparateSlopes(table, formula, nullIfEmpty order, link, options))

    /// Fits the exact conditional logit within the matched sets that a column names.
    let fitConditionalLogit (strata: string) (spec: ModelSpec) : Result<ConditionalLogitFit, FitError> =
        spec
        |> fitUnorderedClasses (fun table formula options -> ConditionalLogit.Fit(table, formula, strata, options))
