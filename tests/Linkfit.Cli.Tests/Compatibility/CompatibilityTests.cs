namespace Linkfit.Cli.Tests.Compatibility;

/// <summary>
/// Holds the command line to its releases, as the PublicAPI analyzer holds the C# packages. Cli.Shipped.txt has what
/// was released, and never loses a line. Cli.Unshipped.txt has what was added since, until a release moves it across.
/// </summary>
public sealed class CompatibilityTests(Surface surface) : IClassFixture<Surface>
{
    private static readonly string[] Shipped = Read("Cli.Shipped.txt");
    private static readonly string[] Unshipped = Read("Cli.Unshipped.txt");

    /// <summary>Help gives no result, and the others need a workbook or a database. None adds a key.</summary>
    private static readonly string[] FlagsWithoutScenario = ["--help", "--sheet", "--connection", "--final"];

    [Fact]
    public void Every_released_verb_flag_name_code_and_key_is_still_there() =>
        FailIfAny(
            "These released parts of the command line are gone or changed, which breaks scripts that use them. Put them back. "
                + "A scenario's name stands for its command line in Scenarios.cs:",
            Shipped.Where(line => !IsKept(line))
        );

    [Fact]
    public void No_released_command_requires_a_new_flag_or_argument() =>
        FailIfAny(
            "Scripts that were written for a release do not give these, so they must be optional:",
            surface.Lines.Except(Shipped).Where(IsRequirementOfReleasedCommand)
        );

    [Fact]
    public void Everything_new_is_listed_as_unshipped()
    {
        string[] unlisted = [.. surface.Lines.Except(Shipped).Except(Unshipped)];
        string received = PathOf("Cli.received.txt");
        if (unlisted.Length == 0)
            System.IO.File.Delete(received);
        else
            System.IO.File.WriteAllLines(received, unlisted);

        FailIfAny($"These are not listed. If they are meant to stay, add {received} to Cli.Unshipped.txt:", unlisted);
    }

    [Fact]
    public void Every_unshipped_line_is_true_and_was_not_released() =>
        FailIfAny("Remove these lines from Cli.Unshipped.txt:", Unshipped.Except(surface.Lines.Except(Shipped)));

    [Fact]
    public void Every_flag_is_used_by_a_scenario()
    {
        // The workspace adds --json itself.
        IEnumerable<string> used = Scenarios.All.SelectMany(scenario => scenario.Line.Split(' ')).Append("--json");
        FailIfAny(
            "Use these flags in Scenarios.cs, so that any keys that they add are recorded:",
            surface.Flags.Except(used).Except(FlagsWithoutScenario)
        );
    }

    [Fact]
    public void Every_warning_code_comes_from_a_scenario()
    {
        // Only a family declared in C# can have a density that does not total 1.
        IEnumerable<string> reachable = Enum.GetNames<WarningCode>().Except([nameof(WarningCode.Density)]);
        IEnumerable<string> seen = surface.WarningCodes.Select(code => code.Replace("-", "", StringComparison.Ordinal));
        FailIfAny(
            "Give these warnings a cause in Scenarios.OfWarnings, so that their spelling is recorded:",
            reachable.Except(seen, StringComparer.OrdinalIgnoreCase)
        );
    }

    private static bool IsRequirementOfReleasedCommand(string line) =>
        Grammar.CommandThatRequires(line) is { } command && Shipped.Contains(command);

    private static string PathOf(string file) =>
        Path.Combine(Root, "tests", "Linkfit.Cli.Tests", "Compatibility", file);

    private static string[] Read(string file) =>
        [.. System.IO.File.ReadLines(PathOf(file)).Where(line => line.Length > 0)];

    private static void FailIfAny(string explanation, IEnumerable<string> lines)
    {
        string[] faults = [.. lines];
        if (faults.Length > 0)
            Assert.Fail(string.Join('\n', [explanation, .. faults]));
    }

    private bool IsKept(string line)
    {
        // To require less, or to give a value where there was none, breaks no script.
        bool isRequirement = Grammar.CommandThatRequires(line) is not null;
        return surface.Lines.Contains(line) || isRequirement || JsonKeys.IsNullFilledIn(line, surface.Lines);
    }
}
