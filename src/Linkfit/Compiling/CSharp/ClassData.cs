using System.Text.RegularExpressions;

namespace Linkfit.Compiling;

/// <summary>The private members of a scoring class: the tables, level lists and functions that its methods ask for.</summary>
/// <param name="names">The names in the class.</param>
internal sealed class ClassData(NameScope names)
{
    /// <summary>Beyond this the levels are packed into one text, which compiles much sooner.</summary>
    private const int MostListedLevels = 1_000;

    private const int ItemsToALine = 5;
    private const string Indent = "    ";

    /// <summary>The lines of each of the <see cref="ScoringFunctions"/>, by its name.</summary>
    private static readonly Dictionary<string, string[]> Functions = ReadFunctions();

    private readonly Dictionary<object, string> nameOfData = [];
    private readonly List<string[]> members = [];
    private readonly SortedSet<string> called = new(StringComparer.Ordinal);

    public static IEnumerable<string> FunctionNames => Functions.Keys;

    public string Call(string function, params string[] arguments)
    {
        called.Add(function);
        return $"{function}({string.Join(", ", arguments)})";
    }

    public string Table(double[] numbers) =>
        Declare(numbers, "Table", name => ArrayField("double", name, numbers.Select(CSharpText.Number)));

    public string Table(int[] codes) =>
        Declare(codes, "Codes", name => ArrayField("int", name, codes.Select(CSharpText.Whole)));

    /// <summary>The method that gives the code of a text. It takes half the time of a switch, whose branches go astray.</summary>
    public string LevelMethod(TextLevel level) =>
        Declare(level, "LevelOf" + CSharpText.Capitalised(CSharpText.Name(level.Input.Name)), name =>
            LevelMembers(name, level.Codes)
        );

    public void WriteTo(SourceWriter writer)
    {
        foreach (string[] member in members.Concat(called.Select(function => Functions[function])))
        {
            writer.BlankLine();
            writer.Lines(member);
        }
    }

    private static IEnumerable<string> Items(IEnumerable<string> items) =>
        items
            .Index()
            .GroupBy(item => item.Index / ItemsToALine, item => item.Item)
            .Select(line => $"{Indent}{string.Join(", ", line)},");

    private static string[] ArrayField(string type, string name, IEnumerable<string> items) =>
        [$"private static readonly {type}[] {name} =", "{", .. Items(items), "};"];

    private static string[] Listed(Dictionary<string, int> codes) =>
        [
            $"new {SystemTypes.Codes}",
            "{",
            .. codes.Select(pair => $"{Indent}[{CSharpText.Literal(pair.Key)}] = {CSharpText.Whole(pair.Value)},"),
            "});",
        ];

    private static Dictionary<string, string[]> ReadFunctions()
    {
        using var reader = new StreamReader(
            typeof(ClassData).Assembly.GetManifestResourceStream(nameof(ScoringFunctions))!
        );
        string source = SystemTypes.Qualified(reader.ReadToEnd().Replace("\r", "", StringComparison.Ordinal));

        // A method runs from its header to the first line that is not indented within the class.
        MatchCollection methods = Regex.Matches(
            source,
            @"^    public (static .*? (\w+)\(.*(?:\n    .*)*)",
            RegexOptions.Multiline
        );
        return methods
            .Cast<Match>()
            .ToDictionary(method => method.Groups[2].Value, method => LinesOf(method.Groups[1].Value));

        static string[] LinesOf(string method) =>
            ("private " + method.Replace("\n" + Indent, "\n", StringComparison.Ordinal)).Split('\n');
    }

    private string[] LevelMembers(string method, Dictionary<string, int> codes)
    {
        string field = names.TakeNumbered("Levels");
        string[] creation = codes.Count > MostListedLevels ? [Packed(codes)] : Listed(codes);
        return
        [
            $"private static readonly {SystemTypes.FrozenDictionary}<string, int> {field} =",
            $"{Indent}{SystemTypes.FrozenDictionary}.ToFrozenDictionary({creation[0]}",
            .. creation.Skip(1).Select(line => Indent + line),
            "",
            $"private static int {method}(string? text) => text is not null && {field}.TryGetValue(text, out int code) ? code : -1;",
        ];
    }

    // As UTF-8 the texts do not count toward the compiler's limit on an assembly's strings.
    private string Packed(Dictionary<string, int> codes)
    {
        string texts = CSharpText.Literal(string.Concat(codes.Keys)) + "u8";
        string lengths = Table(codes.Keys.Select(text => text.Length).ToArray());
        return Call(nameof(ScoringFunctions.CodesOf), texts, lengths, Table(codes.Values.ToArray())) + ");";
    }

    private string Declare(object data, string stem, Func<string, string[]> write)
    {
        if (!nameOfData.TryGetValue(data, out string? name))
        {
            nameOfData[data] = name = data is TextLevel ? names.Take(stem) : names.TakeNumbered(stem);
            members.Add(write(name));
        }
        return name;
    }
}
