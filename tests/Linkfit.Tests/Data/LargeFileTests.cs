using System.Text;

namespace Linkfit.Tests;

/// <summary>Files large enough to be read in parts, by several threads.</summary>
public sealed class LargeFileTests : IDisposable
{
    private const int Rows = 200_000;

    private readonly TemporaryFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData("\n", "plain")]
    [InlineData("\r\n", "plain")]
    [InlineData("\r", "plain")]
    [InlineData("\n", "\"a cell\nof\nmany\nshort\nlines\n\"")]
    [InlineData("\n\n", "plain")]
    public void Parts_give_the_cells_that_were_written(string lineEnd, string note)
    {
        string path = Write(lineEnd, i =>
            $"{i * 0.5},L{i % 700},{note},{(i == 150_000 ? "1e3" : "007")},{(i == Rows - 2 ? "late" : "1")}"
        );

        Table table = Table.Read(path, new() { Threads = 3 });

        Assert.Equal(Draws.Many(Rows, i => i * 0.5), table["x"].Values());
        Assert.Equal(
            Enumerable.Range(0, Rows).Select(i => $"L{i % 700}"),
            Enumerable.Range(0, Rows).Select(table["g"].GetText)
        );
        Assert.Equal(
            ["007", "1e3"],
            [table["code"].Spellings!.Text.GetText(149_999)!, table["code"].Spellings!.Text.GetText(150_000)!]
        );
        Assert.Equal("late", table["z"].GetText(Rows - 2));
        Assert.Equal(Table.Read(path, new() { Threads = 1 }).PlaceOf(Rows - 1), table.PlaceOf(Rows - 1));
    }

    [Fact]
    public void A_fault_in_a_later_part_is_reported_at_its_line()
    {
        string path = Write("\n", i => $"{i},a,some long text{(i == 180_000 ? "" : ",007,1")}");

        Refused(() => Table.Read(path, new() { Threads = 2 }), "line 180002", "3 cells");
    }

    [Fact]
    public void A_column_that_is_not_kept_still_shows_a_total_or_a_stray_quote()
    {
        var onlyX = new ReadOptions { Columns = ["x"], Threads = 2 };
        string totals = Write("\n", i => $"{i},{(i == Rows - 1 ? "Total" : "a")},some long text,007,1");

        Table table = Table.Read(totals, onlyX);

        Assert.Equal("x", Assert.Single(table.Columns).Name);
        Assert.Contains($"line {Rows + 1}", Assert.Single(table.Notes));
        Refused(() => table["g"], "not among those");
        Refused(
            () =>
                Table.Read(
                    Write("\n", i => $"{i},a,{(i is 150_000 or 150_002 ? "5\" pipe" : "long text")},007,1"),
                    onlyX
                ),
            "quote"
        );
    }

    private string Write(string lineEnd, Func<int, FormattableString> row)
    {
        var text = new StringBuilder("x,g,note,code,z" + lineEnd);
        for (int i = 0; i < Rows; i++)
            text.Append(FormattableString.Invariant(row(i))).Append(lineEnd);
        return folder.Write("large.csv", text.ToString());
    }
}
