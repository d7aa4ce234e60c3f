using System.Collections.Concurrent;
using System.Diagnostics.CodeAnalysis;
using System.Text.Json;
using System.Text.Json.Nodes;

namespace Replan.Importing;

/// <summary>
/// An object of a problem document, filled in by the names of its record's properties, as in
/// <c>[nameof(Job.SkipCost)] = 80</c>. The record itself would not do, since an import must also
/// carry missing and wrong values to the kind's reader, which names their faults.
/// </summary>
internal sealed class RecordJson
{
    private static readonly ConcurrentDictionary<string, string> FieldNames = new();

    private readonly JsonObject _fields = [];

    public JsonNode? this[string property]
    {
        get => _fields[FieldName(property)];
        set => _fields[FieldName(property)] = value;
    }

    [return: NotNullIfNotNull(nameof(record))]
    public static implicit operator JsonObject?(RecordJson? record) => record?._fields;

    /// <summary>The name that a record's property has in a document.</summary>
    public static string FieldName(string property) =>
        FieldNames.GetOrAdd(property, JsonNamingPolicy.CamelCase.ConvertName);
}
