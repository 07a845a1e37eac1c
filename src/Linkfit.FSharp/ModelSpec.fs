namespace Linkfit.FSharp

open System
open System.Threading
open Linkfit

[<NoComparison; NoEquality>]
type internal Rows =
    | Formula of source: IDataSource * formula: string
    | Matrix of design: Design * y: float[] * weights: float[] option * offset: float[] option

// F# cannot copy a C# record with changes, so the options are held here and turned into one at the end.
[<NoComparison; NoEquality>]
type internal Settings =
    {
        Weights: string option
        Frequency: string option
        References: Map<string, string>
        Ridge: float
        Lasso: float
        PenalizeIntercept: bool
        Standardize: bool
        Firth: bool
        Solver: Solver
        LearningRate: float option
        BatchSize: int
        Seed: int
        Start: float[] option
        MaxIterations: int option
        Trace: bool
        Threads: int option
        Progress: IProgress<FitProgress> option
        Cancellation: CancellationToken
    }

/// An immutable description of a model, which the functions of `Glm` build and fit.
[<NoComparison; NoEquality; StructuredFormatDisplay("{Text}")>]
type ModelSpec =
    internal
        {
            Rows: Rows
            Family: IFamily option
            Link: Link option
            Settings: Settings
        }

    /// The model in one line.
    member this.Text: string =
        let rows =
            match this.Rows with
            | Formula(source, formula) -> $"{formula} on {source}"
            | Matrix(design, _, _, _) -> $"a design of {design.RowCount} rows"

        this.Family |> Option.fold (fun text family -> $"{text} ({family.Name})") rows

    override this.ToString() : string = this.Text

module internal Reporting =
    let progress (report: FitProgress -> unit) : IProgress<FitProgress> =
        { new IProgress<FitProgress> with
            member _.Report step = report step
        }
