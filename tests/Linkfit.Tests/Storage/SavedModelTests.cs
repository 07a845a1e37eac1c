namespace Linkfit.Tests;

public sealed class SavedModelTests : IDisposable
{
    private readonly TemporaryFolder folder = new();

    private string Path => folder.File("model.json");

    public void Dispose() => folder.Dispose();

    [Fact]
    public void A_loaded_model_summarises_and_predicts_bit_for_bit() =>
        Assert.All(
            new[]
            {
                Glm.Fit<NegativeBinomial>(
                    Sim,
                    "spread ~ ns(z, 3) * h + poly(x, 2) + scale(k) + factor(f) + offset(log(exposure))"
                ),
                Glm.Fit(
                        Families.Get("tweedie", "sqrt", 1.5),
                        Sim,
                        "loss ~ I(x > 0) + I(g == \"b\") + relevel(h, \"yes\")"
                    )
                    .WithClusters("set"),
                Glm.Fit<Poisson>(Sim, "count * (g != \"c\") ~ x + I(2 * x) + g"),
                Glm.Fit<Gamma>(
                    new Table(Sim.Columns.Where(c => c.Name is "amount" or "x" or "g")),
                    "amount ~ .",
                    new() { Lasso = 1 }
                ),
            },
            fit =>
            {
                fit.Save(Path);
                GlmFit loaded = SavedModels.Load<GlmFit>(Path);
                (Prediction before, Prediction after) = (fit.Predict(Sim), loaded.Predict(Sim));
                Assert.Equal(
                    [.. before.Mean, .. before.StdError, .. before.Lower, .. before.Upper],
                    [.. after.Mean, .. after.StdError, .. after.Lower, .. after.Upper]
                );
                Assert.Equal(fit.Summary(), loaded.Summary());
                Refused(loaded.Diagnostics, "saved model");
            }
        );

    [Fact]
    public void Categorical_models_are_saved_too() =>
        Assert.All(
            new[]
            {
                Multinomial.Fit(Sim, "grade ~ x + g"),
                Multinomial.Fit(Sim, "grade ~ x", new() { Ridge = 1 }),
                Multinomial.FitLeastSquares(Sim, "grade ~ x"),
                Ordinal.Fit(Sim, "f ~ x + g", link: Link.CLogLog),
                Ordinal.FitSeparateSlopes(Sim, "f ~ x"),
            },
            fit =>
            {
                fit.Save(Path);
                CategoricalFit loaded = SavedModels.Load<CategoricalFit>(Path);
                Assert.Equal(fit.Predict(Sim).Probabilities, loaded.Predict(Sim).Probabilities);
                Assert.Equal(fit.Summary(), loaded.Summary());
            }
        );

    [Fact]
    public void The_files_of_version_1_still_open()
    {
        Prediction p = SavedModels
            .Load<GlmFit>(Reference.File("version-1/glm.json"))
            .Predict(Table.Parse("x,h,g,exposure\n-1,yes,d,1\n2,no,a,3"));
        Close(R("rates").Numbers("mean"), [.. p.Mean, .. p.StdError]);
        Close(
            R("splinePrediction").Numbers(),
            SavedModels
                .Load<GlmFit>(Reference.File("version-1/splines.json"))
                .Predict(Table.Parse("z,x,k\n0,3,1\n2.2,0,5\n6,-1,40"))
                .Mean
        );
        Close(
            R("ordinalFirst").Numbers(),
            SavedModels.Load<CategoricalFit>(Reference.File("version-1/ordinal.json")).Predict(Sim).Probabilities[0]
        );
    }

    [Fact]
    public void A_cut_edited_or_newer_file_is_refused_but_a_reformatted_one_is_not()
    {
        Glm.Fit<Poisson>(Sim, "count ~ x + g").Save(Path);
        string text = System.IO.File.ReadAllText(Path);
        ModelFit Load(string changed) => SavedModels.Load(folder.Write("changed.json", changed));
        Assert.All(Enumerable.Range(0, text.Length / 50), k => Refused(() => Load(text[..(50 * k)]), "cut off"));
        Refused(() => Load(text.Replace("\"observations\": 160", "\"observations\": 161")), "edited");
        Refused(() => Load(text.Replace("\"version\": 1", "\"version\": 4")), "version 4", "newer");
        Refused(() => Load("[1]"), "not a Linkfit model");
        Assert.Equal(160, Load(text.Replace("\n", "\r\n").Replace("  ", "\t")).Observations);
    }

    [Fact]
    public void A_family_of_ones_own_must_be_supplied_and_must_match()
    {
        GlmFit fit = Glm.Fit(new MixedVariance(0.4), Sim, "spread ~ x");
        fit.Save(Path);
        Assert.Equal(fit.Predict(Sim).Upper, SavedModels.Load<GlmFit>(Path, new MixedVariance(0.4)).Predict(Sim).Upper);
        Refused(() => SavedModels.Load(Path), "mixed-variance", "not built in");
        Refused(() => SavedModels.Load(Path, new MixedVariance(0.5)), "k = 0.4");
    }

    [Fact]
    public void The_file_does_not_grow_with_the_rows_and_a_failed_save_leaves_nothing()
    {
        GlmFit fit = Glm.Fit<Poisson>(Sim.Rows(Enumerable.Range(0, 16_000).Select(i => i % 160)), "count ~ x");
        fit.Save(Path);
        Assert.InRange(new FileInfo(Path).Length, 1, 2500);
        Directory.CreateDirectory(folder.File("taken"));
        Assert.Equal(ErrorKind.Storage, Assert.Throws<LinkfitException>(() => fit.Save(folder.File("taken"))).Kind);
        Assert.Equal([Path], Directory.GetFiles(folder.Path));
    }
}
