using System.Text.Json;

namespace Replan.Scheduling;

/// <summary>
/// A value at a place in a document. Reading never throws: a wrong value records a fault and yields
/// a harmless stand-in, so that one pass finds every fault.
/// </summary>
public sealed partial class Field
{
    /// <summary>
    /// The largest size of any time, cost or quantity. Sums of a million of them stay exact in a
    /// double.
    /// </summary>
    public const double Largest = 4e9;

    private const int LongestId = 200;
    private const int LongestText = 4000;
    private const int LongestQuotation = 60;

    private readonly Field? _parent;
    private readonly string? _name;
    private readonly int _index;

    /// <summary>The root of a document. Faults are placed under <paramref name="path"/>.</summary>
    public Field(JsonElement value, Faults faults, PlanCalendar? calendar = null, string path = "")
    {
        Value = value;
        Faults = faults;
        Calendar = calendar;
        _name = path;
    }

    private Field(Field parent, JsonElement value, string? name, int index)
    {
        Value = value;
        Faults = parent.Faults;
        Calendar = parent.Calendar;
        _parent = parent;
        _name = name;
        _index = index;
    }

    public JsonElement Value { get; }

    public Faults Faults { get; }

    /// <summary>Turns dates into periods, here and below.</summary>
    public PlanCalendar? Calendar { get; internal set; }

    public bool IsNull => Value.ValueKind is JsonValueKind.Null or JsonValueKind.Undefined;

    /// <summary>
    /// False once this value has a fault: what was read is then a stand-in, not worth comparing
    /// with others.
    /// </summary>
    public bool IsSound =>
        Faults.Count == 0 || (Value.ValueKind != JsonValueKind.Undefined && !Faults.Has(Path));

    public string Path => Trail is { Length: > 0 } trail ? trail : "$";

    private string Trail => (_parent?.Trail, _name) switch
    {
        (null or "", { } name) => name,
        (var above, { } name) => $"{above}.{name}",
        (var above, null) => $"{above}[{_index}]",
    };

    public void Fault(string message)
    {
        // What lies under a missing or misshapen object is not worth a fault of its own.
        var isUnderFault =
            _parent is { Value.ValueKind: not (JsonValueKind.Object or JsonValueKind.Array) };
        if (!isUnderFault) Faults.Add(Path, message);
    }

    public string Text()
    {
        if (Value.ValueKind != JsonValueKind.String) return Expected("text", "");
        if (Decode(Value.GetString) is not { } text || text.Contains('\0'))
        {
            return Refuse("holds a character that is not text", "");
        }

        return text.Length <= LongestText
            ? text
            : Refuse($"is longer than {LongestText} characters", "");
    }

    public string Id()
    {
        var id = Text();
        if (string.IsNullOrWhiteSpace(id)) Fault("must not be empty");
        else if (id.Length > LongestId) Fault($"is longer than {LongestId} characters");
        return id;
    }

    /// <summary>
    /// The id of something defined elsewhere; <paramref name="noun"/> says what, as in "workshop".
    /// </summary>
    public string Reference(string noun, IReadOnlyCollection<string> known)
    {
        var id = Id();
        if (!known.Contains(id) && IsSound)
        {
            Fault($"there is no {noun} \"{id}\"{Spelling.Hint(id, known)}");
        }

        return id;
    }

    public string OneOf(params IReadOnlyList<string> choices)
    {
        var text = Text();
        if (!choices.Contains(text))
        {
            Fault($"must be one of {string.Join(", ", choices)}, not \"{text}\"");
        }

        return text;
    }

    public bool Flag() => Value.ValueKind switch
    {
        JsonValueKind.True => true,
        JsonValueKind.False => false,
        _ => Expected("true or false", false),
    };

    public double Number(double min = 0, double max = Largest)
    {
        if (Value.ValueKind != JsonValueKind.Number) return Expected("a number", StandIn(min, max));
        var isRead = Value.TryGetDouble(out var number);
        return Within(isRead ? number : double.PositiveInfinity, min, max);
    }

    public int Whole(int min = 0, int max = int.MaxValue)
    {
        var number = Number(min, max);
        return double.IsInteger(number)
            ? (int)number
            : Refuse($"must be a whole number, not {Written}", (int)number);
    }

    /// <summary>A moment: a number of periods, or a date when the problem has a calendar.</summary>
    public double Time(double min = 0, double max = Largest)
    {
        if (Value.ValueKind != JsonValueKind.String) return Number(min, max);
        if (Calendar is null)
        {
            return Refuse(
                $"must be a number; a date such as {Written} needs a calendar", StandIn(min, max));
        }

        if (!Calendar.TryGetTime(Text(), out var time, out var cause))
        {
            return Refuse(cause, StandIn(min, max));
        }

        if (time >= min && time <= max) return time;
        var limit = time < min
            ? $"before {Calendar.Describe(min)}"
            : $"after {Calendar.Describe(max)}";
        return Refuse($"must not be {limit}, but is {Written}", StandIn(min, max));
    }

    /// <summary>A whole period: its number, or any date within it.</summary>
    public int Period(int min = 0, int max = int.MaxValue) =>
        Value.ValueKind == JsonValueKind.String ? (int)Math.Floor(Time(min, max)) : Whole(min, max);

    /// <summary>
    /// The exclusive end of a span of whole periods. A date within a period includes that period.
    /// </summary>
    public int PeriodEnd(int min = 0, int max = int.MaxValue) =>
        Value.ValueKind == JsonValueKind.String
            ? (int)Math.Ceiling(Time(min, max))
            : Whole(min, max);

    internal Field Child(string name, JsonElement value) => new(this, value, name, 0);

    /// <summary>JSON can spell half a surrogate pair, which no string holds.</summary>
    internal static string? Decode(Func<string?> read)
    {
        try
        {
            return read();
        }
        catch (InvalidOperationException)
        {
            return null;
        }
    }

    private string Written => Value.ValueKind switch
    {
        JsonValueKind.Object => "an object",
        JsonValueKind.Array => "a list",
        _ => Decode(Value.GetRawText) is { } raw ? Shortened(raw) : "unreadable text",
    };

    private static string Shortened(string text) =>
        text.Length <= LongestQuotation ? text : $"{text[..(LongestQuotation - 3)]}...";

    private static double StandIn(double min, double max) => Math.Max(min, Math.Min(0, max));

    private double Within(double number, double min, double max)
    {
        if (number < min)
        {
            return Refuse($"must be at least {min}, not {Written}", StandIn(min, max));
        }

        return number <= max
            ? number
            : Refuse($"must be at most {max}, not {Written}", StandIn(min, max));
    }

    private T Expected<T>(string what, T standIn)
    {
        var isMissing = Value.ValueKind == JsonValueKind.Undefined;
        var message = isMissing ? $"is missing; give {what}" : $"must be {what}, not {Written}";
        return Refuse(message, standIn);
    }

    private T Refuse<T>(string message, T standIn)
    {
        Fault(message);
        return standIn;
    }
}
