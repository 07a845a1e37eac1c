module Linkfit.Testing.PipelineTests

open System.IO
open System.Text.Json
open System.Threading
open Xunit
open Linkfit
open Linkfit.FSharp

let reference name =
    Path.Combine(__SOURCE_DIRECTORY__, "..", "Reference", name)

let sim = Table.read (reference "sim.csv")

let r (path: string list) =
    let root = JsonElement.Parse(File.ReadAllText(reference "expected.json"))

    let list =
        path |> List.fold (fun (node: JsonElement) key -> node.GetProperty key) root

    [ for item in list.EnumerateArray() -> item.GetDouble() ]

let ok result =
    result |> Result.defaultWith (fun (error: FitError) -> failwith error.Message)

let close (expected: float list) (actual: float list) =
    Assert.All(List.zip expected actual, fun (want, got) -> Assert.Equal(want, got, 1e-6 * max 0.01 (abs want)))

let values fit =
    Fit.coefficients fit |> List.choose _.Value

let rates =
    sim
    |> Glm.formula "count ~ x * h + g + offset(log(exposure))"
    |> Glm.family Family.poisson

type Region =
    | North
    | South

type Policy =
    {
        Claims: int
        Region: Region
        Age: float option
    }

[<Fact>]
let ``A pipeline with a link, weights or a penalty fits as R does`` () =
    let fit formula steps =
        sim |> Glm.formula formula |> steps |> Glm.fit |> ok |> values

    close
        (r [ "families"; "tweedie sqrt"; "estimate" ])
        (fit "loss ~ x + g" (Glm.family (Family.tweedie 1.5) >> Glm.link Link.Sqrt))

    close (r [ "weighted"; "gaussian"; "estimate" ]) (fit "amount ~ x + g" (Glm.weights "w" >> Glm.solver Solver.LBfgs))
    close (List.take 6 (r [ "lasso" ])) (fit "binary ~ x + z + g" (Glm.family Family.binomial >> Glm.lasso 12.0))
    close (r [ "size"; "estimate" ]) (fit "spread ~ x + g" (Glm.family Family.negativeBinomial))

[<Fact>]
let ``A specification is not changed by being built on`` () =
    let before = rates |> Glm.fit |> ok |> values
    Assert.NotEqual<float list>(before, rates |> Glm.ridge 50.0 |> Glm.reference "g" "c" |> Glm.fit |> ok |> values)
    Assert.Equal<float list>(before, rates |> Glm.fit |> ok |> values)

[<Fact>]
let ``Records with options and unions are data`` () =
    let fit =
        [
            {
                Claims = 2
                Region = North
                Age = Some 30.0
            }
            {
                Claims = 6
                Region = South
                Age = Some 30.0
            }
            {
                Claims = 9
                Region = South
                Age = None
            }
        ]
        |> Table.ofRecords
        |> Glm.formula "Claims ~ Region + Age"
        |> Glm.family Family.poisson
        |> Glm.fit
        |> ok

    close [ log 3.0 ] (Fit.tryCoefficient "RegionSouth" fit |> Option.bind _.Value |> Option.toList)
    Assert.Equal(None, Fit.tryCoefficient "Age" fit |> Option.bind _.Value)

    match Fit.warnings fit with
    | [ Warning.Aliased([ "Age" ], _) ] -> Assert.Equal(1, fit.DroppedRows)
    | other -> failwith $"%A{other}"

[<Fact>]
let ``Faults are errors of their kind`` () =
    let error spec =
        match Glm.fit spec with
        | Error error -> error
        | Ok _ -> failwith "It fitted."

    Assert.True (error (sim |> Glm.formula "count ~ absent")).IsBadFormula
    Assert.True (error (sim |> Glm.formula "x ~ z" |> Glm.family Family.poisson)).IsBadData
    Assert.True (error (rates |> Glm.link Link.Probit)).IsBadFamily
    Assert.Equal(Cancelled, error (rates |> Glm.cancelWith (CancellationToken true)))
    Assert.True(Result.isError (Table.tryRead "absent.csv"))

