namespace Linkfit.FSharp

open System.Collections.Generic
open Linkfit

/// Contingency tables. Each function takes the table last and gives a Result.
[<RequireQualifiedAccess>]
module Crosstab =
    /// Counts a table's rows by two or more columns.
    let ofRows (columns: string list) (data: Table) : Result<ContingencyTable, FitError> =
        data |> attempt (fun data -> ContingencyTable.From(data, columns))

    /// Sums a column of counts by two or more columns.
    let ofCounts (columns: string list) (count: string) (data: Table) : Result<ContingencyTable, FitError> =
        data |> attempt (fun data -> ContingencyTable.From(data, columns, count))

    /// A typed-in two-way table.
    let ofLists (rows: float list list) : Result<ContingencyTable, FitError> =
        rows |> attempt (fun rows -> ContingencyTable.Of(matrixOfRows rows))

    /// A typed-in table of any dimensions, each a name and its levels, with the last changing fastest.
    let ofCells (dimensions: (string * string list) list) (counts: seq<float>) : Result<ContingencyTable, FitError> =
        let named = dimensions |> Seq.map (fun (name, levels) -> Dimension(name, levels))
        counts |> attempt (fun counts -> ContingencyTable.Of(counts, named))

    /// Expected counts, residuals, X² and G².
    let independence (table: ContingencyTable) : Result<IndependenceTest, FitError> = table |> attempt _.Independence()

    /// A mosaic plot, shaded by the residuals of independence.
    let mosaic (table: ContingencyTable) : Result<Plot, FitError> = table |> attempt _.MosaicPlot()

    /// The odds ratio with Woolf's interval at a level such as 0.95.
    let oddsRatio (level: float) (table: ContingencyTable) : Result<Effect, FitError> =
        table |> attempt (fun table -> table.OddsRatio level)

    /// The first row's risk over the second's.
    let relativeRisk (level: float) (table: ContingencyTable) : Result<Effect, FitError> =
        table |> attempt (fun table -> table.RelativeRisk level)

    /// The first row's risk less the second's.
    let riskDifference (level: float) (table: ContingencyTable) : Result<Effect, FitError> =
        table |> attempt (fun table -> table.RiskDifference level)

    /// The z-test of two proportions.
    let twoProportions (table: ContingencyTable) : Result<ZTest, FitError> = table |> attempt _.TwoProportions()

    /// Fisher's exact test. The seed serves only a table too large to enumerate.
    let fisherExact (seed: int) (table: ContingencyTable) : Result<FisherTest, FitError> =
        table |> attempt (fun table -> table.FisherExact seed)

    /// McNemar's test of a square table of pairs.
    let mcNemar (table: ContingencyTable) : Result<TestResult, FitError> = table |> attempt _.McNemar()

    /// Pools the strata of a 2 × 2 × K table.
    let mantelHaenszel (level: float) (table: ContingencyTable) : Result<MantelHaenszel, FitError> =
        table |> attempt (fun table -> table.MantelHaenszel level)

    /// The log-linear model of some terms, such as "(a + b + c)^2".
    let logLinear (terms: string) (table: ContingencyTable) : Result<LogLinearFit, FitError> =
        table |> attempt (fun table -> table.LogLinear terms)

    /// A named log-linear model.
    let namedModel (model: LogLinearModel) (table: ContingencyTable) : Result<LogLinearFit, FitError> =
        table |> attempt (fun table -> table.LogLinear model)

    /// The test that a square table's margins are equal.
    let marginalHomogeneity (table: ContingencyTable) : Result<TestResult, FitError> =
        table |> attempt _.MarginalHomogeneity()

    /// A population of some size, by scaling each cell.
    let estimateByProportions (size: float) (table: ContingencyTable) : Result<PopulationEstimate, FitError> =
        table |> attempt (fun table -> table.EstimateByProportions size)

    /// A population of some size, from the sample's margins.
    let estimateUnderIndependence (size: float) (table: ContingencyTable) : Result<PopulationEstimate, FitError> =
        table |> attempt (fun table -> table.EstimateUnderIndependence size)

    /// The core takes null for a dimension whose totals are unknown.
    let private totals (margins: float list list) : (IReadOnlyList<float> | null)[] =
        [| for margin in margins -> nullIfEmpty margin |]

    /// Rakes to a list of totals for each dimension, empty where they are unknown.
    let rake (margins: float list list) (table: ContingencyTable) : Result<PopulationEstimate, FitError> =
        table |> attempt (fun table -> table.Rake(totals margins))

    /// As `rake`, by maximum likelihood.
    let estimateWithMargins (margins: float list list) (table: ContingencyTable) : Result<PopulationEstimate, FitError> =
        table |> attempt (fun table -> table.EstimateWithMargins(totals margins))
