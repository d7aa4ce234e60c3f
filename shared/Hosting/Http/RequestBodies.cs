using System.Reflection;
using System.Text.Json;
using Microsoft.AspNetCore.Http.Metadata;
using Replan.Scheduling;

namespace Replan.Hosting;

/// <summary>A record that clients send. The OpenAPI document describes the body by it.</summary>
public interface IRequestBody;

/// <summary>
/// A body that the framework binds to a handler's parameter. It is read through
/// <see cref="Fields"/>, because the framework's own reader stops at the first fault, passes over a
/// misspelt field, and refuses scripts that send no content type.
/// </summary>
public interface IRequestBody<TSelf>
    : IRequestBody, IBindableFromHttpContext<TSelf>, IEndpointParameterMetadataProvider
    where TSelf : class, IRequestBody<TSelf>
{
    static abstract TSelf Read(Fields fields);

    static async ValueTask<TSelf?> IBindableFromHttpContext<TSelf>.BindAsync(
        HttpContext context, ParameterInfo parameter) =>
        await context.Request.ReadAsync(TSelf.Read);

    static void IEndpointParameterMetadataProvider.PopulateMetadata(
        ParameterInfo parameter, EndpointBuilder builder) =>
        builder.Metadata.Add(new RequestBodyMetadata(typeof(TSelf)));
}

/// <summary>
/// A body that the handler reads when it is ready to, because what is valid depends on something
/// that it must find first, such as a schedule's calendar.
/// </summary>
public sealed class DeferredBody<T>
    : IBindableFromHttpContext<DeferredBody<T>>, IEndpointParameterMetadataProvider
{
    private readonly HttpRequest _request;

    private DeferredBody(HttpRequest request) => _request = request;

    static ValueTask<DeferredBody<T>?> IBindableFromHttpContext<DeferredBody<T>>.BindAsync(
        HttpContext context, ParameterInfo parameter) =>
        new(new DeferredBody<T>(context.Request));

    static void IEndpointParameterMetadataProvider.PopulateMetadata(
        ParameterInfo parameter, EndpointBuilder builder) =>
        builder.Metadata.Add(new RequestBodyMetadata(typeof(T)));

    /// <exception cref="BadInputException">The body has faults.</exception>
    public Task<T> ReadAsync(Func<Fields, T> read) => _request.ReadAsync(read);

    /// <exception cref="BadInputException">The body is not JSON.</exception>
    public Task<JsonElement> ReadJsonAsync() => _request.ReadJsonAsync();
}

/// <summary>
/// Names a route's body for the OpenAPI document. The framework's <c>Accepts</c> would also make
/// routing refuse other content types.
/// </summary>
internal sealed record RequestBodyMetadata(Type Type);
