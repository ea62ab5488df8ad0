using System.IO.Compression;
using System.Text;
using ClosedXML.Excel;
using Stockroute.Cases;
using Stockroute.Cases.Draws;
using Stockroute.Cases.Reading;

namespace Stockroute.Tests.Cases;

/// <summary>Our streaming reader against workbooks that ClosedXML writes.</summary>
public sealed class WorkbookTests : IDisposable
{
    private readonly CaseFolder scratch = CaseFolder.Of();
    private readonly XLWorkbook book = new();

    public WorkbookTests()
    {
        Sheet("Settings", ["Setting", "Value"], ["Periods", 3], ["Start", new DateTime(2027, 3, 1)], ["Period length", "month"]);
        Sheet("sites", ["site", "role"], ["North", "market"], ["South", "market"]);
        Sheet("products", ["product"], ["Nut"]);
    }

    private string File => Path.Combine(scratch.Path, "case.xlsx");

    public void Dispose()
    {
        book.Dispose();
        scratch.Dispose();
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void Formulas_give_their_values_whether_or_not_those_were_saved(bool withValues)
    {
        Sheet("Notes", ["Base", 4]);
        Sheet(
            "demand",
            ["site", "quantity", "price"],
            ["North", "=Notes!B1*2.5", "=IF(B2>99,1,\"\")"],
            ["=\"Sou\"&\"th\"", "=SUM(B2,1)", 1.234]
        );

        var file = Read(withValues);

        var read = file.Case.Periods[0].Only();
        Assert.Equal([10, 11, double.NaN, 1.234], [read.Quantity[0, 0], read.Quantity[1, 0], read.Price[0, 0], read.Price[1, 0]]);
        Assert.StartsWith("case.xlsx, sheet Notes: this is not a table", Assert.Single(file.Notices));
    }

    /// <summary>As openpyxl and XlsxWriter save them.</summary>
    [Theory]
    [InlineData("<x:v></x:v>", "")]
    [InlineData("<x:v/>", "")]
    [InlineData("<x:v>0</x:v>", "fullCalcOnLoad=\"1\" ")]
    public void A_saved_value_that_only_holds_the_place_is_not_believed(string value, string flag)
    {
        Sheet("demand", ["quantity", "price"], ["=B2*2", "=2+3"]);
        Read();
        Rewrite("xl/worksheets/sheet4.xml", "</x:f>", "</x:f>" + value);
        Rewrite("xl/workbook.xml", "<x:calcPr ", "<x:calcPr " + flag);

        Assert.Equal(10, CaseReader.Read(File).Case.Periods[0].Only().Quantity[0, 0]);
    }

    [Theory]
    [InlineData(false, "=1/0", "cell B3 holds #DIV/0!")]
    [InlineData(true, "=NA()", "cell B3 holds #N/A")]
    [InlineData(false, "=B3+1", "cell B3 holds a formula without a saved value")]
    public void An_error_cell_is_a_fault_with_its_address(bool withValues, string formula, string says)
    {
        Sheet("demand", ["quantity", "price"], [5, 1], [5, formula]);

        Assert.StartsWith(
            $"case.xlsx, sheet demand, row 3, column price: {says}",
            Assert.Throws<InvalidCaseException>(() => Read(withValues)).Message
        );
    }

    [Fact]
    public void Formats_and_merged_cells_mean_what_they_show()
    {
        book.Worksheet("products").Cell(3, 1).SetValue(7).Style.NumberFormat.Format = "000";
        var sheet = Sheet(
            "Demand",
            ["Forecast, spring"],
            [],
            ["", "Site", "Product", "Min fill", new DateTime(2027, 3, 1), new DateTime(2027, 4, 1), "", "from the sales team"],
            ["", "North", "Nut", 0.85, 5, 6],
            ["", "", "007", "", 8, ""]
        );
        sheet.Range("A1:F1").Merge();
        sheet.Range("B4:B5").Merge();
        sheet.Range("E5:F5").Merge();
        sheet.Cell("D4").Style.NumberFormat.Format = "0%";
        sheet.Cell("E4").Style.NumberFormat.Format = "#,##0 \"days\";[Red]-0";

        var periods = Read().Case.Periods;

        Assert.Equal(
            [5, 6, 8, 8],
            [
                periods[0].Only().Quantity[0, 0],
                periods[1].Only().Quantity[0, 0],
                periods[0].Only().Quantity[0, 1],
                periods[1].Only().Quantity[0, 1],
            ]
        );
        Assert.Equal(double.NaN, periods[0].Only().Quantity[1, 1]);
        Assert.Equal(0.85, periods[1].Only().MinFill[0, 0]);
    }

    [Fact]
    public void A_misspelt_sheet_is_a_fault()
    {
        Sheet("demand", ["quantity"], [5]);
        Sheet("Stok", ["initial"], [5]);

        Assert.Contains(
            "sheet Stok: no table has this name; did you mean 'stock'?",
            Assert.Throws<InvalidCaseException>(() => Read()).Message
        );
    }

    [Fact]
    public void A_small_file_that_unpacks_to_far_more_is_refused_unopened()
    {
        using (var zip = ZipFile.Open(File, ZipArchiveMode.Create))
        using (var part = zip.CreateEntry("xl/worksheets/sheet1.xml").Open())
        {
            part.Write(new byte[80 << 20]);
        }

        Assert.Contains("it would unpack to 80 MB", Assert.Throws<InvalidCaseException>(() => CaseReader.Read(File)).Message);
    }

    [Fact]
    public void A_damaged_workbook_is_read_rightly_or_refused()
    {
        Sheet("demand", ["quantity"], [5]);
        var fingerprint = Read().Fingerprint;
        var whole = System.IO.File.ReadAllBytes(File);
        var random = new Random(1);
        for (var trial = 0; trial < 80; trial++)
        {
            var bytes = trial % 10 == 0 ? whole[..random.Next(1, whole.Length)] : [.. whole];
            bytes[random.Next(bytes.Length)] ^= (byte)random.Next(1, 256);
            System.IO.File.WriteAllBytes(File, bytes);

            var failure = Record.Exception(() => Assert.Equal(fingerprint, CaseReader.Read(File).Fingerprint));

            Assert.True(failure is null or InvalidCaseException, failure?.ToString());
        }
    }

    private IXLWorksheet Sheet(string name, params XLCellValue[][] rows)
    {
        var sheet = book.AddWorksheet(name);
        foreach (var (row, values) in rows.Index())
        {
            foreach (var (column, value) in values.Index())
            {
                var cell = sheet.Cell(row + 1, column + 1);
                _ = value.IsText && value.GetText().StartsWith('=') ? cell.SetFormulaA1(value.GetText()) : cell.SetValue(value);
            }
        }

        return sheet;
    }

    private void Rewrite(string part, string old, string replacement)
    {
        using var zip = ZipFile.Open(File, ZipArchiveMode.Update);
        using var stream = zip.GetEntry(part)!.Open();
        using var reader = new StreamReader(stream);
        var xml = reader.ReadToEnd();
        Assert.Contains(old, xml);
        stream.SetLength(0);
        stream.Write(Encoding.UTF8.GetBytes(xml.Replace(old, replacement, StringComparison.Ordinal)));
    }

    private CaseFile Read(bool withValues = false)
    {
        book.SaveAs(File, validate: false, evaluateFormulae: withValues);
        return CaseReader.Read(File);
    }
}
