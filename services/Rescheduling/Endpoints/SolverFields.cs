using System.Text.Json;

namespace Replan.Rescheduling;

/// <summary>The solver's options, which two request bodies share.</summary>
internal abstract record SolverFields
{
    private const double LeastSeconds = 0.01;
    private const double MostChangeCost = 1e15;

    public double? Seconds { get; init; }

    public double? Work { get; init; }

    public int? Seed { get; init; }

    public int? Threads { get; init; }

    public string? Method { get; init; }

    public IReadOnlyList<string>? Objectives { get; init; }

    public IReadOnlyDictionary<string, double>? Weights { get; init; }

    public int? Alternatives { get; init; }

    public double? Within { get; init; }

    public double? ChangeCost { get; init; }

    public IReadOnlyDictionary<string, string>? Parameters { get; init; }

    /// <summary>A tuning file. The body's own method and parameters outrank its.</summary>
    public JsonElement? Tuning { get; init; }

    public SolveOptions ToOptions()
    {
        var tuned = Tuning is { } file ? MethodSetting.Read(file, "tuning") : null;
        return new SolveOptions
        {
            Seconds = Seconds,
            Work = Work,
            Seed = Seed,
            Threads = Threads,
            Method = Method ?? tuned?.Method,
            Objectives = Objectives,
            Weights = Weights,
            Alternatives = Alternatives,
            Within = Within,
            ChangeCost = ChangeCost,
            Parameters = Parameters ?? tuned?.Parameters,
            TunedFor = tuned?.Kind,
        };
    }

    protected static double? ReadSeconds(Field? field) =>
        field?.Number(LeastSeconds, Limits.SolveSeconds);

    protected static TBody WithSolverFields<TBody>(TBody body, Fields fields)
        where TBody : SolverFields
    {
        // Read here so that its faults are listed together with the others.
        var tuning = fields.Optional("tuning");
        if (tuning is not null) _ = MethodSetting.ReadFile(tuning);

        var (method, parameters) = MethodSetting.Read(fields);
        return body with
        {
            Tuning = tuning?.Value,
            Method = method,
            Parameters = parameters,
            Seconds = ReadSeconds(fields.Optional("seconds")),
            Work = fields.Optional("work")?.Number(),
            Seed = fields.Optional("seed")?.Whole(int.MinValue),
            Threads = fields.Optional("threads")?.Whole(1, SolveOptions.MostThreads),
            Objectives = fields.Optional("objectives")?.Ids(min: 1),
            Weights = fields.Optional("weights")?.Map((_, weight) => weight.Number()),
            Alternatives = fields.Optional("alternatives")?.Whole(1, SolveOptions.MostAlternatives),
            Within = fields.Optional("within")?.Number(0, 100),
            ChangeCost = fields.Optional("changeCost")?.Number(0, MostChangeCost),
        };
    }
}
