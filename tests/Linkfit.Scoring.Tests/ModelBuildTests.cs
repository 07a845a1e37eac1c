using Microsoft.CodeAnalysis;
using static Linkfit.ScoringTests.BuildOutcome;

namespace Linkfit.ScoringTests;

/// <summary>A user's build: which files it finds and reads, and what makes it fail.</summary>
public class ModelBuildTests
{
    private static readonly ModelFit Simple = Models.Named("poisson log");

    [Fact]
    public void The_expected_values_of_R_come_from_a_file_of_version_1()
    {
        var project = new Project(
            Project.Declaration,
            ("model.json", File.ReadAllText(Reference.File("version-1/glm.json")))
        );
        double[] means =
        [
            (double)project.Call("Mean", -1.0, "yes", "d", 1.0)!,
            (double)project.Call("Mean", 2.0, "no", "a", 3.0)!,
        ];

        Close(Reference.R("rates").Numbers("mean")[..2], means);
    }

    [Theory]
    [InlineData("version-1/codes.json")]
    [InlineData("version-1/functions.json")]
    [InlineData("version-1/ordinal.json")]
    [InlineData("version-1/splines.json")]
    [InlineData("version-2/absorbed.json")]
    [InlineData("version-2/reading.json")]
    [InlineData("version-3/zero-inflated.json")]
    public void A_file_of_any_version_compiles(string file)
    {
        var project = new Project(Project.Declaration, ("model.json", File.ReadAllText(Reference.File(file))));

        Assert.NotNull(project.Model.GetMethod("Mean") ?? project.Model.GetMethod("Probabilities"));
    }

    [Fact]
    public void A_refit_with_other_columns_fails_the_build()
    {
        const string Named =
            Project.Declaration + """class Use { double Rate => Model.Mean(x: 1, region: "north"); }""";
        const string Placed =
            Project.Declaration
            + "class Use { double Rate(Linkfit.ScoringTests.Policy p) => Model.Mean(p.X, p.Region!); }";
        GlmFit refit = Glm.Fit<Poisson>(Models.Data, "count ~ age + region");

        Assert.Empty(Project.Of(Simple, Named).Diagnostics);
        Assert.Empty(Project.Of(Simple, Placed).Diagnostics);
        Reports(Project.Of(refit, Named), "CS1739", "'x'");
        Reports(Project.Of(refit, Placed), "LINKFIT018", "X is given for the model's column age");
    }

    [Fact]
    public void A_file_that_is_absent_damaged_or_newer_is_a_diagnostic()
    {
        string text = Project.TextOf(Simple);
        Project With(string? changed) => new(Project.Declaration, ("/work/model.json", changed));

        Reports(
            new Project(Project.Declaration, ("/work/other-model.json", text)),
            "LINKFIT015",
            "<AdditionalFiles Include=\"model.json\" />"
        );
        Reports(
            new Project(Project.Declaration, ("/a/model.json", text), ("/b/model.json", text)),
            "LINKFIT015",
            "more of its path"
        );
        Reports(With(null), "LINKFIT015", "cannot be read");
        Reports(With(text[..200]), "LINKFIT016", "cut off");
        Reports(With("[1]"), "LINKFIT016", "not a Linkfit model");
        Reports(With(text.Replace("north", "norse", StringComparison.Ordinal)), "LINKFIT016", "checksum");
        Reports(
            With(text.Replace("\"version\": 1", "\"version\": 99", StringComparison.Ordinal)),
            "LINKFIT016",
            "newer Linkfit"
        );
        Reports(
            Project.Of(Simple, Project.Declaration.Replace("partial ", "", StringComparison.Ordinal)),
            "LINKFIT001",
            "Add 'partial'"
        );
    }

    [Fact]
    public void A_class_may_be_nested_and_its_file_in_another_folder()
    {
        const string Source = """
            namespace A.System;
            internal partial record Outer { [Linkfit.GlmModel(@"..\models\lapse.json")] internal partial class Model; }
            """;
        var project = new Project(
            Source,
            (@"C:\app\models\lapse.json", Project.TextOf(Simple)),
            (@"C:\app\lapse.json", "{")
        );

        Predicted.Agrees<LinkfitException>(Simple, record => project.Score(Simple, record));
    }

    [Fact]
    public void An_edit_elsewhere_does_not_compile_the_model_again()
    {
        Project project = Project.Of(Simple);
        SyntaxTree tree = project.Input.SyntaxTrees.Single();
        Compilation edited = project.Input.ReplaceSyntaxTree(
            tree,
            tree.WithChangedText(tree.GetText().Replace(0, 0, "class Other;\n"))
        );

        var steps = project.Driver.RunGenerators(edited).GetRunResult().Results[0].TrackedSteps["Compile"];

        Assert.Equal(IncrementalStepRunReason.Cached, steps.Single().Outputs.Single().Reason);
    }
}
