using Microsoft.AspNetCore.Mvc;
using Replan.Formats;
using Replan.Reliability;

namespace Replan.Catalog;

/// <summary>Learns from uploaded spreadsheets, and stores nothing.</summary>
internal static class FitUpload
{
    public static void Map(RouteGroupBuilder api) =>
        api.MapPost("/fit", HandleAsync)
            .Needs(Role.Planner, evenIfLimited: true)
            .IsHeavy()
            .TakesUpTo(Limits.UploadBytes)
            .Takes<System.Text.Json.JsonElement>()
            .WithSummary("Fit lives to a table of lives or a service history")
            .WithDescription(
                "The body is a spreadsheet, or several as multipart/form-data. "
                + "`by` is days, km, miles or hours. `cost` is that of a planned service, and "
                + "`failureCost` what a failure costs on top of its repair.");

    private static async Task<FitResult> HandleAsync(
        string? by,
        bool? pool,
        string? from,
        string? until,
        double? cost,
        double? failureCost,
        [AsParameters] ReadingOptions reading,
        HttpRequest http)
    {
        var fit = new FitOptions
        {
            By = by,
            Pool = pool ?? false,
            From = from,
            Until = until,
            Cost = cost,
            FailureCost = failureCost,
        };
        var (files, _) = await Uploads.ReadFilesAsync(http);
        return HistoryFit.Of(HistoryImporter.Import(files, fit, reading.ToImportOptions()), fit);
    }

    private sealed record ReadingOptions(
        [property: FromQuery(Name = "dateOrder")] string? DateOrder,
        [property: FromQuery(Name = "decimal")] string? Decimal,
        [property: FromQuery(Name = "distanceUnit")] string? DistanceUnit,
        [property: FromQuery(Name = "map")] string[]? Map)
    {
        public ImportOptions ToImportOptions() => new()
        {
            DateOrder = DateOrder,
            Decimal = Decimal,
            DistanceUnit = DistanceUnit,
            Columns = ColumnMap.Read(Map ?? []),
        };
    }
}
