namespace Linkfit.FSharp

open Linkfit

/// A model's effects on the scale of its response, under whichever covariance it has. Each takes the intervals' level.
[<RequireQualifiedAccess>]
module Explain =
    let private withWarnings (derived: DerivedEstimates) : Estimate list * Warning list =
        Results.estimates derived.Estimates, Warning.ofSeq derived.Warnings

    /// Each column's average marginal effect, and any warnings.
    let margins (level: float) (fit: #ModelFit) : Result<Estimate list * Warning list, FitError> =
        fit |> attempt (fun fit -> withWarnings (fit.Margins level))

    /// Each level's adjusted mean, and any warnings.
    let means (column: string) (level: float) (fit: #ModelFit) : Result<Estimate list * Warning list, FitError> =
        fit
        |> attempt (fun fit ->
            let adjusted = fit.Means(column, level)
            Results.estimates adjusted.Means, Warning.ofSeq adjusted.Warnings)

    /// The difference of each pair of those means, and any warnings.
    let differences (column: string) (level: float) (fit: #ModelFit) : Result<Estimate list * Warning list, FitError> =
        fit
        |> attempt (fun fit ->
            let adjusted = fit.Means(column, level)
            Results.estimates adjusted.Differences, Warning.ofSeq adjusted.Warnings)

    /// The values of a column at which the mean reaches some responses, with other columns at any values given.
    let doses
        (column: string)
        (responses: float list)
        (at: (string * string) list)
        (level: float)
        (fit: GlmFit)
        : Result<Estimate list * Warning list, FitError> =
        fit
        |> attempt (fun fit -> withWarnings (fit.Doses(column, nullIfEmpty responses, readOnlyDict at, level)))

    /// The base rate and each level's relativity, under the log link. The exposure is that of any data given, or else of
    /// the fitted rows. It is any column named, or else the weight times exp(offset).
    let ratingTable (data: Table option) (exposure: string option) (level: float) (fit: GlmFit) : Result<RatingTable, FitError> =
        fit
        |> attempt (fun fit -> fit.RatingTable(Option.toObj data, Option.toObj exposure, level))
