using System.Text.Json;
using Microsoft.AspNetCore.Mvc;
using Replan.Scheduling;

namespace Replan.Hosting;

/// <summary>
/// Reads request bodies with the documents' own reader, which lists every fault with its path.
/// </summary>
public static class Requests
{
    public static async Task<byte[]> ReadBytesAsync(this HttpRequest request)
    {
        using var body = new MemoryStream();
        await request.Body.CopyToAsync(body, request.HttpContext.RequestAborted);
        return body.ToArray();
    }

    /// <summary>An empty body counts as an empty object.</summary>
    public static async Task<JsonElement> ReadJsonAsync(this HttpRequest request)
    {
        var bytes = await request.ReadBytesAsync();
        return bytes.Length > 0 ? Json.Parse(bytes, "body") : Json.Parse("{}");
    }

    /// <exception cref="BadInputException">The body has faults.</exception>
    public static async Task<T> ReadAsync<T>(this HttpRequest request, Func<Fields, T> read)
    {
        var faults = new Faults();
        var value = new Field(await request.ReadJsonAsync(), faults).Object(read);
        faults.ThrowIfAny();
        return value;
    }

    public static Guid Uuid(this Field field, string noun)
    {
        var text = field.Id();
        if (!Guid.TryParse(text, out var id)) field.Fault($"there is no {noun} \"{text}\"");
        return id;
    }

    /// <summary>Documents the body of a route that reads it itself, as an upload does.</summary>
    public static RouteHandlerBuilder Takes<T>(this RouteHandlerBuilder route) =>
        route.WithMetadata(new RequestBodyMetadata(typeof(T)));

    public static TBuilder TakesUpTo<TBuilder>(this TBuilder route, long bytes)
        where TBuilder : IEndpointConventionBuilder =>
        route.WithMetadata(new RequestSizeLimitAttribute(bytes));

    /// <summary>A group of public routes under one heading of the reference.</summary>
    public static RouteGroupBuilder MapApi(
        this IEndpointRouteBuilder routes, string path, string heading)
    {
        var error = new ProducesResponseTypeMetadata(
            StatusCodes.Status400BadRequest,
            typeof(FaultProblemDetails),
            ["application/problem+json"]);
        return routes.MapGroup($"/api/v1{path}").WithTags(heading).WithMetadata(error);
    }
}
