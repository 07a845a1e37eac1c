using Linkfit.Cli.Commands;
using Linkfit.Cli.Parsing;
using static Linkfit.Cli.Parsing.VerbOption;

namespace Linkfit.Cli.Options;

/// <summary>The options that say how to split the rows for cross-validation.</summary>
internal sealed class FoldOptions(Verb verb)
{
    /// <summary>The customary number of folds, which the help states too.</summary>
    private const int DefaultFoldCount = 10;

    private readonly IntegerOption foldCount = new(verb, "--folds", "K", "Cross-validate in K folds. 10 by default.");
    private readonly FlagOption leaveOneOut = new(
        verb,
        "--leave-one-out",
        "Cross-validate with a fold for each row or group."
    );
    private readonly NumberOption holdout = new(
        verb,
        "--holdout",
        "SHARE",
        "Validate on one random share of the rows."
    );
    private readonly FlagOption stratify = new(verb, "--stratify", "Give each fold its share of every class.");
    private readonly TextOption groups = new(
        verb,
        "--groups",
        Verb.ColumnPlaceholder,
        "Keep rows with the same value in one fold."
    );

    public VerbOption[] All => [foldCount, leaveOneOut, holdout, stratify, groups];

    /// <summary>Allows only one way of splitting the rows.</summary>
    public void Check()
    {
        if (foldCount.IsGiven)
            Refuse("does not go with --folds", leaveOneOut, holdout);
        if (leaveOneOut.IsGiven)
            Refuse("does not go with --leave-one-out", holdout);
    }

    public Folds ToFolds()
    {
        Folds folds = PlainFolds();
        if (stratify.IsGiven)
            folds = folds.Stratified();
        if (groups.Value is { } column)
            folds = folds.GroupedBy(column);
        return folds;
    }

    private Folds PlainFolds()
    {
        if (holdout.Value is { } share)
            return Folds.Holdout(share);
        if (leaveOneOut.IsGiven)
            return Folds.LeaveOneOut;
        return Folds.Of(foldCount.Value ?? DefaultFoldCount);
    }
}
