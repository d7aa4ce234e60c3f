using System.Text.Json;
using Replan.Scheduling;
using Replan.Scheduling.Routes;

namespace Replan.Formats.Tests.Routes;

public sealed class RoadMatricesTests
{
    [Theory]
    [InlineData(1, 100, 0)]
    [InlineData(3, 100, 1)]
    [InlineData(201, 100, 9)]
    [InlineData(60, 20, 2 + 16)]
    public async Task The_table_is_fetched_in_blocks_that_the_service_takes(
        int places, int maxTableSize, int requests)
    {
        using var osrm = new MockOsrm { MaxTableSize = maxTableSize };

        var travel = new RoutesKind().Read(await Fetch(osrm, Problem(places))).Travel;

        Assert.Equal(requests, osrm.Requests);
        var expected = Enumerable.Range(0, places).Select(
            from =>
                Enumerable.Range(0, places)
                    .Select(to => Math.Round((to - from) * (to > from ? 1 : -1.1), 5)).ToArray());
        Assert.Equal(expected, travel.Distances);
        Assert.Equal(expected, travel.Times);
    }

    [Fact]
    public async Task A_null_means_no_road()
    {
        using var osrm = new MockOsrm();

        var result = Scenario.Read(
            new RoutesKind(), await Fetch(osrm, Problem(2, lastLatitude: -1))).Solve();

        Assert.Equal(
            "impossible: no road leads to 1",
            result.Plan().Unassigned.Single(left => left.Task == "last").Reason);
    }

    [Fact]
    public async Task A_passing_failure_is_tried_again()
    {
        using var osrm = new MockOsrm
        {
            Instead = request => request switch { 1 => (503, ""), 2 => (429, ""), _ => null },
        };

        Assert.NotNull(new RoutesKind().Read(await Fetch(osrm, Problem(3))).Travel.Times);
        Assert.Equal(3, osrm.Requests);
    }

    [Theory]
    [InlineData(500, "", 4, "keeps failing")]
    [InlineData(400, "{'code':'NotImplemented','message':'No distances'}", 1, "No distances")]
    [InlineData(200, "<html>", 1, "other than an OSRM table")]
    [InlineData(200, "{'code':'Ok','durations':[[0]],'distances':[null]}", 1, "did not give")]
    public async Task A_service_that_fails_is_not_blamed_on_the_input(
        int status, string body, int requests, string said)
    {
        using var osrm = new MockOsrm { Instead = _ => (status, RoutesJson.Quoted(body)) };

        var failure = await Assert.ThrowsAsync<RoadServiceException>(() => Fetch(osrm, Problem(3)));

        Assert.Contains(said, failure.Message);
        Assert.Equal(requests, osrm.Requests);
    }

    [Fact]
    public async Task A_place_off_the_map_is_named()
    {
        using var refusing = new MockOsrm
        {
            Instead = _ => (400, """{"code":"NoSegment","message":"No segment for coordinate 2"}"""),
        };
        using var snapping = new MockOsrm { MetresToRoad = 80_000 };

        Assert.Equal(
            "locations[2]",
            (await Assert.ThrowsAsync<BadInputException>(
                () => Fetch(refusing, Problem(3)))).Faults[0].Path);
        Assert.Contains(
            "80 km from the nearest road",
                (await Assert.ThrowsAsync<BadInputException>(
                    () => Fetch(snapping, Problem(3)))).Message);
    }

    [Theory]
    [InlineData("[1]")]
    [InlineData("{'kind':'shop'}")]
    [InlineData("{'kind':'routes','locations':[{'id':'a'}]}")]
    [InlineData(
        "{'kind':'routes','locations':[{'id':'a','lat':1,'lon':1}],'travel':{'times':[[0]]}}")]
    public async Task Other_documents_pass_unchanged(string document)
    {
        using var osrm = new MockOsrm();

        Assert.Equal(
            RoutesJson.Quoted(document),
            (await Fetch(osrm, Json.Parse(RoutesJson.Quoted(document)))).GetRawText());
        Assert.Equal(0, osrm.Requests);
    }

    private static JsonElement Problem(int places, double lastLatitude = 1)
    {
        var locations = Enumerable.Range(0, places).Select(
            place =>
                $"{{'id':'{place}','lon':{place / 100.0},'lat':{(place == places - 1 ? lastLatitude : 1)}}}");
        return Json.Parse(RoutesJson.Quoted(
            $"{{'kind':'routes','locations':[{string.Join(',', locations)}],'teams':[{RoutesJson.OneTeam}],"
            + $"'jobs':[{RoutesJson.Job("last", places - 1, 5)}]}}"));
    }

    private static async Task<JsonElement> Fetch(MockOsrm osrm, JsonElement document)
    {
        using var client = new HttpClient(new SocketsHttpHandler { UseProxy = false });
        return await new RoadMatrices(client, osrm.Address)
            .AddToAsync(document, CancellationToken.None);
    }
}
