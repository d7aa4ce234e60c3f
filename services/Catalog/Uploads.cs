using Microsoft.AspNetCore.Http.Features;
using Microsoft.AspNetCore.Mvc;
using Microsoft.Extensions.Options;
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
    [property: FromQuery(Name = "map")] string[]? Map)
{
    /// <summary>A form may carry the options as its own fields. The query outranks it.</summary>
    public ImportOptions Merge(IFormCollection form)
    {
        return new ImportOptions
        {
            Format = Format ?? Field("format"),
            Start = Start ?? Field("start"),
            Instance = Instance,
            TimeZone = TimeZone ?? Field("timeZone"),
            Unit = Unit ?? Field("unit"),
            DateOrder = DateOrder ?? Field("dateOrder"),
            Decimal = Decimal ?? Field("decimal"),
            DistanceUnit = DistanceUnit ?? Field("distanceUnit"),
            Kind = Kind ?? Field("kind"),
            Columns = ColumnMap.Read([.. Map ?? [], .. form["map"].OfType<string>()]),
        };

        string? Field(string name) => form[name] is [{ Length: > 0 } value, ..] ? value : null;
    }
}

/// <summary>Turns a request's files into a valid problem.</summary>
internal sealed class Uploads(IOptions<CatalogOptions> catalog, IHttpClientFactory clients)
{
    /// <summary>A container's disk may be read-only, so files are held in memory.</summary>
    private static readonly FormOptions InMemory = new()
    {
        MemoryBufferThreshold = (int)Limits.UploadBytes,
        MultipartBodyLengthLimit = Limits.UploadBytes,
    };

    /// <summary>The body as one file, or the files of a form with its other fields.</summary>
    /// <exception cref="BadInputException">It holds no file, or is malformed.</exception>
    public static async Task<(List<InputFile> Files, IFormCollection Form)> ReadFilesAsync(
        HttpRequest http)
    {
        var type = http.ContentType ?? "";
        if (!type.StartsWith("multipart/form-data", StringComparison.OrdinalIgnoreCase))
        {
            return ([new InputFile("body", await http.ReadBytesAsync())], FormCollection.Empty);
        }

        var form = await ReadFormAsync(http);
        if (form.Files.Count == 0) throw Malformed("holds no file");
        return ([.. form.Files.Select(Load)], form);
    }

    /// <exception cref="BadInputException">The files have faults.</exception>
    public async Task<Imported> ReadAsync(
        HttpRequest http, UploadOptions given, Action<TableReading>? onTable = null)
    {
        var (files, form) = await ReadFilesAsync(http);
        var options = given.Merge(form) with { OnTable = onTable };
        var imported = new Importer(AllKinds.Registry).Import(files, options);
        if (catalog.Value.RoadService is not { } roads) return imported;
        try
        {
            var cancel = http.HttpContext.RequestAborted;
            return await imported.WithRoadsAsync(clients.CreateClient(), roads, cancel);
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
            return await http.ReadFormAsync(InMemory, http.HttpContext.RequestAborted);
        }
        catch (Exception broken)
            when (broken is InvalidDataException or (IOException and not BadHttpRequestException))
        {
            throw Malformed($"is not a well-formed upload: {broken.Message}");
        }
    }

    private static BadInputException Malformed(string why) =>
        new("body", why) { IsMalformed = true };

    private static InputFile Load(IFormFile file)
    {
        var bytes = new byte[file.Length];
        using var content = file.OpenReadStream();
        content.ReadExactly(bytes);
        return new InputFile(file.FileName, bytes);
    }
}
