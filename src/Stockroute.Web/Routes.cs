using System.Globalization;
using System.Text.Json;
using System.Threading.RateLimiting;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Http.Features;
using Microsoft.AspNetCore.Routing;
using Microsoft.AspNetCore.WebUtilities;
using Microsoft.Net.Http.Headers;
using Stockroute.Cases.Format;
using Stockroute.Cases.Reading;
using Stockroute.Reports.Files;
using Stockroute.Reports.Html;
using Stockroute.Reports.Workbooks;
using Stockroute.Tables.Spellings;

namespace Stockroute.Web;

/// <summary>The routes that docs/page.md describes.</summary>
internal sealed class Routes(CaseRepository cases, RunQueue queue, string? firstCase) : IDisposable
{
    public const long MostUpload = 128 << 20;

    /// <summary>Reading a case takes memory, so one is read at a time and only a few wait.</summary>
    private readonly ConcurrencyLimiter reading = new(new ConcurrencyLimiterOptions { PermitLimit = 1, QueueLimit = 8 });

    private readonly CaseData data = new(cases);

    private static string[] Scripts => ["server.js", "case.js", "whatif.js", "roll.js", "page.js"];

    public void AddTo(IEndpointRouteBuilder app)
    {
        AddText(app, "/", "text/html", Asset("index.html"));
        AddText(app, "/page.css", "text/css", Page.Asset("report.css") + Asset("page.css"));
        AddText(app, "/page.js", "text/javascript", Page.Asset("charts.js") + string.Concat(Scripts.Select(Asset)));
        app.MapGet("/api/start", context =>
            Reply(context, new Start([.. Examples.Files.Select(example => example.Key)], Examples.Templates, firstCase))
        );
        app.MapPost("/api/examples/{id}", AddExample);
        app.MapPost("/api/cases", AddUpload);
        app.MapPost("/api/histories", AddHistory);
        app.MapPost("/api/cases/{id}/roll", AddRoll);
        app.MapGet("/api/cases/{id}", context => Reply(context, cases.Find(IdOf(context))));
        app.MapGet("/api/cases/{id}/tables", context => Reply(context, data.Tables(cases.Find(IdOf(context)))));
        app.MapGet("/api/cases/{id}/tables/{table}", SendTable);
        app.MapGet("/api/templates/{id}", SendTemplate);
        app.MapGet("/api/runs", context => Reply(context, queue.All));
        app.MapPost("/api/runs", Submit);
        app.MapGet("/api/runs/{id}", context => Reply(context, queue.Find(IdOf(context))));
        app.MapPost("/api/runs/{id}/stop", context => Reply(context, queue.Stop(IdOf(context))));
        app.MapDelete("/api/runs/{id}", context => Reply(context, queue.Delete(IdOf(context))));
        app.MapGet("/api/runs/{id}/files/{file}", SendFile);
    }

    public void Dispose() => reading.Dispose();

    private static string Asset(string name)
    {
        using var reader = new StreamReader(typeof(Routes).Assembly.GetManifestResourceStream(name)!);
        return reader.ReadToEnd();
    }

    private static void AddText(IEndpointRouteBuilder app, string route, string type, string text)
    {
        app.MapGet(route, context =>
        {
            context.Response.ContentType = $"{type}; charset=utf-8";
            return context.Response.WriteAsync(text);
        });
    }

    private static string IdOf(HttpContext context) => (string)context.GetRouteValue("id")!;

    private static string? Query(HttpContext context, string name) =>
        context.Request.Query[name].ToString() is { Length: > 0 } value ? value : null;

    private static Task Reply<T>(HttpContext context, T value, int status = 200)
    {
        context.Response.StatusCode = status;
        return context.Response.WriteAsJsonAsync(value, Json.Options);
    }

    /// <summary>Straight from the request to our folder, with nothing buffered elsewhere.</summary>
    private static async IAsyncEnumerable<Upload> FilesOf(HttpContext context)
    {
        context.Features.GetRequiredFeature<IHttpMaxRequestBodySizeFeature>().MaxRequestBodySize = MostUpload;
        string boundary = HeaderUtilities.RemoveQuotes(context.Request.GetTypedHeaders().ContentType?.Boundary ?? "").ToString();
        if (boundary == "")
        {
            throw new RefusalException(415, "Send the files as multipart/form-data.");
        }

        if (context.Request.ContentLength > MostUpload)
        {
            throw new RefusalException(413, $"An upload may have at most {MostUpload >> 20} MB.");
        }

        var reader = new MultipartReader(boundary, context.Request.Body);
        while (await reader.ReadNextSectionAsync(context.RequestAborted) is MultipartSection section)
        {
            if (section.GetContentDispositionHeader() is ContentDispositionHeaderValue header && header.IsFileDisposition())
            {
                var name = header.FileNameStar.HasValue ? header.FileNameStar : header.FileName;
                yield return new Upload(HeaderUtilities.RemoveQuotes(name).ToString(), section.Body)
                {
                    Field = HeaderUtilities.RemoveQuotes(header.Name).ToString(),
                };
            }
        }
    }

