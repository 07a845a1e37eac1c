namespace Linkfit.FSharp

open System
open System.Threading
open Linkfit

/// The options of a fit. F# cannot copy a C# record with changes, so they are held here and become FitOptions at the
/// end.
[<NoComparison; NoEquality>]
type internal Settings =
    {
        Weights: string option
        Frequency: string option
        References: Map<string, string>
        Subset: string option
        SourceOrder: bool
        Unpenalized: string list
        Bounds: (string * Bound) list
        Monotone: (string * Monotonicity) list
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

module internal Settings =
    let defaults () : Settings =
        {
            Weights = None
            Frequency = None
            References = Map.empty
            Subset = None
            SourceOrder = false
            Unpenalized = []
            Bounds = []
            Monotone = []
            Ridge = 0.0
            Lasso = 0.0
            PenalizeIntercept = false
            Standardize = false
            Firth = false
            Solver = Solver.FisherScoring
            LearningRate = None
            BatchSize = FitOptions().BatchSize
            Seed = 0
            Start = None
            MaxIterations = None
            Trace = false
            Threads = None
            Progress = None
            Cancellation = CancellationToken.None
        }

    let toFitOptions (settings: Settings) : FitOptions =
        let referenceLevels =
            if settings.References.IsEmpty then
                null
            else
                readOnlyDict (Map.toSeq settings.References)

        FitOptions(
            Weights = Option.toObj settings.Weights,
            Frequency = Option.toObj settings.Frequency,
            ReferenceLevels = referenceLevels,
            Subset = Option.toObj settings.Subset,
            SourceOrder = settings.SourceOrder,
            Unpenalized = nullIfEmpty settings.Unpenalized,
            Bounds = readOnlyDict settings.Bounds,
            Monotone = readOnlyDict settings.Monotone,
            Ridge = settings.Ridge,
            Lasso = settings.Lasso,
            PenalizeIntercept = settings.PenalizeIntercept,
            Standardize = settings.Standardize,
            Firth = settings.Firth,
            Solver = settings.Solver,
            LearningRate = Option.toNullable settings.LearningRate,
            BatchSize = settings.BatchSize,
            Seed = settings.Seed,
            Start = nullIfNone settings.Start,
            MaxIterations = Option.toNullable settings.MaxIterations,
            Trace = settings.Trace,
            Threads = Option.toNullable settings.Threads,
            Progress = Option.toObj settings.Progress,
            CancellationToken = settings.Cancellation
        )
