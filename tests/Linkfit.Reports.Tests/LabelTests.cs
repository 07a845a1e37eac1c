using System.Xml.Linq;

namespace Linkfit.Reports.Tests;

public class LabelTests
{
    [Fact]
    public void A_name_keeps_the_part_in_which_it_differs() =>
        Assert.Equal(
            ["short", "Something…", "Man…urer 7", "Man…rer 12", "Sum…east …", "Sum…west …"],
            ShortNames.Of(
                [
                    "short",
                    "Something long",
                    "Manufacturer 7",
                    "Manufacturer 12",
                    "Summer in the east hills",
                    "Summer in the west hills",
                ],
                maxLength: 9
            )
        );

    [Fact]
    public void Labels_move_only_as_far_as_they_must() =>
        Close(
            [5, 15, 45, 55, 70, 95],
            LabelSpread.Middles([(0, 10), (1, 10), (50, 10), (50, 10), (70, 10), (100, 10)], 0, 100)
        );

    [Theory]
    [InlineData(4, 25, 4, 25)]
    [InlineData(30, 3, 30, 3)]
    [InlineData(50, 50, 34, 29)]
    public void A_mosaic_names_each_level_that_a_side_has_a_line_for(
        int across,
        int down,
        int namedAcross,
        int namedDown
    )
    {
        // The first level of each dimension has nearly all of the count.
        double[] counts = [1e6, .. Enumerable.Repeat(1.0, across * down - 1)];
        var table = ContingencyTable.Of(counts, Levels("Manufacturer", across), Levels("Registration", down));

        string[] texts =
        [
            .. XElement
                .Parse(table.MosaicPlot().Svg)
                .Descendants()
                .Where(e => e.Name.LocalName == "text")
                .Select(e => e.Value)
                .Distinct(),
        ];

        Assert.Equal(namedAcross, texts.Count(text => text.StartsWith("Man…", StringComparison.Ordinal)));
        Assert.Equal(namedDown, texts.Count(text => text.StartsWith("Reg…", StringComparison.Ordinal)));

        static Dimension Levels(string name, int count) =>
            new(name, [.. Enumerable.Range(1, count).Select(k => $"{name} {k}")]);
    }
}
