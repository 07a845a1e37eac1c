using Linkfit.Cli.Commands;
using Linkfit.Cli.Parsing;
using static Linkfit.Cli.Parsing.VerbOption;

namespace Linkfit.Cli.Options;

/// <summary>The options that say which model to fit and how, shared by fit, compare and validate.</summary>
internal sealed class ModelOptions(Verb verb)
{
    private readonly RequiredOption family = new(
        verb,
        "--family",
        "NAME",
        "The response's distribution. 'linkfit families' lists them."
    );
    private readonly TextOption link = new(verb, "--link", "NAME", "The link, if not the family's default.");
    private readonly TextOption weights = new(
        verb,
        "--weights",
        Verb.ColumnPlaceholder,
        "Prior weights; for a proportion, its trials."
    );
    private readonly TextOption frequency = new(
        verb,
        "--frequency",
        Verb.ColumnPlaceholder,
        "How many times each row was observed."
    );
    private readonly TextOption subset = new(
        verb,
        "--subset",
        "CONDITION",
        "Fit only the rows in which this holds, as in \"age > 30 & region != 'north'\"."
    );
    private readonly FlagOption sourceOrder = new(
        verb,
        "--source-order",
        "Keep the order that a Parquet file gives a factor's levels. By default they are sorted."
    );
    private readonly PairsOption references = new(
        verb,
        "--reference",
        "COL=LEVEL",
        "The level that a factor's others are compared with."
    );
    private readonly NumberOption power = new(
        verb,
        "--power",
        "P",
        "The tweedie family's variance power. Estimated by default."
    );
    private readonly NumberOption size = new(
        verb,
        "--size",
        "K",
        "The negative binomial's size. Estimated by default."
    );
    private readonly TextOption order = new(
        verb,
        "--order",
        "A,B,C",
        "An ordinal response's classes, from lowest to highest."
    );
    private readonly FlagOption separateSlopes = new(
        verb,
        "--separate-slopes",
        "Fit an ordinal model as K - 1 binary ones."
    );
    private readonly TextOption strata = new(
        verb,
        "--strata",
        Verb.ColumnPlaceholder,
        "The matched sets of a conditional logit."
    );

    private readonly ConstraintOptions constraints = new(verb);

    public PenaltyOptions Penalty { get; } = new(verb);

    public SolverOptions Solving { get; } = new(verb);

    public string FamilyName => family.Value.ToLowerInvariant();

    public bool IsGlm => !ClassFamilies.Contains(FamilyName) && !IsDensity;

    /// <summary>Whether the model is a density of several parameters. <see cref="Check"/> finds that out.</summary>
    public bool IsDensity { get; private set; }

    public bool IsMultinomialOrOrdinal => FamilyName is ClassFamilies.Multinomial or ClassFamilies.Ordinal;

    /// <summary>The columns that the subset needs.</summary>
    public IReadOnlyList<string> Columns => subset.Value is { } condition ? FormulaColumns.OfExpression(condition) : [];

    /// <summary>The kind of model, for a message.</summary>
    public string Description => IsDensity && HasGlmForm ? "a formula of several parts" : $"--family {FamilyName}";

    private bool HasGlmForm => Families.Has(FamilyName);

    /// <summary>Finds the faults that need no data, before a large file is read.</summary>
    /// <param name="alongPath">Whether the verb supplies penalties of its own.</param>
    /// <param name="formulas">Those to be fitted. If one has several parts, all are fitted as densities, so that they compare.</param>
    public void Check(bool alongPath, params string[] formulas)
    {
        IsDensity =
            Densities.Has(FamilyName)
            && (!HasGlmForm || formulas.Any(formula => Distributional.CountParts(formula) > 1));
        if (FamilyName != ClassFamilies.Ordinal)
            Refuse("is for --family ordinal", order, separateSlopes);
        if (FamilyName == ClassFamilies.ConditionalLogit)
            _ = StrataColumn();
        else
            Refuse("is for --family conditional-logit", strata);
        Penalty.Check(alongPath);

        // Reading the values is what finds a bad one.
        _ = ToFitOptions();
        Solving.Check();
        if (IsGlm)
            _ = GetFamily();
        else if (IsDensity)
            _ = GetDensity();
        else
            CheckClassFamily();
    }

