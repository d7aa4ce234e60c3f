using Marten;

namespace Replan.Hosting;

/// <summary>
/// What a request with an <c>Idempotency-Key</c> header made. It is inserted in the transaction
/// that makes the thing, so of two such requests only one can succeed.
/// </summary>
/// <param name="Id">A hash of the caller and the key.</param>
/// <param name="Request">A hash of what was asked for.</param>
public sealed record IdempotencyKey(string Id, string Request, Guid Made, int Version)
{
    private const string Header = "Idempotency-Key";
    private const int Longest = 255;

    /// <summary>Null when the request has no such header.</summary>
    /// <param name="request">All that makes two requests the same.</param>
    /// <exception cref="Refusal">The key is empty or too long.</exception>
    public static IdempotencyKey? Of(
        HttpRequest http, Caller caller, Func<string> request, Guid made, int version = 1)
    {
        if (!http.Headers.TryGetValue(Header, out var given)) return null;

        // The standard's form is a quoted string, and most clients leave the quotes out.
        var key = given.ToString().Trim().Trim('"');
        if (key.Length is 0 or > Longest)
        {
            throw Refusal.BadParameter(Header, $"must be 1 to {Longest} characters");
        }

        var id = Secrets.Hash($"{caller.Id ?? caller.Name}\n{key}");
        return new IdempotencyKey(id, Secrets.Hash(request()), made, version);
    }

    /// <summary>What the same key made before; null when it is new.</summary>
    /// <exception cref="Refusal">It came with another request.</exception>
    public async Task<IdempotencyKey?> FindEarlierAsync(
        IQuerySession session, CancellationToken cancel)
    {
        var earlier = await session.LoadAsync<IdempotencyKey>(Id, cancel);
        return earlier is null || earlier.Request == Request
            ? earlier
            : throw Refusal.Conflict("was already sent with another request", Header);
    }
}
