using Linkfit.Formulas;
using static Linkfit.Compiling.Steps;

namespace Linkfit.Compiling;

/// <summary>A column that a model reads, and what may be given for it.</summary>
/// <param name="Name">As the formula has it.</param>
/// <param name="Kind">What suits it best.</param>
/// <param name="IsNumericCode">Whether it serves only as labels that are numbers, so that text and numbers both do.</param>
internal sealed record InputNeed(string Name, ColumnKind Kind, bool IsNumericCode = false);

/// <summary>Reads the columns of a record, and notes how the formula uses each.</summary>
/// <param name="facts">The formula.</param>
/// <param name="kinds">What is given for each column. One that is not listed is a number.</param>
internal sealed class InputReader(FormulaFacts facts, Dictionary<string, ColumnKind> kinds)
{
    private readonly HashSet<string> mayBeMissing =
    [
        .. facts.Parts.SelectMany(part => part.Predictors).SelectMany(NamesThatMayBeMissing).Select(name => name.Name),
    ];

    private readonly Dictionary<string, Use> uses = [];

    /// <summary>The columns that have been read, in the order of first mention.</summary>
    public Input[] Inputs => InputsOf(facts.Parts.SelectMany(part => part.PredictorNames));

    /// <summary>What each of them needs, to judge by the training data and by the uses so far.</summary>
    public IEnumerable<InputNeed> Needs => Inputs.Select(input => NeedOf(input.Name, uses[input.Name]));

    /// <summary>Those of some columns that have been read.</summary>
    public Input[] InputsOf(IEnumerable<NameNode> names) =>
        [.. names.Select(name => name.Name).Distinct().Where(uses.ContainsKey).Select(name => uses[name].Input)];

    public Step IsMissing(NameNode name) => UseOf(name).IsMissing;

    public Operand Number(NameNode name)
    {
        Use use = UseOf(name);
        use.IsArithmetic = true;
        if (use.Input.Kind == ColumnKind.Text)
            throw Error.Data($"'{name.Name}' is text, where the formula needs a number.");
        return new(use.Number, use.IsMissing, []);
    }

    /// <summary>The place of a column's value among some labels.</summary>
    /// <param name="name">The column.</param>
    /// <param name="levels">The labels.</param>
    /// <param name="otherSpellings">Texts that stand for the label of their value.</param>
    public Operand Code(NameNode name, string[] levels, IEnumerable<string> otherSpellings)
    {
        Use use = UseOf(name);
        use.Labels.AddRange(levels);
        if (use.Input.Kind == ColumnKind.Text)
        {
            IEnumerable<string> spellings = SpellingsByValue(name.Name, levels).Concat(otherSpellings);
            return new(new TextLevel(use.Input, LevelValues.CodesByText(levels, spellings)), use.IsMissing, []);
        }

        bool isAlwaysCoded = use.Input.Kind == ColumnKind.Boolean && LevelValues.HasBothTruths(levels);
        return new(LevelValues.CodeOf(use.Number, levels), use.IsMissing, []) { IsAlwaysCoded = isAlwaysCoded };
    }

    /// <summary>Whether two columns have the same text, or null if they are to be compared as numbers.</summary>
    public Operand? SameText(NameNode left, NameNode right)
    {
        if (!WasSpelt(left.Name) || !WasSpelt(right.Name))
            return null;

        Step isMissing = Any(IsMissing(left), IsMissing(right));
        (Input first, Input second) = (UseOf(left).Input, UseOf(right).Input);
        UseOf(left).IsSpelt = UseOf(right).IsSpelt = true;
        Step same = new SameText(first, second);
        return Operand.OfTruth(All(Not(isMissing), same), All(Not(isMissing), Not(same))) with
        {
            IsMissing = isMissing,
        };
    }

    // Those within a function or an operator that can fill a gap.
    private static IEnumerable<NameNode> NamesThatMayBeMissing(Node node)
    {
        bool fillsGaps =
            node is CallNode { Function: "is.na" or "ifelse" }
            || Nodes.IsMembership(node)
            || Nodes.IsLogicWithOwnGaps(node);
        return fillsGaps ? node.Names : node.Children.SelectMany(NamesThatMayBeMissing);
    }

