using System.Diagnostics;

namespace Replan.Rig;

/// <summary>
/// Waits for what must come. The patience is far beyond any real delay: these are not tests of
/// speed.
/// </summary>
public static class Eventually
{
    public static TimeSpan Patience { get; } = TimeSpan.FromMinutes(3);

    public static async Task<T> GetAsync<T>(string what, Func<Task<T>> look, Func<T, bool> isThere)
    {
        var waited = Stopwatch.StartNew();
        while (true)
        {
            var seen = await look();
            if (isThere(seen)) return seen;
            if (waited.Elapsed > Patience)
            {
                throw new TimeoutException($"Waited in vain until {what}. Last seen: {seen}");
            }

            await Task.Delay(waited.Elapsed.TotalSeconds < 2 ? 30 : 200);
        }
    }

    public static Task TrueAsync(string what, Func<Task<bool>> look) =>
        GetAsync(what, look, isTrue => isTrue);

    public static Task SucceedsAsync(string what, Func<Task> attempt) => GetAsync(
        what,
        async () =>
        {
            var tried = attempt();
            await tried.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            return tried.IsCompletedSuccessfully ? null : tried.Exception?.Message ?? "cancelled";
        },
        failure => failure is null);
}
