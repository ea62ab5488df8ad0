using System.Text.RegularExpressions;
using Stockroute.Cli.Tests.Support;

namespace Stockroute.Cli.Tests.EndToEnd;

public sealed partial class TutorialTests
{
    /// <summary>
    /// It saves each file that the page shows, runs each command, and looks for each line of output that the page quotes.
    /// </summary>
    [Fact]
    public async Task The_tutorial_does_what_it_says()
    {
        using var scratch = new TemporaryFolder();
        Directory.CreateDirectory(scratch["examples/example1-calm"]);
        foreach (var table in Directory.GetFiles(Path.Combine(AppContext.BaseDirectory, "examples", "example1-calm")))
        {
            File.Copy(table, scratch[$"examples/example1-calm/{Path.GetFileName(table)}"]);
        }

        var outputs = new List<string>();
        foreach (Match block in Block().Matches(File.ReadAllText(Path.Combine(AppContext.BaseDirectory, "season.md"))))
        {
            var text = block.Groups["text"].Value;
            switch (block.Groups["kind"].Value)
            {
                case "csv":
                    File.WriteAllText(scratch[block.Groups["file"].Value], text);
                    break;
                case "sh":
                    outputs.Add(await Run(scratch, text));
                    break;
                default:
                    Assert.All(text.Split('\n'), line => Assert.Contains(line, outputs[^1], StringComparison.Ordinal));
                    break;
            }
        }

        Assert.Equal(5, outputs.Count);
        Assert.True(File.Exists(scratch["season/state-4.csv"]));
    }

    private static async Task<string> Run(TemporaryFolder scratch, string line)
    {
        var words = line.Split([' ', '\n', '\\'], StringSplitOptions.RemoveEmptyEntries);
        using var command = new RunningCommand(new DirectoryInfo(scratch.Root), words[1..]);
        var result = await command.Finish();
        Assert.True(result.ExitCode == 0, $"{line}: {result.Error}");
        return result.Output;
    }

    [GeneratedRegex(@"(`(?<file>[^`\n]+)`:\s+)?```(?<kind>csv|sh|text)\n(?<text>.*?)```", RegexOptions.Singleline)]
    private static partial Regex Block();
}
