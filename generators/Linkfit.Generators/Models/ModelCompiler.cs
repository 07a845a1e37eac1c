using Linkfit.Compiling;
using Linkfit.Generators.Diagnostics;
using Linkfit.Storage;

namespace Linkfit.Generators.Models;

/// <summary>What came of a model's class.</summary>
/// <param name="Class">The class.</param>
/// <param name="Source">Its generated half.</param>
/// <param name="Problem">Why there is none.</param>
/// <param name="Need">What that half still needs, if anything.</param>
internal sealed record CompiledModel(ModelClass Class, string? Source, ModelProblem? Problem, FamilyNeed? Need)
{
    public static CompiledModel Failed(ModelClass declared, ModelProblem problem) =>
        new(declared, Source: null, problem, Need: null);
}

/// <summary>Turns the text of a saved model into the generated half of its class.</summary>
internal static class ModelCompiler
{
    public static CompiledModel Compile(ModelClass declared, string? text)
    {
        if (text is null)
        {
            return CompiledModel.Failed(
                declared,
                new(
                    Rules.ModelNotFound,
                    $"{declared.Path} is listed in the project, but cannot be read. Save the model there."
                )
            );
        }

        try
        {
            return ModelFile.Read(() => text, declared.Path, saved => Compile(declared, FactsReader.Read(saved)));
        }
        catch (LinkfitException refusal)
        {
            // A diagnostic is one line, and the later lines only point into a formula.
            return CompiledModel.Failed(declared, new(Rules.ModelUnreadable, refusal.Message.Split('\n')[0]));
        }
        catch (Exception failure) when (failure is not OperationCanceledException)
        {
            string message =
                $"{declared.Path} could not be compiled ({failure.GetType().Name}: {failure.Message}). Please report it.";
            return CompiledModel.Failed(declared, new(Rules.ModelUnreadable, message));
        }
    }

    private static CompiledModel Compile(ModelClass declared, ModelFacts model)
    {
        ScoringPlan plan = Planner.Plan(model);
        bool lacksFamily = model.Response is { Mean: null, IsBuiltIn: false } && !declared.HasFamily;
        var target = new CSharpTarget(declared.Name, NewError, NewLibraryMean(model, declared.HasFamily || lacksFamily))
        {
            OwnMembers = declared.Members.Split(' '),
        };

        SourceWriter writer = declared.OpenPart(
            $"/// <remarks>Scores {CSharpText.Comment(plan.Description)}.</remarks>"
        );
        new ScoringClass(plan, target, writer).WriteMembers();
        return new(declared, writer.CloseAll(), Problem: null, lacksFamily ? new(declared, model.Response!) : null);
    }

    private static string NewError(string message) =>
        $"new global::Linkfit.LinkfitException(global::Linkfit.ErrorKind.Data, {message})";

    private static string? NewLibraryMean(ModelFacts model, bool hasFamily)
    {
        if (model.Response is not { } response)
            return null;

        const string Maker = "global::Linkfit.CompilerServices.LibraryMean";
        string arguments = $"{(hasFamily ? ModelClass.FamilyMember : "null")}, {CSharpText.Literal(response.Json)}";
        return model.Kind == ModelKind.Glm
            ? $"{Maker}.OfFamily({arguments}, {CSharpText.Number(model.Dispersion)})"
            : $"{Maker}.OfDensity({arguments})";
    }
}
