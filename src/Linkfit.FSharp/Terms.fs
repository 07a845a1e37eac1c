namespace Linkfit.FSharp

open Linkfit

/// Chooses a model's terms.
[<RequireQualifiedAccess>]
module Terms =
    /// Drops and adds back terms while a criterion falls. The result holds the chosen fit, and the steps to it.
    let step<'Fit when 'Fit :> ModelFit and 'Fit: not null>
        (criterion: Criterion)
        (fit: 'Fit)
        : Result<Selection<'Fit>, FitError> =
        fit |> attempt (fun fit -> ModelSelection.Step<'Fit>(fit, criterion))

    /// Tests adding each of some terms, such as "age + region" or ".^2".
    let addEach (terms: string) (fit: #ModelFit) : Result<Additions, FitError> =
        fit |> attempt (fun fit -> fit.AddEach terms)

    /// Each term's variance inflation.
    let varianceInflations (fit: #ModelFit) : Result<VarianceInflation list, FitError> =
        fit |> attempt (fun fit -> List.ofSeq (fit.VarianceInflations()))

    /// Several fits in one table, with a column for each.
    let sideBySide (fits: seq<#ModelFit>) : string =
        Summaries.SideBySide(Seq.cast<ModelFit> fits)
