namespace Linkfit.FSharp

open Linkfit

/// The tests and covariances of a GLM, for multinomial and ordinal fits.
[<RequireQualifiedAccess>]
module ClassFit =
    /// Tests each term in all its classes together.
    let anova (kind: AnovaKind) (fit: CategoricalFit) : Result<AnovaRow list, FitError> =
        fit |> attempt (fun fit -> List.ofSeq (fit.Anova kind))

    /// The fit with a sandwich covariance, which must be HC0 or HC1.
    let withCovariance (kind: Sandwich) (fit: CategoricalFit) : Result<CategoricalFit, FitError> =
        fit |> attempt (fun fit -> fit.WithCovariance kind)

    /// The fit with a covariance clustered by a column.
    let withClusters (column: string) (fit: CategoricalFit) : Result<CategoricalFit, FitError> =
        fit |> attempt (fun fit -> fit.WithClusters column)

    /// The fit with a covariance clustered two ways.
    let withTwoWayClusters (first: string) (second: string) (fit: CategoricalFit) : Result<CategoricalFit, FitError> =
        fit |> attempt (fun fit -> fit.WithClusters(first, second))

    /// The deviance and Pearson tests where they hold, and otherwise Fagerland and Hosmer's.
    let goodnessOfFit (fit: CategoricalFit) : Result<Goodness, FitError> =
        fit |> attempt (fun fit -> Results.goodness (fit.GoodnessOfFit()))

    /// The usual pseudo-R² measures.
    let pseudoRSquared (fit: CategoricalFit) : Result<PseudoRSquared, FitError> = fit |> attempt _.PseudoRSquared()
