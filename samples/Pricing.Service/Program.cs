// Serves the models that Pricing.Fit saved: GET /quote?age=30&region=city&power=90
using Linkfit;
using Pricing.Service;

WebApplication app = WebApplication.CreateSlimBuilder(args).Build();
app.MapGet("/quote", GetQuote);
app.Run();

static IResult GetQuote(int age, string region, int power)
{
    try
    {
        // If a refit changes the columns, these two lines no longer compile.
        double frequency = Frequency.Mean(age: age, region: region, exposure: 1);
        double severity = Severity.Mean(power: power, region: region);
        return Results.Ok(new Quote(frequency, severity, Premium: frequency * severity));
    }
    catch (LinkfitException refusal)
    {
        // An unknown region, or a power that has no logarithm.
        return Results.Problem(refusal.Message, statusCode: StatusCodes.Status400BadRequest);
    }
}
