namespace Linkfit.FSharp

open System
open Linkfit

// So that opening this namespace is enough.
type Link = Linkfit.Link
type Solver = Linkfit.Solver
type Sandwich = Linkfit.Sandwich
type IntervalMethod = Linkfit.IntervalMethod
type AnovaKind = Linkfit.AnovaKind
type BootstrapKind = Linkfit.BootstrapKind
type LogLinearModel = Linkfit.LogLinearModel
type Dispersion = Linkfit.Dispersion
type GlmFit = Linkfit.GlmFit
type CategoricalFit = Linkfit.CategoricalFit

/// Why there is no result. Each message names the cause and, where there is one, the remedy.
type FitError =
    | BadData of message: string
    | BadFormula of message: string
    | BadFamily of message: string
    | BadRequest of message: string
    | PastLimit of message: string
    | StorageFailure of message: string
    | EngineFailure of message: string
    | Cancelled

    /// The cause, in words for the user.
    member this.Message: string =
        match this with
        | BadData text
        | BadFormula text
        | BadFamily text
        | BadRequest text
        | PastLimit text
        | StorageFailure text
        | EngineFailure text -> text
        | Cancelled -> "The work was cancelled."

/// Something to know before trusting a result.
[<RequireQualifiedAccess>]
type Warning =
    | Aliased of terms: string list * message: string
    | Separation of terms: string list * message: string
    | Uninformative of terms: string list * message: string
    | Boundary of message: string
    | NotConverged of message: string
    | Diverged of message: string
    | InfiniteSize of message: string
    | NegativeProbability of message: string
    | SmallExpected of message: string
    | FailedReplicates of message: string
    /// Any other kind, including those that later releases add.
    | Other of code: WarningCode * message: string

/// Warnings as a union.
[<RequireQualifiedAccess>]
module Warning =
    /// The warnings of any result, such as a table's test or a bootstrap.
    let ofSeq (warnings: seq<FitWarning>) : Warning list =
        [
            for warning in warnings do
                match warning.Code with
                | WarningCode.Aliased -> Warning.Aliased(List.ofSeq warning.Terms, warning.Message)
                | WarningCode.Separation -> Warning.Separation(List.ofSeq warning.Terms, warning.Message)
                | WarningCode.Uninformative -> Warning.Uninformative(List.ofSeq warning.Terms, warning.Message)
                | WarningCode.Boundary -> Warning.Boundary warning.Message
                | WarningCode.NotConverged -> Warning.NotConverged warning.Message
                | WarningCode.Diverged -> Warning.Diverged warning.Message
                | WarningCode.InfiniteSize -> Warning.InfiniteSize warning.Message
                | WarningCode.NegativeProbability -> Warning.NegativeProbability warning.Message
                | WarningCode.SmallExpected -> Warning.SmallExpected warning.Message
                | WarningCode.FailedReplicates -> Warning.FailedReplicates warning.Message
                | code -> Warning.Other(code, warning.Message)
        ]

module internal Interactive =
    // F# Interactive would list every property of a C# object. A package has no hook there, so its first call adds the printers.
    let printers: Lazy<unit> =
        lazy
            (for assembly in AppDomain.CurrentDomain.GetAssemblies() do
                if assembly.GetName().Name = "FSharp.Compiler.Interactive.Settings" then
                    let session =
                        assembly.GetType "FSharp.Compiler.Interactive.Settings"
                        |> Option.ofObj
                        |> Option.bind (fun settings -> Option.ofObj (settings.GetProperty "fsi"))
                        |> Option.bind (fun property -> Option.ofObj (property.GetValue null))

                    let add (print: 'T -> string) =
                        for fsi in Option.toList session do
                            for method in Option.toList (Option.ofObj (fsi.GetType().GetMethod "AddPrinter")) do
                                method.MakeGenericMethod(typeof<'T>).Invoke(fsi, [| print |]) |> ignore

                    add (fun (fit: ModelFit) -> "\n" + fit.Summary())
                    add (fun (table: Table) -> table.ToString())
                    add (fun (family: IFamily) -> $"{family.Name}, {family.Link} link")
                    add (fun (test: TestResult) -> test.ToString())
                    add (fun (effect: Effect) -> effect.ToString())
                    add (fun (cells: CellValues) -> $"\n{cells}")
                    add (fun (table: ContingencyTable) -> $"\n{table}")
                    add (fun (test: IndependenceTest) -> $"\n{test}")
                    add (fun (fit: LogLinearFit) -> $"\n{fit}")
                    add (fun (diagnostics: Diagnostics) -> $"\n{diagnostics}")
                    add (fun (result: CrossValidation) -> $"\n{result}")
                    add (fun (result: Assessment) -> $"\n{result}")
                    add (fun (result: Bootstrap) -> $"\n{result}"))

/// Brings any call of the .NET API into a pipeline.
[<AutoOpen>]
module Attempt =
    /// Applies a function, with bad input and cancellation as errors: `"a.xlsx" |> attempt TableFiles.Read`.
    let attempt (call: 'Input -> 'Output) (input: 'Input) : Result<'Output, FitError> =
        Interactive.printers.Force()

        try
            Ok(call input)
        with
        | :? OperationCanceledException -> Error Cancelled
        | :? LinkfitException as failure ->
            match failure.Kind with
            | ErrorKind.Data -> Error(BadData failure.Message)
            | ErrorKind.Formula -> Error(BadFormula failure.Message)
            | ErrorKind.Family -> Error(BadFamily failure.Message)
            | ErrorKind.Limit -> Error(PastLimit failure.Message)
            | ErrorKind.Storage -> Error(StorageFailure failure.Message)
            | ErrorKind.Engine -> Error(EngineFailure failure.Message)
            | _ -> Error(BadRequest failure.Message)

    let internal known (value: float) : float option =
        if Double.IsNaN value then None else Some value

    let internal rectangle (rows: float list list) : float[,] =
        match List.distinctBy List.length rows with
        | [ _ ] -> array2D rows
        | _ -> raise (LinkfitException(ErrorKind.Data, "There must be at least one row, and all rows must be equally long."))
