using JasperFx;
using JasperFx.Events;
using Npgsql;

namespace Replan.Hosting;

/// <summary>Tells a write that lost to another writer from one that failed.</summary>
public static class WriteRace
{
    /// <summary>
    /// The store words a loss in several ways, and gathers them when a transaction loses on several
    /// rows.
    /// </summary>
    public static bool WasLost(Exception? error) => error switch
    {
        null => false,
        ConcurrencyException or EventStreamUnexpectedMaxEventIdException => true,
        DocumentAlreadyExistsException => true,
        PostgresException { SqlState: PostgresErrorCodes.UniqueViolation } => true,
        PostgresException { SqlState: PostgresErrorCodes.SerializationFailure } => true,
        AggregateException several => several.InnerExceptions.Any(WasLost),
        _ => WasLost(error.InnerException),
    };
}
