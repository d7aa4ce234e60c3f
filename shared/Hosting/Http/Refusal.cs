namespace Replan.Hosting;

/// <summary>
/// An endpoint's answer to a request that it understands but does not grant. Input with faults is a
/// <see cref="Scheduling.BadInputException"/>, and a decision's refusal, which knows no status, is
/// a <see cref="RefusedException"/>.
/// </summary>
/// <param name="field">The field or parameter at fault, where there is one.</param>
public sealed class Refusal(int status, string message, string? field = null) : Exception(message)
{
    public int Status { get; } = status;

    public string? Field { get; } = field;

    public static Refusal NotFound(string what, string? field = null) =>
        new(StatusCodes.Status404NotFound, $"there is no {what}", field);

    public static Refusal Conflict(string why, string? field = null) =>
        new(StatusCodes.Status409Conflict, why, field);

    public static Refusal Forbidden(string why) => new(StatusCodes.Status403Forbidden, why);

    public static Refusal BadParameter(string name, string why) =>
        new(StatusCodes.Status400BadRequest, why, name);

    /// <summary>Answers the request with this refusal, as throwing it would.</summary>
    public Task WriteAsync(HttpContext context) => ToProblem().WriteAsync(context);

    internal FaultProblemDetails ToProblem() => FaultProblemDetails.About(Field, Status, Message);
}
