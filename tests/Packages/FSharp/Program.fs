open Linkfit
open Linkfit.FSharp

let fit (data: IDataSource) =
    data
    |> Glm.formula "failures > 0 ~ temperature"
    |> Glm.family Family.binomial
    |> Glm.fit
    |> Result.defaultWith (fun error -> failwith error.Message)

let inMemory = fit (TableFiles.Read "challenger.csv")
let inDuckDb = fit (SqlSource.DuckDbFiles "challenger.csv")
printfn "%.3f %.3f %b" (Fit.deviance inMemory) (Fit.deviance inDuckDb) (Fit.plots inMemory |> List.isEmpty |> not)
