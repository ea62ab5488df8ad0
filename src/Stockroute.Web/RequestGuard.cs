using System.Text.Json;
using Microsoft.AspNetCore.Http;
using Stockroute.Cases;
using Stockroute.Reports.Files;

namespace Stockroute.Web;

/// <summary>Lets in only this machine's own page and programs, and turns failures into JSON.</summary>
internal static class RequestGuard
{
    public static async Task Handle(HttpContext context, RequestDelegate next)
    {
        IHeaderDictionary headers = context.Response.Headers;
        headers.ContentSecurityPolicy =
            "default-src 'self'; img-src data:; base-uri 'none'; form-action 'none'; frame-ancestors 'none'";
        headers.XContentTypeOptions = "nosniff";
        headers.CacheControl = "no-store";
        headers["Cross-Origin-Resource-Policy"] = "same-origin";
        try
        {
            Admit(context);
            await next(context);
        }
        catch (Exception failure) when (!context.Response.HasStarted)
        {
            context.Response.StatusCode = StatusOf(failure);
            string message = failure is InvalidCaseException ? "The case has faults." : failure.Message;
            IEnumerable<ShownFault>? bare = (failure as InvalidCaseException)?.Faults.Select(fault => ShownFault.Of(fault));
            var problem = new Problem(message, (failure as FaultyUploadException)?.Faults ?? [.. bare ?? []]);
            await context.Response.WriteAsJsonAsync(problem, Json.Options);
        }
    }

    /// <summary>
    /// The host stops a name that was pointed at this machine; the origin stops another site's forms and scripts.
    /// </summary>
    private static void Admit(HttpContext context)
    {
        HttpRequest request = context.Request;
        bool isOurHost =
            request.Host.Host is "localhost" or "127.0.0.1" && (request.Host.Port ?? 80) == context.Connection.LocalPort;
        bool isOurOrigin = request.Headers.Origin.Count == 0 || request.Headers.Origin == $"http://{request.Host}";
        bool isFromElsewhere = request.Headers["Sec-Fetch-Site"].ToString() is "cross-site" or "same-site";
        if (!isOurHost || !isOurOrigin || (isFromElsewhere && request.Path != "/"))
        {
            throw new RefusalException(403, "Only this page itself, and programs on this machine, may use it.");
        }
    }

    private static int StatusOf(Exception failure) =>
        failure switch
        {
            RefusalException refusal => refusal.Status,
            BadHttpRequestException bad => bad.StatusCode,
            InvalidCaseException or FaultyUploadException => 422,
            JsonException or InvalidDataException or EndOfStreamException => 400,
            ResultFolderException => 507,
            _ => 500,
        };

    private sealed record Problem(string Error, IReadOnlyList<ShownFault> Faults);
}
