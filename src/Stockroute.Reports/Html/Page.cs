using System.IO.Compression;
using System.Security.Cryptography;
using System.Text;
using System.Text.Json;
using System.Text.Json.Serialization;

namespace Stockroute.Reports.Html;

/// <summary>
/// A page that is one file: its style, script and data are inside it, and its policy lets it load nothing else.
/// </summary>
internal sealed class Page(string title, string subtitle)
{
    private static readonly JsonSerializerOptions Json = new(JsonSerializerDefaults.Web)
    {
        DefaultIgnoreCondition = JsonIgnoreCondition.WhenWritingNull,
    };

    private readonly List<Markup> sections = [];
    private readonly List<Chart> charts = [];

    /// <summary>A style sheet or script that is kept in this assembly.</summary>
    public static string Asset(string name)
    {
        using var reader = new StreamReader(typeof(Page).Assembly.GetManifestResourceStream(name)!);
        return reader.ReadToEnd().ReplaceLineEndings("\n");
    }

    /// <summary>The first columns hold names, and the rest figures.</summary>
    public static Markup Table(
        string label,
        IReadOnlyList<string> header,
        int nameColumns,
        IEnumerable<IReadOnlyList<string>> rows
    )
    {
        string Align(int column) => column < nameColumns ? "name" : "figure";
        Markup Title(string cell, int column) => $"""<th scope="col" class="{Align(column)}">{cell}</th>""";
        Markup Cell(string cell, int column) => $"""<td class="{Align(column)}">{cell}</td>""";
        Markup Row(IReadOnlyList<string> cells) => $"<tr>{Markup.Join(cells.Select(Cell))}</tr>";
        Markup head = Markup.Join(header.Select(Title));
        Markup body = Markup.Join(rows.Select(Row));
        Markup table = $"<table><thead><tr>{head}</tr></thead><tbody>{body}</tbody></table>";
        return $"""<div class="scroll" tabindex="0" role="region" aria-label="{label}">{table}</div>""";
    }

    public void Add(Markup section) => sections.Add(section);

    public void Add(string id, string heading, string lead, Markup content) =>
        Add($"""<section id="{id}"><h2>{heading}</h2><p class="lead">{lead}</p>{content}</section>""");

    public void AddWarnings(IReadOnlyList<string> warnings)
    {
        if (warnings.Count > 0)
        {
            Markup lines = Markup.Join(warnings.Select(warning => Markup.Of($"<li>{warning}</li>")));
            Add(
                "warnings",
                "Check before you act",
                "These may be slips in the case, or reasons to doubt its figures.",
                $"<ul>{lines}</ul>"
            );
        }
    }

    /// <summary>The place in which the script draws a chart.</summary>
    public Markup Draw(Chart chart)
    {
        charts.Add(chart);
        string index = (charts.Count - 1).ToString(null, null);
        return $"""<figure class="chart" data-chart="{index}"><figcaption>{chart.Title}</figcaption></figure>""";
    }

    public void Write(Stream stream, PlanData? plan = null, SalesData? sales = null)
    {
        string[] scripts = ["charts.js", "network.js", "explore.js", "supply.js", "sales.js", "report.js"];
        string script = string.Concat(scripts.Select(Asset));
        string hash = Convert.ToBase64String(SHA256.HashData(Encoding.UTF8.GetBytes(script)));
        Markup policy = $"default-src 'none'; img-src data:; style-src 'unsafe-inline'; script-src 'sha256-{hash}'";
        Markup head = $"""
            <!doctype html>
            <html lang="en"><head><meta charset="utf-8"><meta name="viewport" content="width=device-width, initial-scale=1">
            <meta http-equiv="Content-Security-Policy" content="{policy}">
            <link rel="icon" href="data:,"><title>{title}: {subtitle}</title>
            """;
        Markup body = $"""
            <header><p class="brand">Stockroute</p><h1>{title}</h1><p class="lead">{subtitle}</p></header>
            <main>{Markup.Join(sections)}<noscript><p>The charts need JavaScript.</p></noscript></main>
            """;
        using var text = new StreamWriter(stream, new UTF8Encoding(encoderShouldEmitUTF8Identifier: false), leaveOpen: true);
        text.Write($"{head}<style>{Asset("report.css")}</style></head><body>{body}\n");
        string data = Pack(new Content(charts, plan, sales));
        text.Write($"""<script id="data" type="text/plain">{data}</script><script>{script}</script></body></html>""");
    }

    /// <summary>Compressed, to keep a large network's report small; and in base 64, which no name can break out of.</summary>
    private static string Pack(Content content)
    {
        using var packed = new MemoryStream();
        using (var zip = new GZipStream(packed, new ZLibCompressionOptions { CompressionLevel = 3 }, leaveOpen: true))
        {
            JsonSerializer.Serialize(zip, content, Json);
        }

        return Convert.ToBase64String(packed.GetBuffer(), 0, (int)packed.Length);
    }

    private sealed record Content(IReadOnlyList<Chart> Charts, PlanData? Plan, SalesData? Sales);
}
