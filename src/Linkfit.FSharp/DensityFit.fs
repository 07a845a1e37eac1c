namespace Linkfit.FSharp

open Linkfit

/// What only a fit of a density of several parameters has. The functions of `Fit` that take any model serve it too.
[<RequireQualifiedAccess>]
module DensityFit =
    let private byRow (values: seq<float>) : float option list =
        [ for value in values -> noneIfNaN value ]

    /// The coefficients of one parameter, such as "zero".
    let coefficientsOf (parameter: string) (fit: DistributionalFit) : Result<Estimate list, FitError> =
        fit |> attempt (fun fit -> Results.estimates (fit.CoefficientsOf parameter))

    /// The fit with a sandwich covariance, which must be HC0 or HC1.
    let withCovariance (kind: Sandwich) (fit: DistributionalFit) : Result<DistributionalFit, FitError> =
        fit |> attempt (fun fit -> fit.WithCovariance kind)

    /// The fit with a covariance clustered by a column.
    let withClusters (column: string) (fit: DistributionalFit) : Result<DistributionalFit, FitError> =
        fit |> attempt (fun fit -> fit.WithClusters column)

    /// The fit with a covariance clustered two ways.
    let withTwoWayClusters (first: string) (second: string) (fit: DistributionalFit) : Result<DistributionalFit, FitError> =
        fit |> attempt (fun fit -> fit.WithClusters(first, second))

    /// Each new row's mean with its interval at a level, or None, and the warnings that say why.
    let predictAt (level: float) (data: Table) (fit: DistributionalFit) : Result<Predicted option list * Warning list, FitError> =
        fit
        |> attempt (fun fit ->
            let prediction = fit.Predict(data, level)
            Results.densityMeans prediction, Warning.ofSeq prediction.Warnings)

    /// Each new row's mean with its 95% interval, or None if it misses a value or has no mean.
    let predict (data: Table) (fit: DistributionalFit) : Result<Predicted option list, FitError> =
        predictAt 0.95 data fit |> Result.map fst

    /// Each new row's value of one parameter.
    let predictParameter (parameter: string) (data: Table) (fit: DistributionalFit) : Result<float option list, FitError> =
        fit |> attempt (fun fit -> byRow (fit.Predict(data).Parameter parameter))

    /// Each new row's quantile at a probability, such as 0.5 for the median.
    let predictQuantile (probability: float) (data: Table) (fit: DistributionalFit) : Result<float option list, FitError> =
        fit |> attempt (fun fit -> byRow (fit.Predict(data).Quantile probability))

    /// Loads a fit of a built-in density.
    let load (path: string) : Result<DistributionalFit, FitError> =
        path |> attempt (fun path -> SavedModels.LoadDistributional path)

    /// Loads a fit of a density of one's own.
    let loadWith (density: IDensity) (path: string) : Result<DistributionalFit, FitError> =
        path |> attempt (fun path -> SavedModels.LoadDistributional(path, density))
