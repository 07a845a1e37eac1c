using Linkfit.Cli.Tests.Compatibility;

namespace Linkfit.Cli.Tests;

public sealed class WorkflowTests : IDisposable
{
    private readonly Workspace workspace = new();

    public void Dispose() => workspace.Dispose();

    [Theory]
    [InlineData("fit")]
    [InlineData("validate")]
    public void The_help_is_grouped_by_task_and_fits_the_terminal(string verb)
    {
        string[] lines = workspace.Run($"{verb} --help", width: 80).Output.TrimEnd().Split(Environment.NewLine);
        Assert.All(lines, line => Assert.True(line.Length <= 80, line));
        Assert.Contains("Constraints:", lines);
        Assert.Contains(
            "--help",
            Assert.Single(lines.SkipWhile(line => line != "Other options:").Skip(1).TakeWhile(line => line.Length > 0)),
            StringComparison.Ordinal
        );
    }

    [Fact]
    public void A_penalty_is_chosen_and_saved_in_one_command()
    {
        const string Model = "sim.csv binary~x+z+g --family binomial --path 1 --unpenalized z --folds 4";
        double lambda = workspace
            .Json($"validate {Model}")
            .GetProperty("penalty")
            .GetProperty("oneStandardError")
            .GetDouble();
        workspace.Json($"fit {Model} --choose one-standard-error --save chosen.json");
        GlmFit expected = Glm.Fit<Binomial>(Sim, "binary~x+z+g", new() { Lasso = lambda, Unpenalized = ["z"] });
        Close(expected.Predict(Sim).Mean, workspace.Json("predict chosen.json sim.csv").Numbers("mean"));
    }

    [Theory]
    [InlineData("--bound x=1", "NAME=LOW:HIGH")]
    [InlineData("--monotone x=up", "increasing")]
    [InlineData("--correlation ar1", "--cluster")]
    [InlineData("--cluster set --time x", "--correlation ar1")]
    [InlineData("--add z --cluster set", "--anova drop")]
    [InlineData("--at g=a", "--dose")]
    [InlineData("--choose best", "--path")]
    [InlineData("--folds 5", "--choose")]
    [InlineData("--path 1 --margins", "--choose")]
    [InlineData("--step aic --ridge 1", "penalised")]
    public void An_option_that_cannot_be_met_is_refused(string options, string words)
    {
        Workspace.Outcome outcome = workspace.Run($"fit sim.csv count~x --family poisson {options}");
        Assert.Equal(2, outcome.Code);
        Assert.Contains(words, outcome.Errors, StringComparison.Ordinal);
    }
}
