using System.ComponentModel;

namespace Replan.Hosting;

/// <summary>
/// For programs that were written against release 0.2.0. Others use <see cref="ServiceSecret"/>
/// and <see cref="ServiceHost.BuildBehindGateway"/>.
/// </summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed class ServiceDoor(RequestDelegate next, Settings settings)
{
    public const string SecretHeader = ServiceSecret.Header;
    public const string CallerHeader = ServiceSecret.CallerHeader;

    private readonly ServiceSecret _secret = new(settings);

    public static string Proof(Settings settings) => new ServiceSecret(settings).Proof;

    public Task InvokeAsync(HttpContext context)
    {
        if (Access.IsOpen(context.GetEndpoint())) return next(context);
        context.Features.Set(_secret.CallerOf(context.Request) ?? throw ServiceSecret.NotProved());
        return next(context);
    }
}