[<Fact>]
let ``Inference, prediction and saving are pipelines`` () =
    let fit = rates |> Glm.fit |> ok
    close (r [ "wald" ]) [ (fit |> Fit.waldTest [ "2*x - gb = 0.5"; "gc + x:hyes" ] |> ok).Statistic ]
    close (r [ "rates"; "leverage" ]) (fit |> Fit.byRow _.Leverage |> ok |> List.choose id)
    close (r [ "rates"; "dropP" ]) (fit |> Fit.anova AnovaKind.Drop |> ok |> List.map _.Test.PValue)

    let path = Path.GetTempFileName()
    let fresh = Table.parse "x,h,g,exposure\n-1,yes,d,1\nNA,no,a,1\n2,no,a,3"

    let predicted =
        Fit.save path fit
        |> Result.bind (fun () -> Fit.load path)
        |> Result.bind (Fit.predict fresh)
        |> ok

    File.Delete path
    Assert.Equal(None, predicted[1])
    close (List.take 2 (r [ "rates"; "mean" ])) (predicted |> List.choose id |> List.map _.Value)

[<Fact>]
let ``Categorical models, validation and tables are pipelines`` () =
    let classes, _ =
        sim
        |> Glm.formula "grade ~ x + g"
        |> Glm.fitOrdinal [ "low"; "mid"; "high"; "top" ]
        |> Result.bind (Fit.predictClasses sim)
        |> ok

    close [ r [ "ordinalFirst" ] |> List.head ] [ classes.Head.Value["low"] ]

    close
        (r [ "matched"; "estimate" ])
        (sim
         |> Glm.formula "binary ~ x + g"
         |> Glm.fitConditionalLogit "set"
         |> ok
         |> values)

    let held =
        sim
        |> Glm.formula "amount ~ ns(z, 3) + g"
        |> Glm.fit
        |> Result.bind (Validate.crossValidate Split.LeaveOneOut (Resample.seed 1))
        |> ok

    close (r [ "leaveOneOut" ]) [ held.Assessment.Deviance ]

    close
        [ 34.0 / 70.0 ]
        [
            (Crosstab.ofLists [ [ 3; 1 ]; [ 1; 3 ] ]
             |> Result.bind (Crosstab.fisherExact 0)
             |> ok)
                .PValue
        ]

    close
        [ 0.424684 ]
        [
            (CellModel.hardyWeinberg (342, 500, 187) |> ok).Parameters[0].Estimate
            |> fun theta -> round (theta * 1e6) / 1e6
        ]

[<Fact>]
let ``Other sources start the same pipeline`` () =
    let fit (data: IDataSource) =
        data
        |> Glm.formula "count ~ x + g"
        |> Glm.family Family.poisson
        |> Glm.fit
        |> ok
        |> values

    close (r [ "families"; "poisson log"; "estimate" ]) (fit (SqlSource.DuckDbFiles(reference "sim.csv")))
    close (r [ "families"; "poisson log"; "estimate" ]) (fit (reference "sim.csv" |> attempt TableFiles.Read |> ok))

[<Fact>]
let ``A file is read with options`` () =
    let table =
        Table.readWith (ReadOptions(HeaderRow = 1, Missing = [ "no" ])) (reference "sim.csv")

    let labels = table |> Table.texts "h" |> ok |> List.distinct |> List.sort
    Assert.Equal<string option list>([ None; Some "yes" ], labels)

[<Fact>]
let ``A density of several parameters fits and predicts as in R`` () =
    let data = Table.read (reference "densities.csv")
    let answers = JsonElement.Parse(File.ReadAllText(reference "densities.json"))

    let inR (path: string list) =
        let list =
            path |> List.fold (fun (node: JsonElement) key -> node.GetProperty key) answers

        [ for item in list.EnumerateArray() -> item.GetDouble() ]

    let fit =
        data
        |> Glm.formula "visits ~ x + g + offset(log(exposure)) | z"
        |> Glm.fitDensity Density.zeroInflatedPoisson
        |> ok

    close (inR [ "fits"; "zero-inflated-poisson"; "estimate" ]) (values fit)

    close
        (inR [ "zip"; "hc0" ])
        (fit
         |> DensityFit.withCovariance Sandwich.HC0
         |> ok
         |> Fit.coefficients
         |> List.choose _.StdError)

    close
        (inR [ "zip"; "zero" ])
        (fit
         |> DensityFit.predictParameter "zero" data
         |> ok
         |> List.choose id
         |> List.take 8)

    Assert.Equal(Some "zero", (Fit.coefficients fit |> List.last).Class)

    let spread =
        data
        |> Glm.formula "amount ~ x + g | z"
        |> Glm.link Link.Log
        |> Glm.fitDensity Density.gamma

    close (inR [ "fits"; "gamma"; "estimate" ]) (spread |> ok |> values)
