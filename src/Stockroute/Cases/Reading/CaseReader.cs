using System.Text;
using Stockroute.Cases.Draws;
using Stockroute.Cases.Format;
using Stockroute.Forecasting;
using Stockroute.Forecasting.Reading;
using Stockroute.Tables;
using Stockroute.Tables.Files;
using Stockroute.Tables.Spellings;

namespace Stockroute.Cases.Reading;

/// <summary>A case together with the rows that it was read from.</summary>
internal sealed record CaseSource(CaseFile File, SettingsTable Settings, CaseTables Tables)
{
    /// <summary>Null unless a cell says forecast.</summary>
    public CaseHistory? History { get; init; }

    /// <summary>Null unless the history was read.</summary>
    public SalesTable? SalesRows { get; init; }

    /// <summary>Null unless one was made in this reading.</summary>
    public Forecast? Forecast { get; init; }
}

/// <summary>Reads a case: first each cell, then each row, then how the rows combine.</summary>
internal sealed class CaseReader
{
    private readonly CaseFiles files;
    private readonly CaseOptions options;
    private readonly Dialects dialects = new();
    private CaseHistory? history;

    private CaseReader(CaseFiles files, CaseOptions options)
    {
        this.files = files;
        this.options = options;
    }

    /// <exception cref="InvalidCaseException">The case has faults.</exception>
    public static CaseFile Read(string path, Encoding? encoding = null) =>
        Open(path, new CaseOptions { Encoding = encoding }).File;

    /// <exception cref="InvalidCaseException">The case has faults.</exception>
    public static CaseSource Open(string path, CaseOptions? options = null)
    {
        using var files = new CaseFiles(path, CaseTables.TableNames, options?.Encoding);
        return new CaseReader(files, options ?? new()).Open();
    }

    /// <exception cref="InvalidCaseException">The case has faults.</exception>
    public static CaseSource Open(IEnumerable<MemoryTable> tables, CaseOptions? options = null)
    {
        using var files = new CaseFiles(tables, CaseTables.TableNames);
        return new CaseReader(files, options ?? new()).Open();
    }

    private CaseSource Open()
    {
        for (var isSettled = false; ; )
        {
            var source = files.Source(dialects, out var findings);
            var settings = new SettingsTable(source, findings);
            var horizon = HorizonOf(settings);
            var tables = new CaseTables(source, findings, horizon.ColumnOf);
            var mustReadAgain = dialects.Settle(settings.Conventions, out var doubts) && !isSettled;
            doubts.ThrowIfAny();
            var conventions = settings.Conventions with { Mark = settings.Conventions.Mark ?? dialects.SharedMark };
            if (tables.HasForecasts && history is null && !mustReadAgain)
            {
                var start = horizon.Own?.Start ?? (settings.Length is null ? null : options.Basis.Start);
                var asked = new HistoryOptions(settings.Length, start, settings.Settings.IsMissingUnknown);
                history = options.History is { } other
                    ? CaseHistory.Read(other, asked)
                    : CaseHistory.Read(files, settings.Conventions, asked);

                // The history gives the calendar that the settings lack, and with it the rows' dates their meaning.
                if (horizon.Own is null)
                {
                    continue;
                }
            }

            isSettled = true;
            if (!mustReadAgain)
            {
                dialects.Report(findings, settings.Conventions);
                return Combine(settings, horizon, tables, findings, conventions);
            }
        }
    }

    private CaseHorizon HorizonOf(SettingsTable settings)
    {
        var start = options.Basis.Start;
        if (settings.Settings.Calendar is PeriodCalendar own)
        {
            return new CaseHorizon(settings.Settings, own, start);
        }

        if (history?.Sales is SalesHistory sales)
        {
            var calendar = sales.Calendar.From(start is DateOnly day ? sales.Calendar.PeriodOf(day) : sales.Periods);
            return new CaseHorizon(settings.Settings, calendar, start ?? calendar.Start);
        }

        var given = start is DateOnly first && settings.Length is PeriodLength length ? new PeriodCalendar(first, length) : null;
        return new CaseHorizon(settings.Settings, given, start);
    }

    private CaseSource Combine(
        SettingsTable settings,
        CaseHorizon horizon,
        CaseTables tables,
        Findings findings,
        Conventions conventions
    )
    {
        if (horizon.Own is null && horizon.Start is not null)
        {
            findings.Fault(settings.File, null, null, "to plan from a date, the case needs the settings start and period_length");
        }
        else if (horizon.Own is null)
        {
            settings.RequireStart();
        }

        horizon.Report(tables, settings.File, findings);
        var (outline, scenarios) = CaseAssembly.Of(settings, horizon.Planned, tables, options.Basis.After, findings);
        var basis = options.Basis with
        {
            Start = horizon.Start is null ? null : outline.Settings.Calendar!.Start,
            Holdings = null,
        };
        CaseForecast? forecast = null;
        if (history is not null)
        {
            findings.Add(history.Findings);
            forecast = basis.Forecasts is null ? new CaseForecast(outline, scenarios, history, findings) : null;
            basis = forecast?.Make(options with { Basis = basis }) ?? basis;
            var cells = new ForecastCells(basis.Forecasts!, outline.Products.Count);
            scenarios = [.. scenarios.Select((own, period) => Array.ConvertAll(own, scenario => cells.Fill(scenario, period)))];
            var isCorrelationGiven = settings.RowNumberOf(SettingFormat.DemandCorrelation.Name) is not null;
            outline = isCorrelationGiven
                ? outline
                : outline with
                {
                    Settings = outline.Settings with { DemandCorrelation = basis.Correlation },
                };
        }

        var salesFile = files.FileOf(SalesTable.Name);
        if (salesFile is not null && history is null && !options.KeepsHistory)
        {
            findings.Notice(salesFile, "this is ignored, since no cell of the demand says forecast");
        }

        var samplesCell = new CellAddress(settings.File, settings.RowNumberOf("samples"), "value");
        var file = new CaseFile(outline, scenarios, findings.Notices, samplesCell)
        {
            Conventions = conventions,
            Basis = basis,
            SalesHash = history?.HashBefore(outline.Settings.Calendar!.Start) ?? 0,
        };
        return new CaseSource(options.Basis.Holdings is { } holdings ? file.From(holdings, []) : file, settings, tables)
        {
            History = history,
            SalesRows = history?.Rows
                ?? (options.KeepsHistory && salesFile is not null ? CaseHistory.RowsOf(files, settings.Conventions) : null),
            Forecast = forecast?.Forecast?.Before(outline.Settings.Calendar!.StartOf(outline.Horizon)),
        };
    }
}
