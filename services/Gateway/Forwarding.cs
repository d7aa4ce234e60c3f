using Microsoft.Net.Http.Headers;
using Yarp.ReverseProxy.Configuration;
using Yarp.ReverseProxy.Forwarder;
using Yarp.ReverseProxy.Transforms;

namespace Replan.Gateway;

/// <summary>
/// Which service answers which path. Each decides for itself what the caller's role allows.
/// </summary>
internal static class Forwarding
{
    public static readonly Service[] Services =
        [Service.Catalog, Service.Rescheduling, Service.Solver, Service.Publishing];

    private const string Feeds = "/feeds/{token}";
    private const string Faults = "/api/v1/faults";

    private static readonly (string Path, Service Owner)[] Paths =
    [
        ("/api/v1/instances/{**rest}", Service.Catalog),
        ("/api/v1/fit", Service.Catalog),
        ("/api/v1/kinds", Service.Catalog),
        ("/api/v1/samples/{kind}", Service.Catalog),
        ("/api/v1/templates/{kind}", Service.Catalog),
        ("/api/v1/schedules/{**rest}", Service.Rescheduling),
        ("/api/v1/solves", Service.Rescheduling),
        ("/api/v1/schedules/{id}/what-if", Service.Solver),
        ("/api/v1/schedules/{id}/slots", Service.Solver),
        ("/api/v1/schedules/{id}/simulate", Service.Solver),
        ("/api/v1/schedules/{id}/simulate-year", Service.Solver),
        ("/api/v1/plans/{**rest}", Service.Publishing),
        ("/api/v1/webhooks/{**rest}", Service.Publishing),
        (Feeds, Service.Publishing),
        (Faults, Service.Rescheduling),
    ];

    public static void AddForwarding(this IServiceCollection services, Settings settings)
    {
        var secret = new ServiceSecret(settings);
        var routes = Paths.Select(path => RouteTo(path.Owner, path.Path));
        var clusters = Services.Select(owner => ClusterOf(owner, settings.AddressesOf(owner)));
        services.AddReverseProxy()
            .LoadFromMemory([.. routes], [.. clusters])
            .AddTransforms(route => route.AddRequestTransform(call => NameCaller(call, secret)));

        // YARP and authentication add data protection, for sticky sessions and cookies. Neither is
        // used, and left alone it would write a key to the home folder.
        services.Remove(services.Single(
            service => service.ImplementationType?.Name == "DataProtectionHostedService"));

        var health = services.AddHealthChecks();
        foreach (var service in Services)
        {
            var check = new ServiceHealth(settings.AddressesOf(service));
            health.AddCheck($"{service}".ToLowerInvariant(), check, tags: [Readiness.OtherService]);
        }
    }

    public static void MapForwarding(this WebApplication app)
    {
        var forwarded = app.MapReverseProxy(proxy =>
        {
            proxy.Use(RefuseLargeBody);
            proxy.UseLoadBalancing();
        });
        forwarded.ConfigureEndpoints((IEndpointConventionBuilder endpoint, RouteConfig route) =>
        {
            endpoint.Needs(Role.Nobody, evenIfLimited: true)
                .ExcludeFromDescription()
                .TakesUpTo(route.MaxRequestBodySize ?? 0);
            if (route.RouteId is Feeds or Faults) endpoint.AllowAnonymous();
        });
    }

    /// <summary>The credential stays here, and whatever a client claims to be is dropped.</summary>
    private static ValueTask NameCaller(RequestTransformContext call, ServiceSecret secret)
    {
        var caller = Caller.Of(call.HttpContext) ?? Caller.Nobody;
        var headers = call.ProxyRequest.Headers;
        headers.Remove(HeaderNames.Authorization);
        headers.Remove(ServiceSecret.Header);
        headers.Remove(ServiceSecret.CallerHeader);
        headers.Add(ServiceSecret.Header, secret.Proof);
        headers.Add(ServiceSecret.CallerHeader, caller.ToHeader());
        return ValueTask.CompletedTask;
    }

    private static Task RefuseLargeBody(HttpContext context, RequestDelegate next)
    {
        var limit = context.GetReverseProxyFeature().Route.Config.MaxRequestBodySize;
        return context.Request.ContentLength > limit
            ? throw new BadHttpRequestException("", StatusCodes.Status413PayloadTooLarge)
            : next(context);
    }

    private static RouteConfig RouteTo(Service owner, string path) => new()
    {
        RouteId = path,
        ClusterId = $"{owner}",
        Match = new RouteMatch { Path = path },
        MaxRequestBodySize = owner == Service.Catalog ? Limits.UploadBytes : Limits.RequestBytes,
    };

    private static ClusterConfig ClusterOf(Service service, IReadOnlyList<Uri> copies) => new()
    {
        ClusterId = $"{service}",
        Destinations = copies.Distinct().ToDictionary(
            copy => $"{copy}", copy => new DestinationConfig { Address = $"{copy}" }),
        HttpRequest = new ForwarderRequestConfig
        {
            ActivityTimeout = TimeSpan.FromMinutes(10),
            Version = System.Net.HttpVersion.Version11,
        },

        // Behind one address, the platform does the choosing.
        HealthCheck = new HealthCheckConfig
        {
            Active = new ActiveHealthCheckConfig
            {
                Enabled = copies.Count > 1,
                Interval = TimeSpan.FromSeconds(1),
                Timeout = TimeSpan.FromSeconds(5),
                Path = "/health/live",
            },
        },
    };
}
