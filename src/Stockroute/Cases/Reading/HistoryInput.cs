using System.Text;
using Stockroute.Forecasting;
using Stockroute.Forecasting.Reading;
using Stockroute.Tables.Files;
using Stockroute.Tables.Spellings;

namespace Stockroute.Cases.Reading;

/// <summary>What a user says of a history that is to be forecast. The rest is from its case, or from the data.</summary>
internal sealed record HistoryRequest(PeriodLength? Length = null, bool? IsMissingUnknown = null)
{
    public Encoding? Encoding { get; init; }

    public Conventions Conventions { get; init; } = new();
}

/// <summary>A history, from a file of its own or from a case, and the periods that are usually wanted after it.</summary>
internal sealed record HistoryInput(CaseHistory History, int UsualPeriods = 12)
{
    /// <summary>In a forecast.</summary>
    public const int MostPeriods = 1_000;

    public IReadOnlyList<string> Notices => History.Findings.Notices;

    /// <exception cref="InvalidCaseException">It has faults.</exception>
    public static HistoryInput Read(string path, HistoryRequest request)
    {
        if (!IsCase(path))
        {
            return Read(new TableFile(path, request.Conventions, request.Encoding), request);
        }

        using var files = new CaseFiles(path, CaseTables.TableNames, request.Encoding);
        var table = new SettingsTable(files.Source(new Dialects(), out var findings), findings);
        findings.ThrowIfFaulty();
        DateOnly? start = (request.Length ?? table.Length) == table.Length ? table.Settings.Calendar?.Start : null;
        var options = new HistoryOptions(
            request.Length ?? table.Length,
            start,
            request.IsMissingUnknown ?? table.Settings.IsMissingUnknown
        );
        var conventions = new Conventions(
            request.Conventions.Mark ?? table.Conventions.Mark,
            request.Conventions.Order ?? table.Conventions.Order
        );
        return new HistoryInput(CaseHistory.Read(files, conventions, options), Math.Min(MostPeriods, table.Settings.Periods));
    }

    /// <exception cref="InvalidCaseException">It has faults.</exception>
    public static HistoryInput Read(TableFile file, HistoryRequest request) =>
        new(CaseHistory.Read(file, new HistoryOptions(request.Length, Start: null, request.IsMissingUnknown ?? false)));

    public Forecast Forecast(int? periods, int threads, CancellationToken cancellation) =>
        Forecaster.Run(History.Sales, periods ?? UsualPeriods, threads, cancellation);

    public List<string> WarningsOn(Forecast forecast)
    {
        IEnumerable<string> own = ForecastWarnings
            .OfFallbacks(forecast.Series)
            .Concat(ForecastWarnings.OfPrices(forecast.Series));
        return [.. History.Findings.Warnings, .. own.Select(warning => $"{History.Rows.Table.File}: {warning}")];
    }

    private static bool IsCase(string path)
    {
        if (!Workbook.IsOne(path) || !File.Exists(path))
        {
            return Directory.Exists(path);
        }

        try
        {
            using Workbook book = Workbook.Open(path);
            return book.Sheets.Any(sheet => Titles.Fold(sheet) == Format.SettingFormat.Table);
        }
        catch (Exception failure) when (UnreadableFileException.ReasonOf(failure) is not null)
        {
            // Reading it as a history says why.
            return false;
        }
    }
}
