namespace Linkfit.ScoringTests;

/// <summary>A simulated record with a column of every kind, and a response for every kind of model.</summary>
public sealed record Policy
{
    /// <summary>Levels that would be code if they were not escaped.</summary>
    public static readonly string[] OddLevels =
    [
        "o'brien\"; DROP TABLE t; --",
        "back\\slash'",
        "two\nlines */ </summary>",
        "{0} $1 ? %s",
        "Zürich \u2028 東京 😀",
    ];

    public static readonly Policy[] Training = Draw(count: 900, seed: 1, spread: 1);

    /// <summary>They reach beyond the training rows, lie on the breaks, and miss values.</summary>
    public static readonly Policy[] Fresh =
    [
        .. Draw(count: 40, seed: 2, spread: 1),
        .. Draw(count: 20, seed: 3, spread: 1.6),
        .. new[] { 18.0, 30, 50, 80, 0, -1, double.NaN }.Select(age => Training[0] with { Age = age }),
        .. new[] { -1, 0, 0.25, 0.35, 0.5, 1, 2.5, double.NaN }.Select(x => Training[1] with { X = x }),
        Training[2] with
        {
            Region = null,
        },
        Training[3] with
        {
            Fuel = null,
        },
        Training[4] with
        {
            Region = "mars",
        },
        Training[5] with
        {
            Region = "mars",
            X = double.NaN,
        },
        Training[6] with
        {
            Year = 1999,
        },
        Training[7] with
        {
            Exposure = 0,
        },
        Training[8] with
        {
            Region = "west",
            Fuel = "gas",
        },
        Training[9] with
        {
            Gappy = null,
            Region = null,
        },
        Training[10] with
        {
            Dose = 0.1 + 0.2,
        },
        Training[11] with
        {
            Gappy = -99,
        },
    ];

    public double Age { get; init; }
    public double X { get; init; }
    public double Exposure { get; init; }
    public double? Gappy { get; init; }
    public int Year { get; init; }
    public double Dose { get; init; }
    public bool Urban { get; init; }
    public DateTime Start { get; init; }
    public string? Region { get; init; }
    public string? Birthplace { get; init; }
    public string? Fuel { get; init; }
    public string? Odd { get; init; }
    public string? Firm { get; init; }

    public double Count { get; init; }
    public double Amount { get; init; }
    public double Share { get; init; }
    public bool Lapsed { get; init; }
    public string? Grade { get; init; }

    private static Policy[] Draw(int count, int seed, double spread)
    {
        var random = new Random(seed);
        string[] regions = ["north", "south", "east", "west"];
        return [.. Enumerable.Range(0, count).Select(One)];

        Policy One(int row)
        {
            double x = spread * random.Normal();
            string region = regions[random.Next(4)];
            double mean = Math.Exp(0.6 + 0.2 * x);
            double latent = 0.5 * x + random.Normal();
            return new()
            {
                Age = Math.Round(49 + spread * 62 * (random.NextDouble() - 0.5), 1),
                X = x,
                Exposure = 0.1 + random.NextDouble(),
                Gappy = random.Next(5) == 0 ? null : random.Normal(),
                Year = 2018 + random.Next(5),
                Dose = new[] { 0.1, 0.3, 1.0 / 3, 20 }[random.Next(4)],
                Urban = random.Next(2) == 0,
                Start = new DateTime(2024, 1, 1).AddDays(random.Next(365)),
                Region = region,
                Birthplace = regions[random.Next(4)],

                // The west has no gas, so that an interaction has an empty cell.
                Fuel = new[] { "petrol", "diesel", "gas" }[random.Next(region == "west" ? 2 : 3)],
                Odd = OddLevels[random.Next(OddLevels.Length)],
                Firm = $"firm {row % 300}",
                Count = random.Next(4) == 0 ? 0 : Math.Floor(-mean * Math.Log(random.NextDouble())),
                Amount = 0.5 - 0.5 * mean * Math.Log(random.NextDouble() * random.NextDouble()),
                Share = 1 / (1 + Math.Exp(-latent)),
                Lapsed = latent > 0.7,
                Grade =
                    latent < -0.6 ? "a"
                    : latent < 0.1 ? "b"
                    : latent < 0.9 ? "c"
                    : "d",
            };
        }
    }
}
