namespace Linkfit.FSharp

open System
open System.Collections.Generic
open Linkfit

/// A coefficient. What is undefined is None: all of it when the column is aliased, and all but the value under a
/// penalty.
type Estimate =
    {
        Name: string
        /// In a model of several classes or parameters, the one whose predictor this belongs to.
        Class: string option
        Value: float option
        StdError: float option
        Statistic: float option
        PValue: float option
        Interval: (float * float) option
    }

/// One row's prediction on one scale.
type Predicted =
    {
        Value: float
        StdError: float option
        Interval: (float * float) option
    }

/// The tests of a model against a larger one. Those that do not apply are None.
[<NoComparison>]
type NestedTests =
    {
        LikelihoodRatio: TestResult
        Score: TestResult option
        Wald: TestResult option
        F: TestResult option
    }

/// A model against the saturated one.
[<NoComparison>]
type Goodness =
    | ChiSquare of deviance: TestResult * pearson: TestResult
    /// The chi-square tests would mislead. For ungrouped binary data, Hosmer and Lemeshow's serves.
    | Withheld of reason: string * hosmerLemeshow: TestResult option

/// The core's results in F#'s types.
module internal Results =
    let private interval (lower: float) (upper: float) : (float * float) option =
        match noneIfNaN lower, noneIfNaN upper with
        | Some lower, Some upper -> Some(lower, upper)
        | _ -> None

    let estimate (coefficient: Coefficient) : Estimate =
        {
            Name = coefficient.Name
            Class =
                Option.ofObj coefficient.Class
                |> Option.orElse (Option.ofObj coefficient.Parameter)
            Value = noneIfNaN coefficient.Estimate
            StdError = noneIfNaN coefficient.StdError
            Statistic = noneIfNaN coefficient.Statistic
            PValue = noneIfNaN coefficient.PValue
            Interval = interval coefficient.Lower coefficient.Upper
        }

    let estimates (coefficients: seq<Coefficient>) : Estimate list =
        [ for coefficient in coefficients -> estimate coefficient ]

    let private predicted (value: float) (stdError: float) (lower: float) (upper: float) : Predicted option =
        if Double.IsNaN value then
            None
        else
            Some
                {
                    Value = value
                    StdError = noneIfNaN stdError
                    Interval = interval lower upper
                }

    let means (prediction: Prediction) : Predicted option list =
        List.init prediction.Mean.Count (fun row ->
            predicted prediction.Mean[row] prediction.StdError[row] prediction.Lower[row] prediction.Upper[row])

    let densityMeans (prediction: DistributionalPrediction) : Predicted option list =
        List.init prediction.Mean.Count (fun row ->
            predicted prediction.Mean[row] prediction.StdError[row] prediction.Lower[row] prediction.Upper[row])

    let linearPredictors (prediction: Prediction) : Predicted option list =
        List.init prediction.Eta.Count (fun row ->
            predicted prediction.Eta[row] prediction.EtaStdError[row] prediction.EtaLower[row] prediction.EtaUpper[row])

    let classProbabilities (prediction: ClassPrediction) : Map<string, float> option list =
        // A row that cannot be predicted has NaN for every class.
        let byClass (probabilities: IReadOnlyList<float>) =
            if Double.IsNaN probabilities[0] then
                None
            else
                Some(Map.ofSeq (Seq.zip prediction.Classes probabilities))

        [ for row in prediction.Probabilities -> byClass row ]

    let empiricalLogit (row: EmpiricalLogit) : EmpiricalLogit option =
        if Double.IsNaN row.Logit then None else Some row

    let nestedTests (tests: Comparison) : NestedTests =
        {
            LikelihoodRatio = tests.LikelihoodRatio
            Score = Option.ofObj tests.Score
            Wald = Option.ofObj tests.Wald
            F = Option.ofObj tests.F
        }

    let goodness (tests: GoodnessOfFit) : Goodness =
        match tests.Deviance, tests.Pearson with
        | NonNull deviance, NonNull pearson -> ChiSquare(deviance, pearson)
        | _ -> Withheld(string tests.Withheld, Option.ofObj tests.HosmerLemeshow)
