using Stockroute.Cli.Tests.Support;
using Stockroute.Reports;
using Stockroute.Reports.Files;

namespace Stockroute.Cli.Tests.Reports;

public sealed class ResultFolderTests : IDisposable
{
    private readonly TemporaryFolder scratch = new();

    public void Dispose() => scratch.Dispose();

    [Fact]
    public void Opening_creates_the_folder_and_leaves_nothing_in_it()
    {
        ResultFolder.Open(scratch["a/b"], SolveFiles.Names);
        Assert.Empty(TemporaryFolder.List(scratch["a/b"]));
    }

    [Fact]
    public void A_run_without_results_removes_the_last_runs_files_and_no_others()
    {
        File.WriteAllText(scratch["notes.csv"], "mine");
        var folder = ResultFolder.Open(scratch.Root, SolveFiles.Names);

        folder.Replace([.. SolutionTables.Of(Solutions.Sampled).Select(ResultFile.Csv)]);
        Assert.Equal(
            ["capacities.csv", "convergence.csv", "decisions.csv", "notes.csv", "outlook.csv", "profit.csv"],
            TemporaryFolder.List(scratch.Root)
        );

        folder.Replace([.. SolutionTables.Of(Solutions.Infeasible).Select(ResultFile.Csv)]);
        Assert.Equal(["notes.csv"], TemporaryFolder.List(scratch.Root));
    }

    [Fact]
    public void A_write_that_fails_leaves_the_earlier_files_whole()
    {
        File.WriteAllText(scratch["first.csv"], "old");
        var folder = ResultFolder.Open(scratch.Root, ["first.csv", "second.csv"]);
        ResultFile[] files =
        [
            new("first.csv", stream => stream.WriteByte(1)),
            new("second.csv", _ => throw new IOException("full")),
        ];

        var error = Assert.Throws<ResultFolderException>(() => folder.Replace(files));

        Assert.EndsWith("full", error.Message);
        Assert.Equal(["first.csv"], TemporaryFolder.List(scratch.Root));
        Assert.Equal("old", File.ReadAllText(scratch["first.csv"]));
    }

    [Fact]
    public void A_result_never_takes_the_place_of_an_input()
    {
        Assert.SkipWhen(OperatingSystem.IsWindows(), "Creating a link needs a privilege.");
        Directory.CreateDirectory(scratch["plan"]);
        File.WriteAllText(scratch["plan/paths.csv"], "mine");
        Directory.CreateSymbolicLink(scratch["link"], scratch["plan"]);

        var error = Assert.Throws<ResultFolderException>(() =>
            ResultFolder.Open(scratch["plan"], ["paths.csv"], [scratch["link/paths.csv"]])
        );

        Assert.Contains("would overwrite the input", error.Message);
    }

    [Fact]
    public void A_link_to_a_case_is_refused()
    {
        Assert.SkipWhen(OperatingSystem.IsWindows(), "Creating a link needs a privilege.");
        Directory.CreateDirectory(scratch["case"]);
        File.WriteAllText(scratch["case/Settings.csv"], "");
        Directory.CreateSymbolicLink(scratch["link"], scratch["case"]);

        var error = Assert.Throws<ResultFolderException>(() => ResultFolder.Open(scratch["link"], SolveFiles.Names));

        Assert.Contains("holds a case", error.Message);
    }

    [Theory]
    [InlineData("file")]
    [InlineData("file/below")]
    [InlineData("taken")]
    public void A_place_that_cannot_take_the_files_is_refused_on_opening(string name)
    {
        File.WriteAllText(scratch["file"], "");
        Directory.CreateDirectory(scratch["taken/profit.csv"]);
        Assert.Throws<ResultFolderException>(() => ResultFolder.Open(scratch[name], SolveFiles.Names));
    }
}
