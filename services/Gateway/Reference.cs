using System.Text.Json.Nodes;
using Microsoft.AspNetCore.OpenApi;
using Microsoft.OpenApi;
using Scalar.AspNetCore;

namespace Replan.Gateway;

/// <summary>One OpenAPI document made of every service's own, and a page to read it on. Neither holds anyone's data.</summary>
internal static class Reference
{
    public static void MapReference(this WebApplication app)
    {
        JsonObject? merged = null;
        app.MapGet("/openapi/v1.json", async (HttpContext context, Peers peers) =>
            Results.Text((merged ??= await MergeAsync(context, peers)).ToJsonString(), "application/json"))
            .AllowAnonymous().ExcludeFromDescription();
        app.MapScalarApiReference("/reference", page =>
            page.WithTitle("Replan API").DisableTelemetry().DisableDefaultFonts().DisableAgent()).AllowAnonymous();
    }

    private static async Task<JsonObject> MergeAsync(HttpContext context, Peers peers)
    {
        var cancel = context.RequestAborted;
        var own = await context.RequestServices.GetRequiredKeyedService<IOpenApiDocumentProvider>("v1")
            .GetOpenApiDocumentAsync(cancel);
        var parts = await Task.WhenAll(
            Forwarding.Services.Select(service => peers.GetAsync<JsonNode>(service, "/internal/openapi.json", cancel)));
        var paths = new JsonObject();
        var schemas = new JsonObject();
        foreach (var part in parts.Append(JsonNode.Parse(await own.SerializeAsJsonAsync(OpenApiSpecVersion.OpenApi3_1, cancel))))
        {
            foreach (var (path, item) in part?["paths"]?.AsObject() ?? []) paths[path] = item?.DeepClone();
            foreach (var (name, schema) in part?["components"]?["schemas"]?.AsObject() ?? []) schemas[name] = schema?.DeepClone();
        }

        return new JsonObject
        {
            ["openapi"] = "3.1.1",
            ["info"] = new JsonObject { ["title"] = "Replan", ["version"] = Planner.EngineVersion },
            ["security"] = new JsonArray(new JsonObject { ["bearer"] = new JsonArray() }),
            ["paths"] = paths,
            ["components"] = new JsonObject
            {
                ["schemas"] = schemas,
                ["securitySchemes"] = new JsonObject { ["bearer"] = new JsonObject { ["type"] = "http", ["scheme"] = "bearer" } },
            },
        };
    }
}
