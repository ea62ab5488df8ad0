using Stockroute.Cases;
using Stockroute.Cases.Reading;
using Stockroute.Model;
using Stockroute.Tables;
using Stockroute.Tables.Columns;
using Stockroute.Tables.Files;
using Stockroute.Tables.Spellings;

namespace Stockroute.Running;

/// <summary>Starts a case from a state file.</summary>
internal static class OpeningState
{
    /// <summary>A state whose stock has a date gives the start too, unless the options do.</summary>
    /// <exception cref="InvalidCaseException">The case or the state has faults.</exception>
    public static CaseSource Open(Func<CaseOptions, CaseSource> read, CaseOptions options, TableFile? state)
    {
        if (state is null)
        {
            return read(options);
        }

        CaseSource source = read(options with { Basis = Preview(state, options.Basis) });
        Findings findings = source.Tables.Sites.Findings;
        TableFile file = state with { Conventions = source.File.Conventions };
        var own = new Findings();
        NetworkState opening = StateTable.Read(file, new CaseModel(source.File.Case), period: 0, own, isOpening: true);
        WarnOfRepeats(source.File.Case, opening, file.Path, own);
        own.Warnings.ToList().ForEach(findings.Warn);
        return source with { File = source.File.From(opening.Holdings, own.Notices) };
    }

    private static void WarnOfRepeats(Case @case, NetworkState opening, string file, Findings findings)
    {
        bool IsListed(Holding holding) =>
            holding is { Kind: HoldingKind.UnderWay, Quantity: > 0 }
            && holding.Due < @case.Periods.Count
            && @case.Periods[holding.Due].Arrivals[holding.Site, holding.Product] == holding.Quantity;
        if (opening.Holdings.Where(IsListed).ToList() is [Holding first, ..] all)
        {
            string goods = $"{@case.Products[first.Product].Name} at {@case.Sites[first.Site].Name}";
            string others = all.Count > 1 ? $" (and {all.Count - 1} more)" : "";
            findings.Warn(
                file,
                $"a delivery of {goods}{others} is in the case's arrivals too, and counts twice; list it in one place only"
            );
        }
    }

    /// <summary>Reads only what is needed before the case can be. Faults wait for the real reading.</summary>
    private static CaseBasis Preview(TableFile state, CaseBasis basis)
    {
        NameColumn[] columns = [new("kind", new Names()), new("period", new Names()), new("scenario", new Names())];
        var table = new Table("state", new Findings(), columns, new UnknownTitles([], _ => null) { AreExpected = true });
        state.Fill(table);
        int[] RowsOf(string kind) => [.. Enumerable.Range(0, table.Count).Where(row => columns[0].TextAt(row) == kind)];
        DateOnly? DateIn(int row) =>
            DateSpelling.Read(columns[1].TextAt(row), byMonth: true) is { DayFirst: Days days } date && date.MonthFirst == days
                ? days.First
                : null;
        int[] seen = RowsOf(StateTable.Seen);
        DateOnly? start = StateTable.Kinds.Where(kind => kind is not ("under_way" or "expiring")).SelectMany(RowsOf).Min(DateIn);
        string after = seen.Length > 0 ? columns[2].TextAt(seen.OrderBy(DateIn).Last()) : "";
        return basis with { Start = basis.Start ?? start, After = after == "" ? null : after };
    }
}
