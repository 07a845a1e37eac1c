using Linkfit.Cli.Tests.Compatibility;

namespace Linkfit.Cli.Tests;

public sealed class ExportTests : IDisposable
{
    private static readonly string Rates = Reference.File("version-1/glm.json");

    private readonly Workspace workspace = new();

    public void Dispose() => workspace.Dispose();

    [Fact]
    public void The_code_is_that_of_the_library()
    {
        ModelFit fit = SavedModels.Load(Rates);

        Assert.Equal(fit.ToCSharp("Glm").TrimEnd(), workspace.Run($"export \"{Rates}\" --to csharp").Output.TrimEnd());
        Assert.Equal(
            fit.ToCSharp("A.B"),
            workspace.Json($"export \"{Rates}\" --to csharp --name A.B").GetProperty("code").GetString()
        );
        Assert.Equal(fit.ToSql("eta"), workspace.Run($"export \"{Rates}\" --to sql --quantity eta").Output.TrimEnd());
    }

    [Theory]
    [InlineData("--to sql --name A", "--name is for --to csharp")]
    [InlineData("--to csharp --quantity eta", "--quantity is for --to sql")]
    [InlineData("--to sql --level 0.9", "--level is for --to rating")]
    [InlineData("sim.csv --to sql", "DATA is for --to rating")]
    [InlineData("--to csharp --name 1a", "cannot name a C# class")]
    [InlineData("--to sql --quantity zero", "no quantity 'zero'")]
    public void An_option_that_does_not_apply_is_refused(string options, string message)
    {
        Workspace.Outcome outcome = workspace.Run($"export \"{Rates}\" {options}");

        Assert.Equal(2, outcome.Code);
        Assert.Contains(message, outcome.Errors, StringComparison.Ordinal);
    }
}
