using System.Net;
using System.Runtime.CompilerServices;
using System.Text;

namespace Stockroute.Reports.Html;

/// <summary>HTML that is safe to put in a page. In an interpolated one, every value but other markup is escaped.</summary>
[InterpolatedStringHandler]
internal readonly struct Markup(int literalLength, int formattedCount)
{
    private readonly StringBuilder html = new(literalLength + (16 * formattedCount));

    public static Markup Of(Markup markup) => markup;

    public static Markup Join(IEnumerable<Markup> parts)
    {
        var all = new Markup(0, 0);
        foreach (Markup part in parts)
        {
            all.AppendFormatted(part);
        }

        return all;
    }

    public void AppendLiteral(string literal) => html.Append(literal);

    public void AppendFormatted(string? text) => html.Append(WebUtility.HtmlEncode(text));

    public void AppendFormatted(Markup markup) => html.Append(markup.html);

    public override string ToString() => html?.ToString() ?? "";
}
