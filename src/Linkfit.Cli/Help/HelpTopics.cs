namespace Linkfit.Cli.Help;

/// <summary>A heading in the help, and the options under it.</summary>
internal sealed record HelpTopic(string Heading, params string[] Options);

/// <summary>The tasks by which the help groups options, in the order of an analysis.</summary>
internal static class HelpTopics
{
    public static readonly HelpTopic Reading = new(
        "Reading the data",
        "--separator",
        "--decimal",
        "--encoding",
        "--header-row",
        "--missing",
        "--sheet"
    );

    public static readonly HelpTopic LargeData = new(
        "Large data",
        "--engine",
        "--memory",
        "--temp-folder",
        "--connection",
        "--final"
    );

    public static readonly HelpTopic[] OfExport =
    [
        new("Output", "--to", "--json"),
        new("Code", "--name", "--quantity"),
        new("A rating table", "--exposure", "--level", "--csv"),
        Reading,
    ];

    /// <summary>For the verbs that fit models.</summary>
    public static readonly HelpTopic[] OfModels =
    [
        new(
            "The model",
            "--family",
            "--link",
            "--weights",
            "--frequency",
            "--subset",
            "--reference",
            "--source-order",
            "--power",
            "--size",
            "--order",
            "--separate-slopes",
            "--strata"
        ),
        Reading,
        new("Choosing terms", "--step", "--add", "--vif"),
        new(
            "Penalties",
            "--ridge",
            "--lasso",
            "--standardize",
            "--penalize-intercept",
            "--unpenalized",
            "--firth",
            "--path",
            "--ridges",
            "--choose"
        ),
        new("Cross-validation", "--folds", "--leave-one-out", "--holdout", "--stratify", "--groups", "--gains"),
        new("Constraints", "--bound", "--monotone"),
        new("Robust errors and correlated rows", "--covariance", "--cluster", "--correlation", "--time"),
        new("Resampling", "--bootstrap", "--parametric", "--permutations", "--simulations"),
        new("Intervals and tests", "--intervals", "--level", "--test", "--anova"),
        new(
            "Explaining the model",
            "--ratios",
            "--margins",
            "--means",
            "--dose",
            "--response",
            "--at",
            "--case-control"
        ),
        new(
            "Checking the fit",
            "--goodness",
            "--overdispersion",
            "--proportional-odds",
            "--diagnostics",
            "--quantile-residuals",
            "--empirical-logits"
        ),
        new("Output", "--json", "--side-by-side", "--save", "--report", "--plots"),
        LargeData,
        new(
            "The solver",
            "--solver",
            "--learning-rate",
            "--batch-size",
            "--start",
            "--max-iterations",
            "--trace",
            "--seed",
            "--threads"
        ),
    ];
}
