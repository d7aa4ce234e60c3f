using System.Text.Json.Serialization;
using System.Text.Json.Serialization.Metadata;
using Microsoft.AspNetCore.OpenApi;
using Microsoft.OpenApi;

namespace Replan.Hosting;

/// <summary>
/// What the OpenAPI document says beyond the framework's own findings. The console's types are
/// generated from it, so it must be exact.
/// </summary>
internal static class OpenApiConventions
{
    private static readonly string[] AlwaysInProblems = ["type", "title", "status", "detail"];

    public static void Configure(OpenApiOptions options)
    {
        options.CreateSchemaReferenceId = type => type.Type == typeof(FaultProblemDetails)
            ? nameof(ApiError)
            : OpenApiOptions.CreateDefaultSchemaReferenceId(type);
        options.AddOperationTransformer(DescribeRole);
        options.AddOperationTransformer(DescribeBodyAsync);
        options.AddSchemaTransformer(DescribeAnswer);
    }

    private static Task DescribeRole(
        OpenApiOperation operation, OpenApiOperationTransformerContext context, CancellationToken _)
    {
        if (MetadataOf<RoleRequirement>(context)?.Role is not { } role) return Task.CompletedTask;

        operation.Extensions ??= new Dictionary<string, IOpenApiExtension>();
        operation.Extensions["x-role"] = new JsonNodeExtension(role.Name());
        if (role > Role.Nobody)
        {
            operation.Description = $"{operation.Description} Least role: {role.Name()}.".Trim();
        }

        return Task.CompletedTask;
    }

    private static async Task DescribeBodyAsync(
        OpenApiOperation operation,
        OpenApiOperationTransformerContext context,
        CancellationToken cancel)
    {
        if (MetadataOf<RequestBodyMetadata>(context) is not { } body) return;

        var schema = await context.GetOrCreateSchemaAsync(body.Type, null, cancel);
        operation.RequestBody = new OpenApiRequestBody
        {
            Content = new Dictionary<string, OpenApiMediaType>
            {
                ["application/json"] = new() { Schema = schema },
            },
        };
    }

    /// <summary>
    /// The framework calls a field required when a constructor needs it. In an answer it should
    /// mean that the field is always there, and answers leave nulls out.
    /// </summary>
    private static Task DescribeAnswer(
        OpenApiSchema schema, OpenApiSchemaTransformerContext context, CancellationToken _)
    {
        var type = context.JsonTypeInfo;
        if (type.Type == typeof(FaultProblemDetails))
        {
            DescribeProblem(schema);
        }
        else if (schema.Properties is { } fields && !type.Type.IsAssignableTo(typeof(IRequestBody)))
        {
            var written = type.Properties.Where(IsAlwaysWritten).Select(field => field.Name);
            schema.Required = written.Where(fields.ContainsKey).ToHashSet();
        }

        return Task.CompletedTask;
    }

    private static void DescribeProblem(OpenApiSchema schema)
    {
        schema.Required = AlwaysInProblems.ToHashSet();
        foreach (var name in AlwaysInProblems)
        {
            if (schema.Properties?[name] is OpenApiSchema field) field.Type &= ~JsonSchemaType.Null;
        }
    }

    private static bool IsAlwaysWritten(JsonPropertyInfo field)
    {
        var ignore = field.AttributeProvider?
            .GetCustomAttributes(typeof(JsonIgnoreAttribute), inherit: false)
            .OfType<JsonIgnoreAttribute>()
            .FirstOrDefault();
        if (ignore is null) return !field.IsGetNullable;
        return ignore.Condition == JsonIgnoreCondition.Never;
    }

    private static T? MetadataOf<T>(OpenApiOperationTransformerContext context) =>
        context.Description.ActionDescriptor.EndpointMetadata.OfType<T>().LastOrDefault();
}
