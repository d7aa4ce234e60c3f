using JasperFx.Events.Projections;

namespace Replan.Catalog;

/// <summary>Imports, validates and versions problems.</summary>
public static class CatalogService
{
    public static WebApplication Build(Settings settings)
    {
        var builder = ServiceHost.CreateBuilder(Service.Catalog, settings);
        builder.AddStore(Service.Catalog, settings, store =>
        {
            store.Events.MapEventType<VersionRegistered>(VersionRegistered.StoredName);
            store.Projections.Add(new InstanceProjection(), ProjectionLifecycle.Inline);
            store.Schema.For<Instance>();
            store.Schema.For<IdempotencyKey>();
        }).AddOutbox<CatalogOutbox>(settings);
        builder.AddBus(settings);
        builder.Services.AddSingleton<Uploads>();
        builder.Services.AddHeavyWorkLimit(atOnce: 2);

        var app = builder.BuildBehindGateway();
        app.UseRateLimiter();
        var instances = app.MapApi("/instances", "Instances");
        RegisterInstance.Map(instances);
        PreviewImport.Map(instances);
        ReadInstances.Map(instances, app);
        ReadKinds.Map(app.MapApi("", "Getting started"));
        return app;
    }
}