    // Where training took a column's numbers by their value, 501 and any 00501 that it saw are one label.
    private IEnumerable<string> SpellingsByValue(string name, string[] levels)
    {
        CodeReading? reading = facts.Codes.GetValueOrDefault(name);
        bool wasNumber = facts.Kinds.TryGetValue(name, out ColumnKind kind) && kind == ColumnKind.Number;
        if (reading?.BySpelling ?? !wasNumber)
            return [];

        IEnumerable<double> values = levels.Select(LevelValues.NumberOf).OfType<double>();
        IEnumerable<string> plain = values.Select(value => ValueLabels.Of(ColumnKind.Number, value));
        return plain.Concat((reading?.Padded ?? []).Order(StringComparer.Ordinal));
    }

    private bool WasSpelt(string name) =>
        facts.Kinds.GetValueOrDefault(name) == ColumnKind.Text
        || facts.Codes.GetValueOrDefault(name) is { BySpelling: true };

    private Use UseOf(NameNode name)
    {
        if (uses.TryGetValue(name.Name, out Use? known))
            return known;

        var input = new Input(
            name.Name,
            kinds.GetValueOrDefault(name.Name, ColumnKind.Number),
            mayBeMissing.Contains(name.Name)
        );
        Step number = new InputNumber(input);
        Step hasMissingCode = HasMissingCode(input, number);
        return uses[name.Name] = new(input, Unless(hasMissingCode, number), Any(new IsAbsent(input), hasMissingCode));
    }

    // The codes that stood for a missing value in training still do.
    private Step HasMissingCode(Input input, Step number)
    {
        if (input.Kind == ColumnKind.Text && facts.MissingCodes.Length > 0)
            return Not(IsNoCode(new TextLevel(input, LevelValues.CodesByText(facts.MissingCodes, otherSpellings: []))));
        return Any(
            facts
                .MissingCodes.Select(code => MissingNumberOf(code, input.Kind))
                .OfType<double>()
                .Select(code => Equal(number, code))
        );
    }

    private static double? MissingNumberOf(string code, ColumnKind kind)
    {
        // With leading zeros it is a code, which only its own spelling matches.
        bool isPadded = code.TrimStart('-') is ['0', >= '0' and <= '9', ..];
        bool isDate = Csv.IsoDates.ParseDays(code) is not null;
        bool isBoolean = bool.TryParse(code, out _);
        bool suitsKind = isDate == (kind == ColumnKind.Date) && isBoolean == (kind == ColumnKind.Boolean);
        return suitsKind && (isDate || !isPadded) ? LevelValues.NumberOf(code.Replace(',', '.')) : null;
    }

    private InputNeed NeedOf(string name, Use use)
    {
        ColumnKind kind = facts.Kinds.TryGetValue(name, out ColumnKind saved) ? saved : GuessKind(use);
        if (use.IsArithmetic || kind is ColumnKind.Boolean or ColumnKind.Date)
            return new(name, kind);

        bool spellingMatters = facts.Codes.GetValueOrDefault(name) is { BySpelling: true } or { Padded.Count: > 0 };
        bool isNumericCode = !use.IsSpelt && use.Labels.All(label => LevelValues.NumberOf(label) is not null);
        return new(name, spellingMatters ? ColumnKind.Text : kind, isNumericCode);
    }

    // An early file does not say, but its levels do.
    private static ColumnKind GuessKind(Use use)
    {
        if (use.Labels.Count > 0 && use.Labels.All(label => label is "FALSE" or "TRUE"))
            return ColumnKind.Boolean;
        return use.IsArithmetic || use.Labels.All(LevelValues.IsPlainNumber) ? ColumnKind.Number : ColumnKind.Text;
    }

    private sealed record Use(Input Input, Step Number, Step IsMissing)
    {
        public bool IsArithmetic { get; set; }

        /// <summary>Whether it is compared with another column's text.</summary>
        public bool IsSpelt { get; set; }

        /// <summary>Those that it is matched with.</summary>
        public List<string> Labels { get; } = [];
    }
}
