using Replan.Contracts;

namespace Replan.EndToEnd.Tests;

/// <summary>
/// An interface as a set of statements, so that a breaking change is one that makes a statement
/// untrue.
/// </summary>
internal static class Promises
{
    /// <summary>
    /// Every route, parameter, status, field, type and choice; and for each input that need not be
    /// given, that too.
    /// </summary>
    public static HashSet<string> OfOpenApi(JsonElement document)
    {
        var promises = new HashSet<string>();
        foreach (var path in document.At("paths").EnumerateObject())
        {
            foreach (var operation in path.Value.EnumerateObject())
            {
                var route = $"{operation.Name} {path.Name}";
                var parameters = Items(operation.Value.At("parameters")).ToList();
                promises.Add($"{route} needs the role {operation.Value.At("x-role")}");
                promises.Add(
                    $"{route} requires only "
                    + $"{string.Join(' ', parameters.Where(it => it.At("required").Text() == "True").Select(it => it.At("name")))}");
                foreach (var parameter in parameters)
                {
                    Add(
                        $"{route} takes {parameter.At("name")}",
                        parameter.At("schema"),
                        isInput: true);
                }

                foreach (var body in Fields(operation.Value.At("requestBody.content")))
                {
                    Add($"{route} body", body.Value.At("schema"), isInput: true);
                }

                foreach (var response in Fields(operation.Value.At("responses")))
                {
                    promises.Add($"{route} answers {response.Name}");
                    foreach (var body in Fields(response.Value.At("content")))
                    {
                        Add($"{route} {response.Name}", body.Value.At("schema"), isInput: false);
                    }
                }
            }
        }

        return promises;

        void Add(string place, JsonElement schema, bool isInput)
        {
            if (schema.At("$ref").Text() is { Length: > 0 } reference)
            {
                schema = document.At(reference[2..].Replace('/', '.'));
            }

            promises.Add(
                $"{place} is "
                + $"{string.Join(' ', Items(schema.At("type")).DefaultIfEmpty(schema.At("type")))}");
            if (isInput)
            {
                promises.Add(
                    $"{place} requires only {string.Join(' ', Items(schema.At("required")))}");
            }

            foreach (var choice in Items(schema.At("enum")))
            {
                promises.Add($"{place} may be {choice}");
            }

            foreach (var field in Fields(schema.At("properties")))
            {
                Add($"{place}.{field.Name}", field.Value, isInput);
            }

            foreach (var option in Items(schema.At("oneOf"))) Add(place, option, isInput);
            if (schema.At("items") is { ValueKind: JsonValueKind.Object } item)
            {
                Add($"{place}[]", item, isInput);
            }
        }
    }

    /// <summary>Every field of every message and document that passes between services.</summary>
    public static IEnumerable<string> OfContracts() =>
        from type in typeof(SolveRequested).Assembly.GetExportedTypes()
        from property in type.GetProperties()
        select $"{type.FullName}.{property.Name}: {property.PropertyType}";

    private static JsonElement[] Items(JsonElement list) =>
        list.ValueKind == JsonValueKind.Array ? [.. list.EnumerateArray()] : [];

    private static JsonProperty[] Fields(JsonElement owner) =>
        owner.ValueKind == JsonValueKind.Object ? [.. owner.EnumerateObject()] : [];
}
