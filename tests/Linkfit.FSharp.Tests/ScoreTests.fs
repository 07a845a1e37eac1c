module Linkfit.Testing.ScoreTests

open System.IO
open System.Text.Json
open Xunit
open Linkfit.FSharp
open Linkfit.Testing.PipelineTests

type Answer =
    | Yes
    | No

type Risk =
    {
        X: float option
        H: string
        Group: string
        Exposure: decimal voption
    }

type Reply = { Answer: Answer; Weight: float }

let private valueOf result =
    match result with
    | Ok value -> value
    | Error failure -> failwith $"%A{failure}"

let private rates = Fit.load (reference "version-1/glm.json") |> valueOf

let private risk =
    {
        X = Some -1.0
        H = "yes"
        Group = "d"
        Exposure = ValueSome 1m
    }

[<Fact>]
let ``A record is scored as in R, and a gap or an unseen level is no exception`` () =
    let expected = JsonElement.Parse(File.ReadAllText(reference "expected.json"))
    let byR = expected.GetProperty("rates").GetProperty("mean").[0].GetDouble()
    let score = rates |> Score.bind<Risk> [ "g", "Group" ] |> valueOf |> Score.mean

    Assert.Equal(byR, score risk |> valueOf, 1e-6 * byR)
    Assert.Equal(nan, score { risk with X = None } |> valueOf)
    Assert.Equal(nan, score { risk with Exposure = ValueNone } |> valueOf)

    match score { risk with Group = "z" } with
    | Error(BadData message) -> Assert.Contains("g is 'z'", message)
    | other -> Assert.Fail $"%A{other}"

[<Fact>]
let ``A column without a field is refused when the model is bound`` () =
    match Score.bind<Risk> [] rates with
    | Error(BadRequest message) -> Assert.Contains("column 'g'", message)
    | other -> Assert.Fail $"%A{other}"

[<Fact>]
let ``A union's cases are levels`` () =
    let data = Linkfit.Table.Parse "answer,weight\nYes,1\nYes,2\nNo,5\nNo,7"
    let fit = Linkfit.Glm.Fit<Linkfit.Gaussian>(data, "weight ~ answer")
    let score = fit |> Score.bind<Reply> [] |> valueOf |> Score.mean

    Assert.Equal(1.5, score { Answer = Yes; Weight = 0.0 } |> valueOf, 1e-12)
    Assert.Equal(6.0, score { Answer = No; Weight = 0.0 } |> valueOf, 1e-12)
