using JasperFx.Events.Projections;
using Marten;

namespace Replan.Catalog;

/// <summary>Imports, validates and versions problems.</summary>
public static class CatalogService
{
    /// <summary>An import holds its files and its problem in memory.</summary>
    private const int ImportsAtOnce = 2;

    public static WebApplication Build(Settings settings)
    {
        var builder = ServiceHost.CreateBuilder(Service.Catalog, settings);
        builder.AddOptions<CatalogOptions>(settings);
        builder.AddStore(Service.Catalog, settings, DescribeStore)
            .AddOutbox<CatalogOutbox>(settings);
        builder.AddBus(settings);
        builder.Services.AddSingleton<Uploads>();
        builder.Services.AddHeavyWorkLimit(ImportsAtOnce);

        var app = builder.BuildBehindGateway();
        app.UseRateLimiter();
        var instances = app.MapApi("/instances", "Instances");
        RegisterInstance.Map(instances);
        PreviewImport.Map(instances);
        ReadInstances.Map(instances, app);
        ReadKinds.Map(app.MapApi("", "Getting started"));
        FitUpload.Map(app.MapApi("", "Learning from history"));
        return app;
    }

    private static void DescribeStore(StoreOptions store)
    {
        store.Events.MapEventType<VersionRegistered>(VersionRegistered.StoredName);
        store.Projections.Add(new InstanceProjection(), ProjectionLifecycle.Inline);
        store.Schema.For<Instance>();
        store.Schema.For<IdempotencyKey>();
    }
}
