using System.Text;
using System.Text.RegularExpressions;
using Stockroute.Cases;
using Stockroute.Cases.Reading;
using Stockroute.Tests.Solving.Support;

namespace Stockroute.Tests.Cases;

/// <summary>Seeded properties over cases that use every table.</summary>
public sealed partial class RespellingTests
{
    public static TheoryData<int> Seeds => [.. Enumerable.Range(1, 25)];

    [Theory]
    [MemberData(nameof(Seeds))]
    public void A_case_saved_in_another_locale_is_the_same_case(int seed)
    {
        using var folder = RandomCases.Folder(seed);
        var clean = CaseReader.Read(folder.Path).Fingerprint;
        foreach (var path in Directory.GetFiles(folder.Path))
        {
            var lines = File.ReadAllLines(path)
                .Select(line => string.Join(seed % 2 == 0 ? ";" : "\t", Cell().Matches(line).Select(cell => Respell(cell.Value))))
                .ToArray();
            lines[0] = lines[0].Replace('_', ' ').ToUpperInvariant();
            var setting = path.EndsWith("settings.csv", StringComparison.Ordinal)
                ? lines[0].Replace("SETTING", "Decimal mark").Replace("VALUE", "comma")
                : "";
            File.WriteAllText(
                path,
                string.Join("\r\n", ["Übersicht", "", .. lines, setting]),
                seed % 3 == 0 ? Encoding.Unicode : Encoding.Latin1
            );
        }

        Assert.Equal(clean, CaseReader.Read(folder.Path).Fingerprint);
    }

    /// <summary>Each scrap makes a cell that has no right reading, or leaves its meaning as it was.</summary>
    [Theory]
    [MemberData(nameof(Seeds))]
    public void A_damaged_number_range_or_distribution_is_read_as_it_was_or_located(int seed)
    {
        string[] before = [" ", "\u00A0", "x", "--", "..", "(", "~", "1/", "\u200B"];
        string[] after = [" ", "\t", "x", "..", ")", "e", " 5", "/2", "-3", "?", "..0"];
        var random = new Random(seed);
        using var folder = RandomCases.Folder(seed);
        var clean = CaseReader.Read(folder.Path).Fingerprint;
        for (var trial = 0; trial < 12; trial++)
        {
            var path = random.GetItems<string>([.. Directory.GetFiles(folder.Path).Order()], 1)[0];
            var lines = File.ReadAllLines(path);
            var row = random.Next(lines.Length);
            if (Cell().Matches(lines[row]).Where(cell => Numeric().IsMatch(cell.Value)).ToArray() is not { Length: > 0 } cells)
            {
                continue;
            }

            var cell = random.GetItems(cells, 1)[0];
            var text =
                random.Next(2) == 0
                    ? random.GetItems(before, 1)[0] + cell.Value.Trim('"')
                    : cell.Value.Trim('"') + random.GetItems(after, 1)[0];
            File.WriteAllLines(
                path,
                [
                    .. lines[..row],
                    $"{lines[row][..cell.Index]}\"{text}\"{lines[row][(cell.Index + cell.Length)..]}",
                    .. lines[(row + 1)..],
                ]
            );
            try
            {
                Assert.True(clean.SequenceEqual(CaseReader.Read(folder.Path).Fingerprint), $"'{text}' was misread.");
            }
            catch (InvalidCaseException refusal)
            {
                Assert.Contains(refusal.Faults, fault =>
                    fault.File == Path.GetFileName(path) && fault.Row == row + 1 && fault.Column is not null
                );
            }

            File.WriteAllLines(path, lines);
        }
    }

    private static string Respell(string cell) =>
        !Numeric().IsMatch(cell) || cell.Contains("..", StringComparison.Ordinal)
            ? $" {cell} "
            : cell.Replace(",", ";", StringComparison.Ordinal).Replace('.', ',');

    [GeneratedRegex("(?<=^|,)(\"[^\"]*\"|[^,]*)")]
    private static partial Regex Cell();

    [GeneratedRegex(@"^""?(-?[0-9]|[a-z]+\()")]
    private static partial Regex Numeric();
}
