module Linkfit.Testing.WorkflowTests

open System.IO
open System.Text.Json
open Xunit
open Linkfit.FSharp
open Linkfit.Testing.PipelineTests

type Size =
    | Small
    | Large

type Box = { Size: Size option; Weight: float }

let visits = Table.read (reference "workflow.csv")

let byR (path: string list) =
    let root = JsonElement.Parse(File.ReadAllText(reference "workflow.json"))

    let list =
        path |> List.fold (fun (node: JsonElement) key -> node.GetProperty key) root

    [ for item in list.EnumerateArray() -> item.GetDouble() ]

let counts formula =
    visits |> Glm.formula formula |> Glm.family Family.poisson

let estimates result =
    result |> ok |> fst |> List.choose (fun (row: Estimate) -> row.Value)

[<Fact>]
let ``a subset, bounds and a monotone term reach the fit`` () =
    counts "count ~ g + ns(age, 3)"
    |> Glm.subset "age > 30 & g != 'a' & (gappy < 1 | h == 'yes')"
    |> Glm.fit
    |> ok
    |> values
    |> close (byR [ "subset"; "estimate" ])

    counts "count ~ x + z + g"
    |> Glm.bound "x" -infinity 0.2
    |> Glm.bound "gc" -0.1 infinity
    |> Glm.fit
    |> ok
    |> values
    |> close (byR [ "constrained"; "bounds"; "estimate" ])

    let monotone =
        counts "count ~ factor(band) + x"
        |> Glm.monotone "band" Monotonicity.Increasing
        |> Glm.ridge 20.0
        |> Glm.fit
        |> ok

    close (byR [ "constrained"; "ridge"; "estimate" ]) (values monotone)
    Assert.True((Fit.constraints monotone).Head.Binds)

[<Fact>]
let ``terms are measured and added`` () =
    counts "count ~ x + near + g + ns(age, 3)"
    |> Glm.fit
    |> Result.bind Terms.varianceInflations
    |> ok
    |> List.map _.Gvif
    |> close (byR [ "vif"; "poisson" ])

    let added =
        counts "count ~ x + g + h"
        |> Glm.fit
        |> Result.bind (Terms.addEach ".^2 + z + ns(age, 3)")
        |> ok

    close (byR [ "add"; "aic" ]) [ for row in added.Terms -> row.Aic ]

[<Fact>]
let ``margins, means and doses are R's`` () =
    let fit =
        counts "count ~ g * x + cut(age, c(0, 40, 99)) + offset(log(exposure))"
        |> Glm.frequency "f"
        |> Glm.fit
        |> ok

    close (byR [ "margins"; "frequency"; "estimate" ]) (estimates (Explain.margins 0.95 fit))

    close
        (byR [ "means"; "estimate" ])
        (estimates (Explain.means "g" 0.95 fit)
         @ estimates (Explain.differences "g" 0.95 fit))

    let probit =
        visits
        |> Glm.formula "event ~ h + log(dose)"
        |> Glm.family Family.binomial
        |> Glm.link Link.Probit
        |> Glm.fit
        |> ok

    close [ (byR [ "doses" ]).Head ] (estimates (Explain.doses "dose" [] [ "h", "no" ] 0.95 probit))

[<Fact>]
let ``correlated rows and classes have their inference`` () =
    counts "count ~ x + g + offset(log(exposure))"
    |> Glm.fit
    |> Result.bind (Fit.withCorrelationInTime "id" "visit")
    |> ok
    |> values
    |> close (byR [ "gee"; "poisson AR1"; "estimate" ])

    visits
    |> Glm.formula "grade ~ x + g"
    |> Glm.fitMultinomial
    |> Result.bind (ClassFit.anova AnovaKind.Drop)
    |> ok
    |> List.map _.Deviance
    |> close (byR [ "classes"; "multinomial"; "drop" ])

[<Fact>]
let ``a union keeps the order of its cases when asked`` () =
    let model =
        [
            { Size = Some Large; Weight = 5.0 }
            { Size = Some Small; Weight = 1.0 }
            { Size = Some Small; Weight = 3.0 }
        ]
        |> Table.ofRecords
        |> Glm.formula "Weight ~ Size"

    close [ 5.0; -3.0 ] (model |> Glm.fit |> ok |> values)
    close [ 2.0; 3.0 ] (model |> Glm.sourceOrder |> Glm.fit |> ok |> values)

[<Fact>]
let ``Streamed rows give R's fit, and a path of penalties`` () =
    use rows = Streamed.ofText (reference "workflow.csv")

    let model =
        rows
        |> Glm.formula "count ~ g + ns(age, 3)"
        |> Glm.family Family.poisson
        |> Glm.subset "age > 30 & g != 'a' & (gappy < 1 | h == 'yes')"

    model |> Glm.fit |> ok |> values |> close (byR [ "subset"; "estimate" ])
    Assert.Equal(2, (model |> Glm.fitPath 1.0 [ 2.0; 1.0 ] |> ok).Length)
    Assert.Equal(visits.RowCount, rows |> Streamed.batches |> Seq.sumBy _.RowCount)

[<Fact>]
let ``a rating table is R's`` () =
    let table =
        Table.read (reference "sim.csv")
        |> Glm.formula "count ~ g * h + x + g:x + offset(log(exposure))"
        |> Glm.family Family.poisson
        |> Glm.weights "w"
        |> Glm.fit
        |> Result.bind (Explain.ratingTable None None 0.95)
        |> ok

    let answers = JsonElement.Parse(File.ReadAllText(reference "reports.json"))
    let uppers = answers.GetProperty("rating_crossed").GetProperty "upper"

    close
        [ for upper in uppers.EnumerateArray() -> upper.GetDouble() ]
        (table.BaseUpper :: [ for row in table.Rows -> row.Upper ])
