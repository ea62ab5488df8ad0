using System.Globalization;
using Stockroute.Cli.Tests.Support;

namespace Stockroute.Cli.Tests.EndToEnd;

/// <summary>Inputs that invite a wrong answer with no warning. tests/faults/expected.csv says what is right, and why.</summary>
public sealed class FaultTests
{
    private static readonly string Folder = CaseFolders.Repository("tests/faults");

    public static TheoryData<string, string, string, string> Rows(string checks) =>
        [
            .. File.ReadLines(Path.Combine(Folder, "expected.csv"))
                .Select(line => line.Split(','))
                .Where(cells => checks.Split(' ').Contains(cells[1]))
                .Select(cells => (cells[0], cells[2], cells[3], cells[4])),
        ];

    [Theory]
    [MemberData(nameof(Rows), "profit covers")]
    public async Task The_profit_is_right(string input, string value, string tolerance, string flags)
    {
        var result = await Solve(input, flags);
        var isModel = input.EndsWith(".json", StringComparison.Ordinal);

        Assert.Equal(
            Number(value),
            result.Number(isModel ? "expected_objective" : "expected_profit"),
            Number(tolerance) * Number(value)
        );
    }

    [Theory]
    [MemberData(nameof(Rows), "profit-or-refuse")]
    public async Task The_profit_is_right_or_the_cell_is_named(string input, string value, string tolerance, string flags)
    {
        var result = await Solve(input, flags);

        if (result.ExitCode == 0)
        {
            Assert.Equal(Number(value), result.Number("expected_profit"), Number(tolerance) * Number(value));
        }
        else
        {
            Assert.Equal(2, result.ExitCode);
            Assert.Contains("cell D2 holds a formula without a saved value", result.Error);
        }
    }

    [Theory]
    [MemberData(nameof(Rows), "warns obeys-or-warns")]
    public async Task A_warning_names_the_doubt_or_the_column_is_obeyed(string input, string word, string tolerance, string flags)
    {
        using var scratch = new TemporaryFolder();
        var result = await Solve(input, $"{tolerance}{flags} --out {scratch.Root}");
        var warnings = result.Json.GetProperty("warnings").EnumerateArray().Select(warning => warning.GetString()!).ToList();

        if (word == "sd")
        {
            // With nothing kept or sent ahead, uncertain demand earns what its mean does.
            Assert.Equal("samples", result.Json.GetProperty("gap_covers").GetString());
            Assert.Equal(580, result.Number("expected_profit"), tolerance: 1);
            return;
        }

        if (word == "safety_stock")
        {
            Assert.Contains(",,1,stock,North,,Green,15,", File.ReadLines(scratch["decisions.csv"]));
            return;
        }

        Assert.Contains(warnings, warning => warning.Contains(word, StringComparison.Ordinal));
        Assert.Contains($"Warning: {warnings[0]}", result.Error);
        Assert.Contains("Check before you act", File.ReadAllText(scratch["report.html"]));
    }

    [Theory]
    [InlineData("name-like-an-escape", "A_x0041_B")]
    [InlineData("name-with-control-character", "\v")]
    public async Task A_name_survives_a_workbook(string input, string name)
    {
        using var scratch = new TemporaryFolder();

        await RunningCommand.Run("convert", Path.Combine(Folder, input), scratch["case.xlsx"]);
        await RunningCommand.Run("convert", scratch["case.xlsx"], scratch["back"]);

        Assert.Contains(Directory.GetFiles(scratch["back"]), file =>
            File.ReadAllText(file).Contains(name, StringComparison.Ordinal)
        );
    }

    [Fact]
    public async Task A_second_run_may_not_share_a_results_folder()
    {
        using var scratch = new TemporaryFolder();
        using var first = new RunningCommand(
            "solve",
            CaseFolders.Endless(scratch["case"]),
            "--gap",
            "0",
            "--out",
            scratch["plan"]
        );
        await first.Until(() => File.Exists(Path.Combine(scratch["plan"], "policy.stockroute")));

        var second = await RunningCommand.Run("solve", CaseFolders.Shop(scratch["shop"]), "--out", scratch["plan"]);

        Assert.Equal(2, second.ExitCode);
        Assert.Contains("another run is writing to it", second.Error);
    }

    private static double Number(string text) => double.Parse(text, CultureInfo.InvariantCulture);

    private static Task<CommandResult> Solve(string input, string flags) =>
        RunningCommand.Run([
            "solve",
            Path.Combine(Folder, input),
            "--json",
            .. flags.Split(' ', StringSplitOptions.RemoveEmptyEntries),
        ]);
}
