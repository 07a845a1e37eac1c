using Linkfit.Cli.Tests.Compatibility;

namespace Linkfit.Cli.Tests;

public sealed class StreamTests : IDisposable
{
    private readonly Workspace workspace = new();
    private readonly TemporaryFolder folder = new();

    public void Dispose()
    {
        workspace.Dispose();
        folder.Dispose();
    }

    [Theory]
    [InlineData("fit sim.csv count~ns(x,3)+g --family poisson --cluster set --anova drop --vif")]
    [InlineData("fit - spread~x+g --family negative-binomial --covariance hc3")]
    [InlineData("fit sim.csv binary~x+z+g --family binomial --path 1")]
    public void A_streamed_fit_prints_what_memory_does(string line) =>
        Assert.Equal(workspace.Run(line).Output, workspace.Run($"{line} --engine stream --memory 1.5MB").Output);

    [Fact]
    public void Streamed_predictions_are_those_of_memory_and_their_warnings_count_every_batch()
    {
        string rows = folder.Write(
            "new.csv",
            "id,x\n" + string.Concat(Enumerable.Range(0, 5000).Select(i => $"00{i},{(i % 5 == 0 ? -100 : i % 7)}.50\n"))
        );
        string model = folder.File("model.json");
        workspace.Run($"fit sim.csv count~x --family poisson --link identity --save {model}");

        var streamed = workspace.Run($"predict {model} {rows} --engine stream --memory 1MB");

        Assert.Equal(workspace.Run($"predict {model} {rows}"), streamed);
        Assert.StartsWith("warning: 1000 rows", streamed.Errors, StringComparison.Ordinal);
    }
}
