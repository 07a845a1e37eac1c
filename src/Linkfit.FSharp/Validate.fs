namespace Linkfit.FSharp

open System.Threading
open Linkfit

/// How rows are split for validation.
[<RequireQualifiedAccess>]
type Split =
    | Folds of count: int
    | LeaveOneOut
    | Holdout of share: float
    /// With each fold getting its share of every class.
    | Stratified of Split
    /// With equal values of a column kept in one fold.
    | Grouped of column: string * Split

/// The seed and the controls of a resampling method: `Resample.seed 1 |> Resample.threads 2`.
[<RequireQualifiedAccess>]
module Resample =
    /// Starts from a seed. The result is then the same on any number of threads.
    let seed (seed: int) : ResamplingOptions = ResamplingOptions(Seed = seed)

    /// The most threads.
    let threads (count: int) (o: ResamplingOptions) : ResamplingOptions =
        ResamplingOptions(Seed = o.Seed, Threads = count, Progress = o.Progress, CancellationToken = o.CancellationToken)

    /// Is told of finished folds or replicates.
    let onProgress (report: FitProgress -> unit) (o: ResamplingOptions) : ResamplingOptions =
        ResamplingOptions(
            Seed = o.Seed,
            Threads = o.Threads,
            Progress = Reporting.progress report,
            CancellationToken = o.CancellationToken
        )

    /// Stops the work with `Error Cancelled`.
    let cancelWith (token: CancellationToken) (o: ResamplingOptions) : ResamplingOptions =
        ResamplingOptions(Seed = o.Seed, Threads = o.Threads, Progress = o.Progress, CancellationToken = token)

/// Cross-validation and resampling.
[<RequireQualifiedAccess>]
module Validate =
    let rec private foldsOf (split: Split) : Folds =
        match split with
        | Split.Folds count -> Folds.Of count
        | Split.LeaveOneOut -> Folds.LeaveOneOut
        | Split.Holdout share -> Folds.Holdout share
        | Split.Stratified inner -> (foldsOf inner).Stratified()
        | Split.Grouped(column, inner) -> (foldsOf inner).GroupedBy column

    /// Fits the same model to each fold's training rows.
    let crossValidate (split: Split) (options: ResamplingOptions) (fit: #ModelFit) : Result<CrossValidation, FitError> =
        fit |> attempt (fun fit -> fit.CrossValidate(foldsOf split, options))

    /// Chooses among fits that differ in their penalties, such as those of a path.
    let choosePenalty<'Fit when 'Fit :> ModelFit>
        (split: Split)
        (options: ResamplingOptions)
        (fits: seq<'Fit>)
        : Result<PenaltyChoice<'Fit>, FitError> =
        fits
        |> attempt (fun fits -> CrossValidations.ChoosePenalty<'Fit>(fits, foldsOf split, options))

    /// Measures the fit's predictions of new rows.
    let assess (data: Table) (fit: #ModelFit) : Result<Assessment, FitError> =
        fit |> attempt (fun fit -> fit.Assess data)

    /// Bootstraps the coefficients, with percentile intervals at a level such as 0.95.
    let bootstrap
        (kind: BootstrapKind)
        (replicates: int)
        (level: float)
        (options: ResamplingOptions)
        (fit: #ModelFit)
        : Result<Bootstrap, FitError> =
        fit |> attempt (fun fit -> fit.Bootstrap(replicates, kind, level, options))

    /// Tests the model against shuffles of its response.
    let permutationTest (replicates: int) (options: ResamplingOptions) (fit: #ModelFit) : Result<MonteCarloTest, FitError> =
        fit |> attempt (fun fit -> fit.PermutationTest(replicates, options))

    /// Tests the model's fit against its own simulations.
    let monteCarloGoodnessOfFit
        (replicates: int)
        (options: ResamplingOptions)
        (fit: #ModelFit)
        : Result<MonteCarloTest, FitError> =
        fit |> attempt (fun fit -> fit.MonteCarloGoodnessOfFit(replicates, options))

    /// A response drawn for each input row that was used.
    let simulate (seed: int) (fit: #ModelFit) : Result<float option list, FitError> =
        fit |> attempt (fun fit -> [ for value in fit.Simulate seed -> known value ])

/// The measures of an assessment, and decisions from gains.
[<RequireQualifiedAccess>]
module Assessment =
    /// True against most probable class, for a response with classes.
    let confusion (assessment: Assessment) : ConfusionMatrix option = Option.ofObj assessment.Confusion

    /// The ROC curve, for two classes.
    let roc (assessment: Assessment) : RocCurve option = Option.ofObj assessment.Roc

    /// Mean prediction against mean response, in some number of groups.
    let calibration (bins: int) (assessment: Assessment) : Result<CalibrationBin list, FitError> =
        assessment
        |> attempt (fun assessment -> List.ofSeq (assessment.Calibration bins))

    /// The confusion when each row gets the class of highest expected gain. A row of gains is a true class.
    let decide (gains: float list list) (assessment: Assessment) : Result<ConfusionMatrix, FitError> =
        assessment
        |> attempt (fun assessment -> assessment.ConfusionUnder(GainMatrix(rectangle gains)))

    /// For two classes, the probability of the second from which some gains assign it.
    let threshold (gains: float list list) : Result<float, FitError> =
        gains
        |> attempt (fun gains -> GainMatrix(rectangle gains).ProbabilityThreshold())

/// Optimal estimating equations.
[<RequireQualifiedAccess>]
module Equations =
    /// Solves D′V⁻¹g = 0 for named parameters. Each function is its value, its expected derivatives and its variance.
    let solve
        (dispersion: Dispersion)
        (start: (string * float) list)
        (functions: float[] -> seq<float * float list * float>)
        : Result<EquationFit, FitError> =
        let elementary (theta: float[]) =
            functions theta
            |> Seq.map (fun (value, slopes, variance) -> EstimatingFunction(value, slopes, variance))

        start
        |> attempt (fun start -> EstimatingEquations.Solve(elementary, List.map snd start, List.map fst start, dispersion))
