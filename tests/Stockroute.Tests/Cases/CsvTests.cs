using System.Globalization;
using CsCheck;
using Stockroute.Tables.Files;
using Stockroute.Tables.Spellings;
using static Stockroute.Tests.Cases.SmallCase;

namespace Stockroute.Tests.Cases;

public sealed class CsvTests
{
    [Theory]
    [InlineData("a,b\nc,d", "1:a/b 2:c/d")]
    [InlineData("a\r\n\r\nb\rc\n", "1:a 3:b 4:c")]
    [InlineData("\n,\n a , b \n", "3:a/b")]
    [InlineData("\"a\nb\",c\nd,", "1:a\nb/c 2:d/")]
    [InlineData("a, \"b, \"\"c\"\"\" ,d", "1:a/b, \"c\"/d")]
    [InlineData("5\" pipe,1\nnext,2", "1:5\" pipe/1 2:next/2")]
    public void Rows_are_split_and_numbered_as_in_a_spreadsheet(string text, string expected) =>
        Assert.Equal(expected, string.Join(' ', Split(text)));

    [Fact]
    public void Quoted_cells_of_any_length_come_back_unchanged()
    {
        var cell = Gen.String[Gen.Char["ab,\"\r\n 市"], 0, 255].Select(text => $"<{text}>");
        Seeded.Check(cell.Array[1, 40].Array[1, 12], 30, rows =>
        {
            var lines = rows.Select(row => string.Join(',', row.Select(text => $"\"{text.Replace("\"", "\"\"")}\"")));

            Assert.Equal(rows.Select((row, i) => $"{i + 1}:{string.Join('/', row)}"), Split(string.Join("\r\n", lines)));
        });
    }

    [Fact]
    public void An_endless_row_is_refused() =>
        Assert.Contains("longer than", Assert.Single(Faults(("demand", "quantity|" + new string('1', 1_100_000)))).Message);

    [Fact]
    public void Numbers_parse_to_the_same_bits_as_with_the_general_parser() =>
        Seeded.Check(Gen.String[Gen.Char["0123456789.0123456789"], 1, 18], 5000, text =>
        {
            var valid = double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var expected);

            Assert.Equal(valid, NumberText.TryParse(text, out var actual));
            Assert.True(!valid || expected == actual);
        });

    [Fact]
    public void A_byte_order_mark_is_skipped_and_names_stay_as_typed() =>
        Assert.Equal(
            ["007", "螺栓", "#1"],
            Read(("products", "\uFEFFproduct|007|螺栓|#1")).Products.Select(product => product.Name)
        );

    [Fact]
    public void The_culture_changes_nothing()
    {
        var original = CultureInfo.CurrentCulture;
        CultureInfo.CurrentCulture = new CultureInfo("")
        {
            NumberFormat = { NumberDecimalSeparator = ",", NumberGroupSeparator = "." },
        };
        try
        {
            Assert.Equal(-1.5, Read(("stock", "holding_cost|-1.500")).Periods[0].HoldingCost[North, Nut]);
            Assert.Contains("0.5", Assert.Single(Faults(("scenarios", "scenario,probability|a,0.5"))).Message);
        }
        finally
        {
            CultureInfo.CurrentCulture = original;
        }
    }

    private static List<string> Split(string text)
    {
        using var source = new CsvRows(new StringReader(text), ',', 1);
        var rows = new List<string>();
        while (source.Next())
        {
            Assert.Null(source.Problem);
            var cells = Enumerable.Range(0, source.CellCount).Select(cell => source.Cell(cell).ToString());
            rows.Add($"{source.Row}:{string.Join('/', cells)}");
        }

        return rows;
    }
}
