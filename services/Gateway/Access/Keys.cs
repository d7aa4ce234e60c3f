using System.Collections.Concurrent;
using System.Threading.RateLimiting;
using Marten;
using Microsoft.Extensions.Caching.Memory;
using Microsoft.Extensions.Options;

namespace Replan.Gateway;

/// <summary>Looks keys up, and at start stores the first administrator's.</summary>
internal sealed class Keys(
    IDocumentStore store, IOptions<GatewayOptions> options, TimeProvider clock)
    : IHostedService, IDisposable
{
    private const string FirstKeySetting = "REPLAN_API_KEY";

    private static readonly Guid FirstKeyId = new("00000000-0000-0000-0000-000000000001");

    /// <summary>How long another copy of the gateway may still accept a revoked key.</summary>
    private static readonly TimeSpan TrustedFor = TimeSpan.FromSeconds(2);

    /// <summary>How often one address may have the database asked about an unknown key.</summary>
    private static readonly TokenBucketRateLimiterOptions GuessLimit = new()
    {
        TokenLimit = 20,
        TokensPerPeriod = 2,
        ReplenishmentPeriod = TimeSpan.FromSeconds(1),
    };

    /// <summary>The latest answer for each hash; null for a key that is wrong or revoked.</summary>
    private readonly MemoryCache _callers = new(new MemoryCacheOptions());

    /// <summary>
    /// Hashes seen in the store. Their holders get in however much others guess from their address.
    /// </summary>
    private readonly ConcurrentDictionary<string, bool> _known = [];

    private readonly PartitionedRateLimiter<string> _guesses =
        PartitionedRateLimiter.Create<string, string>(
            address => RateLimitPartition.GetTokenBucketLimiter(address, _ => GuessLimit));

    /// <exception cref="Refusal">Too many unknown keys have come from that address.</exception>
    public async Task<Caller?> FindAsync(string secret, string address, CancellationToken cancel)
    {
        var hash = Secrets.Hash(secret);
        if (_callers.TryGetValue(hash, out Caller? recent)) return recent;
        if (!_known.ContainsKey(hash)) CountGuess(address);

        await using var session = store.QuerySession();
        var key = await session.Query<ApiKey>().FirstOrDefaultAsync(it => it.Hash == hash, cancel);
        if (key is not null) Know(key.Hash);
        var caller = key is { RevokedAt: null }
            ? new Caller(key.Name, key.Role, key.Schedules) { Id = $"key:{key.Id}" }
            : null;
        return _callers.Set(hash, caller, TrustedFor);
    }

    public bool IsKnown(string secret) => _known.ContainsKey(Secrets.Hash(secret));

    public void Know(string hash) => _known[hash] = true;

    public void Forget(ApiKey key) => _callers.Remove(key.Hash);

    public async Task StartAsync(CancellationToken cancellationToken)
    {
        await using var session = store.LightweightSession();
        await StoreFirstKeyAsync(session, cancellationToken);
        var hashes = session.Query<ApiKey>().Select(key => key.Hash);
        foreach (var hash in await hashes.ToListAsync(cancellationToken)) Know(hash);
    }

    public Task StopAsync(CancellationToken cancellationToken) => Task.CompletedTask;

    public void Dispose()
    {
        _callers.Dispose();
        _guesses.Dispose();
    }

    private void CountGuess(string address)
    {
        using var lease = _guesses.AttemptAcquire(address);
        if (lease.IsAcquired) return;
        throw new Refusal(
            StatusCodes.Status429TooManyRequests,
            $"too many wrong keys have come from {address}; try again shortly");
    }

    /// <summary>
    /// A new value replaces the first key. The same value, once revoked, stays revoked.
    /// </summary>
    private async Task StoreFirstKeyAsync(IDocumentSession session, CancellationToken cancel)
    {
        if (options.Value.FirstKey is not { } secret)
        {
            if (await session.Query<ApiKey>().AnyAsync(cancel)) return;
            throw new BadInputException(
                FirstKeySetting, "is not set, and no key is stored yet, so nobody could get in");
        }

        var hash = Secrets.Hash(secret.Trim());
        if (await session.Query<ApiKey>().AnyAsync(key => key.Hash == hash, cancel)) return;

        var now = clock.GetUtcNow();
        session.Store(
            new ApiKey(FirstKeyId, "admin", Role.Administrator, null, hash, FirstKeySetting, now));
        await session.SaveChangesAsync(cancel);
    }
}
