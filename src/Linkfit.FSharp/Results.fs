namespace Linkfit.FSharp

open Linkfit

/// A coefficient. What is undefined is None: all of it when the column is aliased, and all but the value under a penalty.
type Estimate =
    {
        Name: string
        /// In a model of several classes, the class whose predictor this belongs to.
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

module internal Results =
    let interval (lower: float) (upper: float) : (float * float) option =
        Option.map2 (fun low high -> low, high) (known lower) (known upper)

    let estimate (c: Coefficient) : Estimate =
        {
            Name = c.Name
            Class = Option.ofObj c.Class
            Value = known c.Estimate
            StdError = known c.StdError
            Statistic = known c.Statistic
            PValue = known c.PValue
            Interval = interval c.Lower c.Upper
        }

    let estimates (coefficients: seq<Coefficient>) : Estimate list = [ for c in coefficients -> estimate c ]

    let predicted (values: seq<float>) (errors: seq<float>) (lowers: seq<float>) (uppers: seq<float>) : Predicted option list =
        [
            for value, error, (lower, upper) in Seq.zip3 values errors (Seq.zip lowers uppers) ->
                known value
                |> Option.map (fun value ->
                    {
                        Value = value
                        StdError = known error
                        Interval = interval lower upper
                    })
        ]
