// Generators do not run in F#, so the family is declared in the C# project beside this one.
open Linkfit.FSharp

let fitted =
    Table.read (__SOURCE_DIRECTORY__ + "/../data/policies.csv")
    |> Glm.formula "claims ~ age + region"
    |> Glm.family (Samples.Geometric())
    |> Glm.fit

match fitted with
| Ok fit -> printfn "%s" (Fit.summary fit)
| Error error ->
    eprintfn "%s" error.Message
    exit 1
