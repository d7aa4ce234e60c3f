using Replan.Scheduling;

namespace Replan.Hosting;

/// <summary>An error's RFC 9457 problem details, as a client reads them.</summary>
/// <param name="Errors">Every fault, with its place.</param>
public sealed record ApiError(
    string Type, string Title, int Status, string Detail, IReadOnlyList<Fault>? Errors);
