using System.Text.Json.Nodes;
using Microsoft.AspNetCore.OpenApi;
using Microsoft.OpenApi;
using Scalar.AspNetCore;

namespace Replan.Gateway;

/// <summary>
/// One OpenAPI document made of every service's own, and a page to read it on. Neither holds
/// anyone's data.
/// </summary>
internal static class Reference
{
    public static void MapReference(this WebApplication app)
    {
        string? merged = null;
        app.MapGet("/openapi/v1.json", ServeAsync).AllowAnonymous().ExcludeFromDescription();
        app.MapScalarApiReference("/reference", ConfigurePage).AllowAnonymous();

        async Task<IResult> ServeAsync(HttpContext context, Peers peers)
        {
            merged ??= Merge(await FetchAllAsync(context, peers)).ToJsonString();
            return Results.Text(merged, "application/json");
        }
    }

    private static void ConfigurePage(ScalarOptions page) =>
        page.WithTitle("Replan API").DisableTelemetry().DisableDefaultFonts().DisableAgent();

    private static async Task<JsonNode?[]> FetchAllAsync(HttpContext context, Peers peers)
    {
        var cancel = context.RequestAborted;
        var others = await Task.WhenAll(Forwarding.Services.Select(
            service => peers.GetAsync<JsonNode>(service, "/internal/openapi.json", cancel)));
        var own = await context.RequestServices
            .GetRequiredKeyedService<IOpenApiDocumentProvider>("v1")
            .GetOpenApiDocumentAsync(cancel);
        var ownJson = await own.SerializeAsJsonAsync(OpenApiSpecVersion.OpenApi3_1, cancel);
        return [.. others, JsonNode.Parse(ownJson)];
    }

    private static JsonObject Merge(JsonNode?[] documents)
    {
        var schemas = documents.Select(document => document?["components"]?["schemas"]);
        var bearer = new JsonObject { ["type"] = "http", ["scheme"] = "bearer" };
        return new JsonObject
        {
            ["openapi"] = "3.1.1",
            ["info"] = new JsonObject { ["title"] = "Replan", ["version"] = Planner.EngineVersion },
            ["security"] = new JsonArray(new JsonObject { ["bearer"] = new JsonArray() }),
            ["paths"] = Union(documents.Select(document => document?["paths"])),
            ["components"] = new JsonObject
            {
                ["schemas"] = Union(schemas),
                ["securitySchemes"] = new JsonObject { ["bearer"] = bearer },
            },
        };
    }

    private static JsonObject Union(IEnumerable<JsonNode?> objects)
    {
        var union = new JsonObject();
        foreach (var (name, value) in objects.OfType<JsonObject>().SelectMany(fields => fields))
        {
            union[name] = value?.DeepClone();
        }

        return union;
    }
}