    private static async Task SendTemplate(HttpContext context)
    {
        string name = Examples.Templates.Contains(IdOf(context))
            ? IdOf(context)
            : throw new RefusalException(404, "There is no such template.");
        using var workbook = new MemoryStream();
        CaseWorkbook.Write(workbook, Examples.SheetsOf(name));
        context.Response.ContentType = "application/octet-stream";
        context.Response.Headers.ContentDisposition = $"attachment; filename={name}.xlsx";
        await context.Response.Body.WriteAsync(workbook.ToArray(), context.RequestAborted);
    }

    private Task SendTable(HttpContext context) =>
        int.TryParse(Query(context, "first") ?? "0", NumberStyles.None, CultureInfo.InvariantCulture, out int first)
            ? Reply(context, data.Table(cases.Find(IdOf(context)), (string)context.GetRouteValue("table")!, first))
            : throw new RefusalException(400, "first must be a whole number, from 0.");

    private Task AddExample(HttpContext context) => AddCase(context, () => cases.AddExample(IdOf(context)));

    private Task AddUpload(HttpContext context) =>
        AddCase(context, () => cases.Add(null, Query(context, "encoding"), FilesOf(context)));

    private Task AddHistory(HttpContext context)
    {
        int? ChoiceOf(SettingDefinition setting) =>
            Query(context, setting.Name) is not string text ? null
            : setting.Choices!.ToList().IndexOf(text) is >= 0 and int position ? position
            : throw new RefusalException(400, $"{setting.Name} must be one of {string.Join(", ", setting.Choices!)}.");
        var request = new HistoryRequest(
            (PeriodLength?)ChoiceOf(SettingFormat.PeriodLength),
            ChoiceOf(SettingFormat.Missing) == 1
        );
        return AddCase(context, () => cases.AddHistory(request, Query(context, "encoding"), FilesOf(context)));
    }

    private Task AddRoll(HttpContext context)
    {
        DateOnly? start =
            Query(context, "start") is not string text ? null
            : DateOnly.TryParseExact(text, "yyyy-MM-dd", out DateOnly day) && day.Year is >= 1900 and < 3000 ? day
            : throw new RefusalException(400, "The start must be a date such as 2027-03-01.");
        IAsyncEnumerable<Upload> state = context.Request.ContentType is null ? AsyncEnumerable.Empty<Upload>() : FilesOf(context);
        return AddCase(context, () => cases.AddRoll(cases.Find(IdOf(context)), start, state));
    }

    private async Task AddCase(HttpContext context, Func<Task<CaseInfo>> add)
    {
        using RateLimitLease turn = await reading.AcquireAsync(1, context.RequestAborted);
        CaseInfo added = turn.IsAcquired
            ? await add()
            : throw new RefusalException(429, "Too many cases are being read. Try again in a moment.");
        cases.Prune([.. queue.All.Select(run => run.Case), firstCase ?? ""]);
        await Reply(context, added, 201);
    }

    private async Task Submit(HttpContext context)
    {
        RunRequest? request = context.Request.HasJsonContentType()
            ? await JsonSerializer.DeserializeAsync<RunRequest>(context.Request.Body, Json.Options, context.RequestAborted)
            : throw new RefusalException(415, "Send the request as application/json.");
        await Reply(context, queue.Submit(request ?? new RunRequest()), 202);
    }

    private Task SendFile(HttpContext context)
    {
        string name = (string)context.GetRouteValue("file")!;
        string path = queue.PathOf(IdOf(context), name);
        bool isReport = name.EndsWith(".html", StringComparison.Ordinal);
        context.Response.ContentType = isReport ? "text/html; charset=utf-8" : "application/octet-stream";
        context.Response.Headers.ContentDisposition = isReport ? "inline" : $"attachment; filename={name}";

        // The report has a policy of its own inside it. The sandbox also keeps it away from these routes.
        context.Response.Headers.ContentSecurityPolicy = "sandbox allow-scripts allow-modals; frame-ancestors 'self'";
        return context.Response.SendFileAsync(path, context.RequestAborted);
    }

    private sealed record Start(IReadOnlyList<string> Examples, IReadOnlyList<string> Templates, string? Case);
}
