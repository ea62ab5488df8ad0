using ClosedXML.Excel;
using Stockroute.Cases.Export;
using Stockroute.Cases.Reading;
using Stockroute.Checking;
using Stockroute.Reports.Files;
using Stockroute.Reports.Workbooks;
using Stockroute.Tests.Solving.Support;

namespace Stockroute.Tests.Cases;

public sealed class ConversionTests : IDisposable
{
    private readonly CaseFolder scratch = CaseFolder.Of();

    public static TheoryData<int> Seeds => [.. Enumerable.Range(3, 16)];

    public void Dispose() => scratch.Dispose();

    [Theory]
    [MemberData(nameof(Seeds))]
    public void A_case_is_the_same_as_a_workbook_and_as_a_folder_again(int seed)
    {
        using var folder = RandomCases.Folder(seed);
        var original = CaseReader.Open(folder.Path);

        var workbook = Convert(CaseExport.Of(original), "case.xlsx");
        var back = Convert(CaseExport.Of(workbook), "back");

        Assert.Equal(original.File.Fingerprint, workbook.File.Fingerprint);
        Assert.Equal(original.File.Fingerprint, back.File.Fingerprint);
    }

    [Theory]
    [MemberData(nameof(Seeds))]
    public void Its_draws_as_scenarios_have_the_same_optimum(int seed)
    {
        using var folder = RandomCases.Folder(seed, new RandomCaseOptions { Periods = 3, AlwaysSolvable = true });
        var original = CaseReader.Open(folder.Path);

        var sampled = Convert(SampledExport.Of(original), "sampled").File;

        Assert.False(sampled.HasDistributions);
        if (original.File.HasDistributions)
        {
            Close.Equal(
                original.File.Case.Solve(Solves.Exact).ProfitBound!.Value,
                sampled.Case.Solve(Solves.Exact).ProfitBound,
                1e-7,
                1e-7
            );
        }
    }

    [Theory]
    [InlineData("case.xlsx")]
    [InlineData("case")]
    public void Odd_names_and_dates_survive(string name)
    {
        using var folder = SmallCase.Folder(
            ("settings", "setting,value|periods,3|start,2027-01-31|period_length,month|seed,123456789012345678"),
            ("products", "product|=1+1|@x|007|1.50|\"a,\"\"b\"\"\"|螺栓|TRUE"),
            ("demand", "period,quantity|1,0.1|2..3,poisson(4)")
        );
        var original = CaseReader.Open(folder.Path);

        var copy = Convert(CaseExport.Of(original), name).File;

        Assert.Equal(original.File.Fingerprint, copy.Fingerprint);
        Assert.Equal(original.File.Case.Settings, copy.Case.Settings);
    }

    [Fact]
    public void A_table_too_long_for_a_sheet_is_split_and_read_back_whole()
    {
        var original = CaseReader.Open(CaseFolder.Repository("tests/cases/network-3x3"));
        var path = Path.Combine(scratch.Path, "long.xlsx");
        using (var stream = File.Create(path))
        {
            CaseWorkbook.Write(stream, CaseExport.Of(original), rowsPerSheet: 200);
        }

        using var book = new XLWorkbook(path);
        Assert.Equal(200, book.Worksheet("demand continued 2").LastRowUsed()!.RowNumber());
        Assert.Equal(original.File.Fingerprint, CaseReader.Read(path).Fingerprint);
    }

    [Fact]
    public void A_new_case_works_and_explains_every_column()
    {
        var source = Convert(Template.Sheets, "new.xlsx");

        using var book = new XLWorkbook(Path.Combine(scratch.Path, "new.xlsx"));
        Assert.Empty(source.File.Notices.Concat(CaseCheck.Of(source).Warnings));
        Assert.All(source.Tables.All.SelectMany(table => table.Columns), column => Assert.True(column.IsPresent));
        Assert.All(book.Worksheets.SelectMany(sheet => sheet.Row(1).CellsUsed()), title =>
            Assert.True(title.HasComment, title.GetText())
        );
        Assert.Contains(book.Worksheet("demand").DataValidations, list => list.Value.Contains("sites", StringComparison.Ordinal));
        Assert.True(source.File.Case.Solve(Solves.Tight with { Gap = 0.01 }).ExpectedProfit > 0);
    }

    [Fact]
    public void A_case_never_replaces_anything()
    {
        Convert(Template.Sheets, "case");

        Assert.Throws<ResultFolderException>(() => Convert(Template.Sheets, "case"));
        Assert.Throws<ResultFolderException>(() => Convert(Template.Sheets, "case/demand.csv"));
        Assert.Equal(["case"], Directory.GetFileSystemEntries(scratch.Path).Select(Path.GetFileName));
    }

    [Fact]
    public void The_plan_is_a_workbook_with_its_summary_first_its_dates_shown_and_its_names_as_text()
    {
        var @case = Shop.With(
            2,
            ("settings", "setting,value|periods,2|start,2027-03-01|period_length,week"),
            ("products", "product|=1+1"),
            ("demand", "quantity,price|10,9")
        );
        using var stream = new MemoryStream();

        PlanWorkbook.Write(stream, @case.Solve(Solves.Tight with { WithOutlook = true }), @case);

        using var book = new XLWorkbook(stream);
        var product = book.Worksheet("decisions").Cell("G2");
        Assert.Equal(140, book.Worksheet(1).Cell("B2").GetDouble(), 1e-6);
        Assert.Equal("=1+1", product.GetText());
        Assert.False(product.HasFormula);
        Assert.Equal(new DateTime(2027, 3, 8), book.Worksheet("outlook").Cell("C3").GetDateTime());
        Assert.All(book.Worksheets, sheet => Assert.Equal(1, sheet.SheetView.SplitRow));
    }

    private CaseSource Convert(IReadOnlyList<CaseSheet> sheets, string name)
    {
        CaseWriter.Write(Path.Combine(scratch.Path, name), sheets);
        return CaseReader.Open(Path.Combine(scratch.Path, name));
    }
}
