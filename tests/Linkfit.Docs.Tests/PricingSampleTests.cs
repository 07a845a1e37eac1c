using System.Diagnostics;
using System.Net;
using System.Text.Json;
using System.Text.RegularExpressions;

namespace Linkfit.Docs.Tests;

/// <summary>Fits the sample's models again, starts its service on a free port of this machine, and calls it.</summary>
public sealed partial class PricingSampleTests : IDisposable
{
    private static readonly TimeSpan Patience = TimeSpan.FromMinutes(2);

    private readonly TemporaryFolder folder = new();
    private readonly List<Process> started = [];

    public void Dispose()
    {
        foreach (Process process in started)
        {
            process.Kill();
            process.WaitForExit();
            process.Dispose();
        }
        folder.Dispose();
    }

    [Fact]
    public async Task The_service_quotes_what_the_fitted_models_predict()
    {
        Process fit = Start("Pricing.Fit", folder.Path);
        string report = await fit.StandardOutput.ReadToEndAsync().WaitAsync(Patience);
        await fit.WaitForExitAsync();
        Assert.True(fit.ExitCode == 0, report);

        Uri address = await AddressOf(Start("Pricing.Service", "--urls", "http://127.0.0.1:0")).WaitAsync(Patience);
        using var client = new HttpClient(new HttpClientHandler { UseProxy = false }) { BaseAddress = address };
        JsonElement quote = JsonElement.Parse(await client.GetStringAsync("quote?age=30&region=city&power=90"));
        using HttpResponseMessage refusal = await client.GetAsync("quote?age=30&region=moon&power=90");

        // The service has the committed models, so this also shows that they are what the sample fits.
        Close(Predicted("frequency.json"), quote.GetProperty("frequency").GetDouble());
        Close(Predicted("severity.json"), quote.GetProperty("severity").GetDouble());

        // The premium from which the claims were simulated, to within the noise of the fits.
        double premium = 0.1 * 1.4 * (1 + 1.5 * Math.Exp(-1.2)) * 2000 * 0.9 * Math.Sqrt(0.9);
        Close(premium, quote.GetProperty("premium").GetDouble(), tolerance: 0.1);
        Assert.Equal(HttpStatusCode.BadRequest, refusal.StatusCode);
        Assert.Contains(
            "a level that the model was not fitted to",
            await refusal.Content.ReadAsStringAsync(),
            StringComparison.Ordinal
        );
    }

    private static async Task<Uri> AddressOf(Process service)
    {
        while (await service.StandardOutput.ReadLineAsync() is { } line)
        {
            if (Address().Match(line) is { Success: true } found)
                return new(found.Value);
        }
        throw new InvalidOperationException("The service ended before it listened.");
    }

    [GeneratedRegex(@"http://127\.0\.0\.1:[1-9]\d*")]
    private static partial Regex Address();

    private double Predicted(string model) =>
        SavedModels
            .Load<GlmFit>(folder.File(model))
            .Predict(Table.Parse("age,region,power,exposure\n30,city,90,1"))
            .Mean[0];

    // Each project is built into a folder beside this one's, under the same configuration.
    private Process Start(string project, params string[] arguments)
    {
        var own = new DirectoryInfo(AppContext.BaseDirectory);
        string program = Path.Combine(own.Parent!.Parent!.FullName, project, own.Name, project + ".dll");
        started.Add(
            Process.Start(new ProcessStartInfo("dotnet", [program, .. arguments]) { RedirectStandardOutput = true })!
        );
        return started[^1];
    }
}
