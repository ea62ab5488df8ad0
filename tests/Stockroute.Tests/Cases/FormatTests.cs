using System.Globalization;
using Stockroute.Cases;
using Stockroute.Cases.Draws;
using Stockroute.Cases.Export;
using Stockroute.Cases.Format;
using Stockroute.Cases.Reading;
using Stockroute.Reports.Files;
using Stockroute.Reports.Workbooks;
using Stockroute.Sddp.Jobs;
using Stockroute.Simulation;

namespace Stockroute.Tests.Cases;

/// <summary>These go through the declarations, so they cover a new column as soon as it is declared.</summary>
public sealed class FormatTests
{
    private static readonly StoredNumber[] Stored =
    [
        .. CaseFormat.Tables.SelectMany(table => table.Columns).OfType<StoredNumber>(),
    ];

    public static TheoryData<string> StoredNames => [.. Stored.Select(NameOf)];

    [Theory]
    [MemberData(nameof(StoredNames))]
    public void A_declared_column_is_read_hashed_sent_and_exported(string name)
    {
        var column = Array.Find(Stored, known => NameOf(known) == name)!;
        var value = column.Range.Contains(0.25) ? 0.25 : 2;
        using var folder = FolderWith(column, value);
        using var other = FolderWith(column, 2 * value);
        using var scratch = CaseFolder.Of();
        var source = CaseReader.Open(folder.Path);

        CaseWriter.Write(scratch.Path, CaseExport.Of(source));

        Assert.Equal(value, ValueOf(source.File.Case, column));
        Assert.Equal(value, ValueOf(Sent(source.File.Case), column));
        Assert.Equal(value, ValueOf(scratch.Read(), column));
        Assert.NotEqual(source.File.Fingerprint, CaseReader.Read(other.Path).Fingerprint);
    }

    [Fact]
    public void Every_column_and_setting_has_a_note_a_place_in_the_template_and_a_place_in_the_manual()
    {
        var manual =
            File.ReadAllText(CaseFolder.Repository("docs/case-format.md"))
            + File.ReadAllText(CaseFolder.Repository("docs/files.md"));
        foreach (var table in CaseFormat.Tables)
        {
            var sheet = Template.Sheets.Single(sheet => sheet.Name == table.Name);
            Assert.Equal(table.Columns.Select(column => column.Name).Order(), sheet.Columns.Order());
            Assert.All(sheet.Columns, column => Assert.NotEmpty(ColumnGuide.OfColumn(table.Name, column).Note!));
            Assert.All(sheet.Columns, column => Assert.Contains($"`{column}`", manual, StringComparison.Ordinal));
        }

        Assert.All(SettingFormat.Names, setting => Assert.Contains($"`{setting}`", manual, StringComparison.Ordinal));
    }

    [Fact]
    public void A_column_of_a_later_release_changes_the_fingerprint_only_of_cases_that_use_it()
    {
        IStored[] earlier = [.. FirstFormat.OfScenario.Where(stored => stored != CaseFormat.MinFill)];
        byte[] Hash(string demand, IEnumerable<StoredNumber> declared)
        {
            var read = SmallCase.Read(("demand", demand));
            using var fingerprint = new Fingerprint(read);
            fingerprint.AddColumns(read.Periods[0].Only(), earlier, declared);
            return fingerprint.Hash;
        }

        var before = Hash("quantity|10", earlier.OfType<StoredNumber>());

        Assert.Equal(before, Hash("quantity|10", CaseFormat.ByScenario.Numbers));
        Assert.Equal(before, Hash("quantity,min_fill|10,0", CaseFormat.ByScenario.Numbers));
        Assert.NotEqual(before, Hash("quantity,min_fill|10,0.5", CaseFormat.ByScenario.Numbers));
    }

    private static string NameOf(StoredNumber column) => $"{column.Table.Name}.{column.Name}";

    /// <summary>One row gives the value, for the first site, or the lane from it.</summary>
    private static CaseFolder FolderWith(StoredNumber column, double value)
    {
        OrderedDictionary<string, string> cells = column.Table.Name switch
        {
            "lanes" => new() { ["from"] = "Factory", ["to"] = "North" },
            "sites" => new() { ["site"] = "Factory", ["role"] = "plant" },
            "arrivals" => new()
            {
                ["site"] = "Factory",
                ["product"] = "Bolt",
                ["period"] = "1",
            },
            _ => new() { ["site"] = "Factory" },
        };
        if (column == CaseFormat.MarketSize)
        {
            cells["price_slope"] = "1";
        }

        if (column == CaseFormat.Rules.OfLanes.SetupCost)
        {
            cells["product"] = "Bolt";
        }

        cells[column.Name] = value.ToString(CultureInfo.InvariantCulture);
        var more = column.Table == CaseFormat.Sites ? "|North,market," : "";
        return SmallCase.Folder((column.Table.Name, $"{string.Join(',', cells.Keys)}|{string.Join(',', cells.Values)}{more}"));
    }

    private static double ValueOf(Case @case, StoredNumber column) =>
        column switch
        {
            SeasonNumber season => @case[season][0, 0],
            PeriodNumber period => @case.Periods[0][period][0, 0],
            _ => @case.Periods[0].Only()[(ScenarioNumber)column][0, 0],
        };

    private static Case Sent(Case @case)
    {
        using var reader = ReaderOf(writer => CaseCodec.Write(writer, @case));
        return CaseCodec.ReadCase(reader);
    }

    private static JobReader ReaderOf(Action<JobWriter> write)
    {
        var bytes = JobWriter.BytesOf(write, out var attachments);
        return new JobReader(bytes, [.. attachments.Select(Received)]);
    }

    private static ReceivedAttachment Received(Attachment attachment)
    {
        var received = new ReceivedAttachment();
        received.Fill(ReaderOf(attachment.Write));
        return received;
    }
}
