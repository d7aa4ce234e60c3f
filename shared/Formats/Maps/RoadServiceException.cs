namespace Replan.Formats;

/// <summary>
/// The road service could not be reached, or gave no usable answer. The input is not at fault.
/// </summary>
public sealed class RoadServiceException(string message, Exception? cause = null)
    : Exception(message, cause);