    /// <summary>The family of a GLM, with its link and constants.</summary>
    public IFamily GetFamily()
    {
        if (!IsGlm)
            throw new UsageException($"This needs an ordinary family, not {(IsDensity ? Description : FamilyName)}.");
        CheckFamilyExists();
        return Families.Get(FamilyName, link.Value, power.Value, size.Value);
    }

    public FitOptions ToFitOptions()
    {
        var options = new FitOptions
        {
            Weights = weights.Value,
            Frequency = frequency.Value,
            Subset = subset.Value,
            SourceOrder = sourceOrder.IsGiven,
            ReferenceLevels = references.Read(level => level, namesHoldSigns: false),
            Progress = verb.Terminal.Progress,
            CancellationToken = verb.Terminal.Cancellation,
        };
        options = Penalty.ApplyTo(options);
        options = constraints.ApplyTo(options);
        return Solving.ApplyTo(options);
    }

    public ResamplingOptions ToResamplingOptions()
    {
        FitOptions fitting = ToFitOptions();
        return new()
        {
            Seed = fitting.Seed,
            Threads = fitting.Threads,
            Progress = fitting.Progress,
            CancellationToken = fitting.CancellationToken,
        };
    }

    public ModelFit Fit(Table data, string formula, FitOptions options) =>
        FamilyName switch
        {
            ClassFamilies.Multinomial => Multinomial.Fit(data, formula, options),
            ClassFamilies.LeastSquares => Multinomial.FitLeastSquares(data, formula, options),
            ClassFamilies.ConditionalLogit => ConditionalLogit.Fit(data, formula, StrataColumn(), options),
            ClassFamilies.Ordinal => FitOrdinal(data, formula, options),
            _ when IsDensity => Distributional.Fit(GetDensity(), data, formula, options),
            _ => Glm.Fit(GetFamily(), data, formula, options),
        };

    private IDensity GetDensity()
    {
        Refuse($"does not apply to {Description}", power, size);
        return Densities.Get(FamilyName, link.Value);
    }

    private CategoricalFit FitOrdinal(Table data, string formula, FitOptions options)
    {
        string[]? classes = order.Value?.Split(',', StringSplitOptions.TrimEntries);
        if (separateSlopes.IsGiven)
            return Ordinal.FitSeparateSlopes(data, formula, classes, OrdinalLink(), options);
        return Ordinal.Fit(data, formula, classes, OrdinalLink(), options);
    }

    private void CheckClassFamily()
    {
        string reason = $"does not apply to --family {FamilyName}";
        Refuse(reason, power, size);

        bool acceptsLink = FamilyName switch
        {
            ClassFamilies.Ordinal => true,
            ClassFamilies.LeastSquares => false,
            _ => link.Value == "logit",
        };
        if (!acceptsLink)
            Refuse(reason, link);
    }

    /// <summary>The library's message for an unknown name knows only the GLM families, so this adds the rest.</summary>
    private void CheckFamilyExists()
    {
        try
        {
            _ = Families.LinksOf(FamilyName);
        }
        catch (LinkfitException unknown)
        {
            throw new UsageException(
                $"{unknown.Message} For classes there are also {ClassFamilies.Multinomial}, {ClassFamilies.Ordinal}, "
                    + $"{ClassFamilies.ConditionalLogit} and {ClassFamilies.LeastSquares}. "
                    + $"With several parameters there are {string.Join(", ", Densities.Names.Except(Families.Names))}."
            );
        }
    }

    private string StrataColumn()
    {
        if (strata.Value is not { } column)
            throw new UsageException("--family conditional-logit needs --strata, the column of matched sets.");
        return column;
    }

    private Link OrdinalLink()
    {
        if (link.Value is not { } name)
            return Link.Logit;
        foreach (Link candidate in ClassFamilies.OrdinalLinks)
        {
            if (Spelling.OfLink(candidate).Equals(name, StringComparison.OrdinalIgnoreCase))
                return candidate;
        }
        string known = string.Join(", ", ClassFamilies.OrdinalLinkNames);
        throw new UsageException($"An ordinal model has no link '{name}'. Its links are {known}.");
    }
}
