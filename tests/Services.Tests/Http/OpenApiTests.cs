using System.Text.Json.Nodes;
using Replan.Scheduling;

namespace Replan.Services.Tests;

/// <summary>The document says what the services do, and the console's copy says the same.</summary>
public sealed class OpenApiTests(RunningSystem system)
{
    private const string KnownFields = "known fields are ";

    [Fact]
    public async Task The_console_takes_its_types_from_the_document_that_is_served()
    {
        var served = JsonNode.Parse((await ReadDocumentAsync()).GetRawText())!;

        // The copy then needs no change for a release alone.
        served["info"]!["version"] = "";
        var copy = Path.Combine(Checkout.Root, "services", "Gateway", "Console", "openapi.json");
        if (Environment.GetEnvironmentVariable("UPDATE_OPENAPI") == "1")
        {
            await File.WriteAllTextAsync(copy, served.ToJsonString(Json.Indented) + "\n");
        }

        Assert.True(
            JsonNode.DeepEquals(served, JsonNode.Parse(await File.ReadAllTextAsync(copy))),
            "The API has changed. Run `UPDATE_OPENAPI=1 ./test.sh Services`, "
            + "and then `npm run typecheck` in the console's folder.");
    }

    [Fact]
    public async Task Each_body_takes_the_fields_that_are_documented_and_no_others()
    {
        var schedule = await system.Admin.PlanAsync(Fleets.Of(2));
        var link = await system.Admin.PostAsync(
            $"schedules/{schedule}/fault-links", new { Vehicle = "van-1" });
        var linkHeader = ("Replan-Link", link.Expect(201)["secret"].Text());
        var bodies = BodiesIn(await ReadDocumentAsync()).ToList();
        Assert.Contains(bodies, body => body.Path == "/api/v1/schedules");

        foreach (var (method, path, documented) in bodies)
        {
            var address = path.Replace("{scheduleId}", schedule).Replace("{id}", schedule);
            var answer = await system.Admin.SendAsync(
                HttpMethod.Parse(method), address, """{"qqqqqqqqqq": 1}""", linkHeader);
            var faults = answer.Expect(422)["errors"].Each("message");
            var known = faults.Single(fault => fault.Contains(KnownFields)).Split(KnownFields)[1];
            Assert.Equal(documented.Order(), known.Split(", ").Order());
        }
    }

    [Fact]
    public async Task A_field_of_an_answer_is_required_only_where_it_is_always_there()
    {
        var required = (await ReadDocumentAsync()).At("components.schemas.ScheduleView.required");
        var names = required.EnumerateArray().Select(name => name.Text()).ToList();
        var schedule = await system.Admin.PlanAsync(Fleets.Of(2));

        var answer = await system.Admin.GetAsync($"schedules/{schedule}?version=1&omit=problem");

        Assert.Contains("plan", names);
        Assert.Empty(names.Except(answer.Body.EnumerateObject().Select(field => field.Name)));
    }

    private static IEnumerable<(string Method, string Path, string[] Fields)> BodiesIn(
        JsonElement document) =>
        from path in document.At("paths").EnumerateObject()
        from operation in path.Value.EnumerateObject()
        let fields = operation.Value.At("requestBody.content.application/json.schema.properties")
        where fields.ValueKind == JsonValueKind.Object
        let names = fields.EnumerateObject().Select(field => field.Name)
        select (operation.Name, path.Name, names.ToArray());

    private async Task<JsonElement> ReadDocumentAsync() =>
        (await system.Admin.GetAsync("/openapi/v1.json")).Expect(200).Body;
}
