using Microsoft.AspNetCore.Http.Features;
using Microsoft.AspNetCore.Mvc;
using Replan.Formats;
using Replan.Scheduling.Kinds;

namespace Replan.Catalog;

/// <summary>The command's import flags, as query parameters.</summary>
internal sealed record UploadOptions(
    [property: FromQuery(Name = "name")] string? Name,
    [property: FromQuery(Name = "format")] string? Format,
    [property: FromQuery(Name = "start")] string? Start,
    [property: FromQuery(Name = "instance")] int? Instance,
    [property: FromQuery(Name = "timeZone")] string? TimeZone,
    [property: FromQuery(Name = "unit")] string? Unit,
    [property: FromQuery(Name = "dateOrder")] string? DateOrder,
    [property: FromQuery(Name = "decimal")] string? Decimal,
    [property: FromQuery(Name = "distanceUnit")] string? DistanceUnit,
    [property: FromQuery(Name = "kind")] string? Kind,
    [property: FromQuery(Name = "map")] string[]? Map);

/// <summary>Turns a request's files into a valid problem.</summary>
internal sealed class Uploads(Settings settings, IHttpClientFactory clients)
{
    private readonly Uri? _osrm = settings.OptionalAddress("OSRM_URL");

    /// <exception cref="BadInputException">The files have faults.</exception>
    public async Task<Imported> ReadAsync(HttpRequest http, UploadOptions given, Action<TableReading>? onTable = null)
    {
        var isForm = http.ContentType?.StartsWith("multipart/form-data", StringComparison.OrdinalIgnoreCase) == true;
        var form = isForm ? await ReadFormAsync(http) : FormCollection.Empty;
        List<InputFile> files = isForm ? [.. form.Files.Select(Load)] : [new InputFile("body", await http.ReadBytesAsync())];
        if (files.Count == 0) throw new BadInputException("body", "holds no file") { IsMalformed = true };

        // A form may carry the options as its own fields.
        string? Option(string name, string? query) => query ?? (form[name] is [{ Length: > 0 } value, ..] ? value : null);
        var imported = new Importer(AllKinds.Registry).Import(files, new ImportOptions
        {
            Format = Option("format", given.Format),
            Start = Option("start", given.Start),
            Instance = given.Instance,
            TimeZone = Option("timeZone", given.TimeZone),
            Unit = Option("unit", given.Unit),
            DateOrder = Option("dateOrder", given.DateOrder),
            Decimal = Option("decimal", given.Decimal),
            DistanceUnit = Option("distanceUnit", given.DistanceUnit),
            Kind = Option("kind", given.Kind),
            Columns = ColumnMap.Read([.. given.Map ?? [], .. form["map"].OfType<string>()]),
            OnTable = onTable,
        });
        if (_osrm is null) return imported;
        try
        {
            return await imported.WithRoadsAsync(clients.CreateClient(), _osrm, http.HttpContext.RequestAborted);
        }
        catch (RoadServiceException failed)
        {
            throw new Refusal(StatusCodes.Status502BadGateway, failed.Message);
        }
    }

    private static async Task<IFormCollection> ReadFormAsync(HttpRequest http)
    {
        try
        {
            // Held in memory, since a container's disk may be read-only; the route's limit caps it.
            var options = new FormOptions
            {
                MemoryBufferThreshold = (int)Limits.UploadBytes,
                MultipartBodyLengthLimit = Limits.UploadBytes,
            };
            return await http.ReadFormAsync(options, http.HttpContext.RequestAborted);
        }
        catch (Exception broken) when (broken is InvalidDataException or IOException and not BadHttpRequestException)
        {
            throw new BadInputException("body", $"is not a well-formed upload: {broken.Message}") { IsMalformed = true };
        }
    }

    private static InputFile Load(IFormFile file)
    {
        var bytes = new byte[file.Length];
        using var content = file.OpenReadStream();
        content.ReadExactly(bytes);
        return new InputFile(file.FileName, bytes);
    }
}
