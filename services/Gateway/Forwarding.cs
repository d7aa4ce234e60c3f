using Yarp.ReverseProxy.Configuration;
using Yarp.ReverseProxy.Forwarder;
using Yarp.ReverseProxy.Transforms;

namespace Replan.Gateway;

/// <summary>Which service answers which path. Each decides for itself what the caller's role allows.</summary>
internal static class Forwarding
{
    public static readonly Service[] Services = [Service.Catalog, Service.Rescheduling, Service.Solver, Service.Publishing];

    private const string Feeds = "/feeds/{token}";
    private const string Faults = "/api/v1/faults";

    private static readonly (string Path, Service Owner)[] Routes =
    [
        ("/api/v1/instances/{**rest}", Service.Catalog),
        ("/api/v1/kinds", Service.Catalog),
        ("/api/v1/samples/{kind}", Service.Catalog),
        ("/api/v1/templates/{kind}", Service.Catalog),
        ("/api/v1/schedules/{**rest}", Service.Rescheduling),
        ("/api/v1/solves", Service.Rescheduling),
        ("/api/v1/schedules/{id}/what-if", Service.Solver),
        ("/api/v1/schedules/{id}/slots", Service.Solver),
        ("/api/v1/plans/{**rest}", Service.Publishing),
        ("/api/v1/webhooks/{**rest}", Service.Publishing),
        (Feeds, Service.Publishing),
        (Faults, Service.Rescheduling),
    ];

    public static void AddForwarding(this IServiceCollection services, Settings settings)
    {
        var proof = ServiceDoor.Proof(settings);
        var routes = Routes.Select(route => new RouteConfig
        {
            RouteId = route.Path,
            ClusterId = $"{route.Owner}",
            Match = new RouteMatch { Path = route.Path },
            MaxRequestBodySize = route.Owner == Service.Catalog ? Limits.UploadBytes : Limits.RequestBytes,
        });
        services.AddReverseProxy()
            .LoadFromMemory([.. routes], [.. Services.Select(service => Cluster(service, settings.AddressesOf(service)))])
            .AddTransforms(route => route.AddRequestTransform(request =>
            {
                var headers = request.ProxyRequest.Headers;
                foreach (var name in (string[])["Authorization", ServiceDoor.SecretHeader, ServiceDoor.CallerHeader])
                {
                    headers.Remove(name);
                }

                headers.Add(ServiceDoor.SecretHeader, proof);
                headers.Add(ServiceDoor.CallerHeader, (request.HttpContext.Features.Get<Caller>() ?? Caller.Nobody).ToHeader());
                return ValueTask.CompletedTask;
            }));

        // YARP brings data protection along for sticky sessions, which are not used; left alone, it would write a key to the
        // home folder.
        services.Remove(services.Single(service => service.ImplementationType?.Name == "DataProtectionHostedService"));
        var health = services.AddHealthChecks();
        foreach (var service in Services)
        {
            var check = new ServiceHealth(settings.AddressesOf(service));
            health.AddCheck($"{service}".ToLowerInvariant(), check, tags: [Readiness.OtherService]);
        }
    }

    public static void MapForwarding(this WebApplication app) => app.MapReverseProxy(proxy =>
    {
        proxy.Use(
            (context, next) => context.Request.ContentLength > context.GetReverseProxyFeature().Route.Config.MaxRequestBodySize
            ? throw new BadHttpRequestException("", StatusCodes.Status413PayloadTooLarge)
            : next(context));
        proxy.UseLoadBalancing();
    }).ConfigureEndpoints((IEndpointConventionBuilder endpoint, RouteConfig route) =>
    {
        endpoint.Needs(Role.Nobody, evenIfLimited: true).ExcludeFromDescription().TakesUpTo(route.MaxRequestBodySize ?? 0);
        if (route.RouteId is Feeds or Faults) endpoint.AllowAnonymous();
    });

    private static ClusterConfig Cluster(Service service, IReadOnlyList<Uri> copies) => new()
    {
        ClusterId = $"{service}",
        Destinations = copies.Distinct().ToDictionary(copy => $"{copy}", copy => new DestinationConfig { Address = $"{copy}" }),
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
