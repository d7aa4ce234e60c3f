using Microsoft.Extensions.FileProviders;

namespace Replan.Gateway;

/// <summary>Serves the web console, which the build puts beside the executable.</summary>
internal static class ConsoleFiles
{
    /// <summary>
    /// The browser itself then refuses any request to another host. Chart libraries set styles
    /// inline.
    /// </summary>
    private const string Policy =
        "default-src 'self'; style-src 'self' 'unsafe-inline'; img-src 'self' data: blob:; "
        + "frame-ancestors 'none'; base-uri 'none'; form-action 'self'";

    /// <param name="identityProvider">
    /// The one other origin that the console may call, to sign in.
    /// </param>
    public static void UseConsole(this WebApplication app, string? identityProvider)
    {
        app.Use(AddSecurityHeaders);
        var folder = Path.Combine(AppContext.BaseDirectory, "console");
        if (!Directory.Exists(folder)) return;

        var policy = identityProvider is null
            ? Policy
            : $"{Policy}; connect-src 'self' {identityProvider}";
        var files = new FileServerOptions { FileProvider = new PhysicalFileProvider(folder) };
        files.StaticFileOptions.OnPrepareResponse = file =>
        {
            var isNamedByHash = file.Context.Request.Path.StartsWithSegments("/assets");
            var headers = file.Context.Response.Headers;
            headers.ContentSecurityPolicy = policy;
            headers.CacheControl = isNamedByHash ? "max-age=31536000, immutable" : "no-cache";
        };
        app.UseFileServer(files);
    }

    /// <summary>They are set last, because the exception handler clears earlier headers.</summary>
    private static Task AddSecurityHeaders(HttpContext context, RequestDelegate next)
    {
        context.Response.OnStarting(() =>
        {
            context.Response.Headers.XContentTypeOptions = "nosniff";
            context.Response.Headers["Referrer-Policy"] = "no-referrer";
            return Task.CompletedTask;
        });
        return next(context);
    }
}
