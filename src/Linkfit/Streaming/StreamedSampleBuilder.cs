using Linkfit.CompilerServices;
using Linkfit.Fitting;
using Linkfit.Formulas;
using Linkfit.Matrices;

namespace Linkfit.Streaming;

/// <summary>
/// Makes a sample of a spool's rows. The formula is trained on their witnesses, and then applied to each page, whose
/// computed columns go into a temporary file of their own.
/// </summary>
internal sealed class StreamedSampleBuilder(
    Spool spool,
    FamilyKernel family,
    string text,
    FitOptions options,
    StreamOptions storage
)
{
    /// <summary>So many rows of a page that turn out to have a level without a witness become witnesses.</summary>
    private const int NewWitnessesPerPage = 1000;

    private readonly ResponseReader response = Responses.For(family);

    public (Sample Sample, SpoolPager Pager) Build()
    {
        Table cells = new Witnesses(spool).ToTable().Table;
        Column[] roles = SampleBuilder.RolesIn(cells, options);
        Formula formula = Frame.Parse(text, cells, roles);
        RefuseDoubts(formula, cells);

        var notes = new InputNotes();
        var survey = new PageSurvey(
            spool,
            formula,
            options,
            options.Subset is { } condition ? Choose(condition, cells, notes) : null
        );
        survey.FindWitnesses(
            [.. roles.Select(column => new NameNode(0, column.Name))],
            isProportion: family.Support == Support.Proportion
        );
        while (true)
        {
            (Table table, RowSet rows) = survey.Witnesses.ToTable();
            if (rows.Count == 0)
            {
                IEnumerable<SpooledColumn> used = formula
                    .Response.Names.Concat(formula.PredictorNames)
                    .Select(survey.ColumnOf);
                used = used.Union(roles.Select(column => spool.Find(column.Name)!));
                throw Frame.NoRowsToFit(table, used.Where(column => column.HasMissing).Select(column => column.Name));
            }

            Sample trained = SampleBuilder.OfWitnesses(table, text, options, response, rows, survey.Learnt, survey);
            if (TryEvaluate(trained, survey, notes) is { } built)
                return built;
            if (survey.Witnesses.Count == rows.Count)
            {
                throw Error.Data(
                    $"{spool.Description} has labels that cannot be told apart when it is streamed. Spell each level in one way."
                );
            }
        }
    }

    // Before a cell that is no number makes its column a factor of very many levels.
    private static void RefuseDoubts(Formula formula, Table cells)
    {
        Node[] expressions = [formula.Response, .. formula.Predictors];
        foreach (NameNode name in expressions.SelectMany(node => node.Names.Except(ColumnUse.LabelsIn(node))))
        {
            Column column = formula.ColumnOf(name, cells);
            ColumnChecks.RefuseDoubt(column, cells.PlaceOf);
            if (column.Kind == ColumnKind.Text)
                ColumnChecks.RefuseCaseTwins(column, cells.PlaceOf, NameNode.Quote(column.Name));
        }
    }

    private PageMarks[] Choose(string condition, Table cells, InputNotes notes)
    {
        var formula = Formula.OfExpression(condition);
        RefuseDoubts(formula, cells);
        var survey = new PageSurvey(spool, formula, options, candidates: null) { IsCondition = true };
        survey.FindWitnesses([.. ColumnUse.LabelsIn(formula.Response)]);
        (Table table, RowSet witnesses) = survey.Witnesses.ToTable();
        var training = new Scope(table, witnesses, survey.Learnt, IsTraining: true) { Whole = survey, Notes = notes };
        _ = Subset.Holding(formula, training);

        SpooledColumn[] columns = [.. formula.Response.Names.Select(survey.ColumnOf)];
        PageMarks[] chosen = [.. Enumerable.Range(0, spool.PageCount).Select(ChooseIn)];
        return chosen.Any(page => page.Count > 0) ? chosen : throw Subset.NoRows(table, formula);

        PageMarks ChooseIn(int page)
        {
            options.CancellationToken.ThrowIfCancellationRequested();
            return PageMarks.Of(
                Subset.Holding(
                    formula,
                    new(spool.Read(page, columns), survey.CandidatesOf(page), survey.Learnt, IsTraining: false)
                )
            );
        }
    }

    // Null if some rows had a level without a witness, and have become witnesses.
    private (Sample, SpoolPager)? TryEvaluate(Sample trained, PageSurvey survey, InputNotes notes)
    {
        Recipe recipe = trained.Recipe!;
        Node[] expressions =
        [
            recipe.Formula.Response,
            .. recipe.Formula.Predictors,
            .. SampleBuilder.RolesIn(trained.Table!, options).Select(column => new NameNode(0, column.Name)),
        ];
        SpooledColumn[] columns = [.. expressions.SelectMany(node => node.Names).Select(survey.ColumnOf)];
        IEnumerable<Table> tables = Enumerable.Range(0, spool.PageCount).Select(page => spool.Read(page, columns));
        var pageNotes = new InputNotes();
        var writer = new SampleWriter(spool, storage, options.Resources);
        bool isWhole = true;
        try
        {
            foreach ((int page, Table table) in ReadAhead.Of(tables, options.Resources).Index())
            {
                options.CancellationToken.ThrowIfCancellationRequested();
                HashSet<int> unseen = [];
                Sample part = SampleBuilder.OfPage(
                    recipe,
                    table,
                    options,
                    response,
                    survey.CandidatesOf(page),
                    unseen,
                    pageNotes
                );
                survey.Witnesses.Add(page, unseen.Take(NewWitnessesPerPage));
                isWhole &= unseen.Count == 0;
                if (isWhole)
                    writer.Add(part.ForFamily(family));
                options.Progress?.Report(new("computing columns, page", page + 1, spool.PageCount));
            }

            if (!isWhole)
                return null;

            (Sample sample, SpoolPager pager) = writer.Finish();
            string[] allNotes = [.. trained.Notes.Union(notes.All).Except(trained.NotesOfRows).Union(pageNotes.OfRows)];
            return (SampleBuilder.Checked(sample with { Recipe = recipe, Notes = allNotes }), pager);
        }
        catch
        {
            isWhole = false;
            throw;
        }
        finally
        {
            if (!isWhole)
                writer.Dispose();
        }
    }
}
