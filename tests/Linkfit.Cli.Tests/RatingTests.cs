using System.Text.Json;
using Linkfit.Cli.Tests.Compatibility;

namespace Linkfit.Cli.Tests;

public sealed class RatingTests : IDisposable
{
    private readonly Workspace workspace = new();
    private readonly TemporaryFolder folder = new();

    public RatingTests() =>
        workspace.Json("fit sim.csv amount~g+I(x>0) --family gamma --link log --weights w --save severity.json");

    public void Dispose()
    {
        workspace.Dispose();
        folder.Dispose();
    }

    [Fact]
    public void The_json_and_the_csv_are_those_of_R()
    {
        string file = folder.File("rates.csv");
        JsonElement json = workspace.Json(
            $"export severity.json sim.csv --to rating --exposure w --level 0.9 --csv \"{file}\""
        );
        Table csv = Table.Read(file);
        JsonElement expected = JsonElement
            .Parse(System.IO.File.ReadAllText(Reference.File("reports.json")))
            .GetProperty("rating_severity");
        foreach (string key in new[] { "relativity", "lower", "upper", "exposure" })
        {
            Close(expected.Numbers(key), csv[key].Values());
            Close(
                expected.Numbers(key).Skip(1),
                json.GetProperty("rows").EnumerateArray().Select(row => row.GetProperty(key).GetDouble())
            );
        }
        Assert.Equal("(Base rate)", csv["term"].GetText(0));
        Assert.Equal(csv["relativity"].GetNumber(0), json.GetProperty("baseRate").GetDouble());
    }

    [Fact]
    public void A_level_that_a_spreadsheet_would_run_stays_text()
    {
        string data = folder.Write("odd.csv", "g,y\n=1+1,2\n=1+1,3\nplain,1\nplain,5\n");
        workspace.Json($"fit \"{data}\" y~g --family poisson --save odd.json");
        workspace.Json($"export odd.json --to rating --csv \"{folder.File("rates.csv")}\"");
        Assert.Contains("g,'=1+1,,1,1,1,NA", System.IO.File.ReadAllLines(folder.File("rates.csv")));
    }

    [Theory]
    [InlineData("severity.json", "--to")]
    [InlineData("severity.json --to tariff", "takes one of")]
    [InlineData("severity.json --to rating --exposure w", "--exposure needs DATA")]
    [InlineData("severity.json --to rating --separator ,", "--separator needs DATA")]
    [InlineData("severity.json --to rating --exposur", "no option '--exposur'")]
    [InlineData("severity.json --to rating --level 95", "between 0 and 1")]
    [InlineData("severity.json sim.csv --to rating --exposure years", "'years'")]
    [InlineData("severity.json sim.csv --to rating --csv sim.csv", "overwrite the data")]
    [InlineData("severity.json --to rating --csv severity.json", "overwrite the model")]
    public void A_request_that_cannot_be_met_is_refused(string arguments, string words) => IsRefused(arguments, words);

    [Theory]
    [InlineData("binary~x --family binomial")]
    [InlineData("grade~x --family multinomial")]
    public void A_model_without_the_log_link_is_refused(string model)
    {
        workspace.Json($"fit sim.csv {model} --save other.json");
        IsRefused("other.json --to rating", "log link");
    }

    private void IsRefused(string arguments, string words)
    {
        Workspace.Outcome outcome = workspace.Run($"export {arguments}");
        Assert.Equal(2, outcome.Code);
        Assert.Contains(words, outcome.Errors, StringComparison.Ordinal);
    }
}
