using Replan.WebConsole.Tests;

[assembly: AssemblyFixture(typeof(Stage))]

namespace Replan.WebConsole.Tests;

/// <summary>
/// One <c>replan up</c> and one Chromium, shared by all tests; each works on schedules of its own.
/// </summary>
public sealed class Stage : IAsyncLifetime
{
    private static readonly string[] Flags =
    [
        "--disable-gpu", "--disable-quic", "--no-first-run",
        "--disable-background-networking", "--disable-component-update", "--disable-sync",
    ];

    private readonly Scratch _data = new();
    private readonly string _key = $"test-{Guid.NewGuid():N}";
    private Up? _up;
    private IPlaywright? _playwright;
    private IBrowser? _browser;

    public CompanyProvider Provider { get; } = new();

    public Api Admin => (_up ?? throw new InvalidOperationException("Not started.")).Api.As(_key);

    public IBrowser Browser => _browser ?? throw new InvalidOperationException("Not started.");

    public async ValueTask InitializeAsync()
    {
        var patience = (float)Eventually.Patience.TotalMilliseconds;
        SetDefaultExpectTimeout(patience);
        _playwright = await Playwright.CreateAsync();
        _browser = await _playwright.Chromium.LaunchAsync(
            new() { ExecutablePath = FindChromium(), Args = Flags, Timeout = patience });
        await Provider.StartAsync();
        _up = await Up.StartAsync(_data.Path, new Dictionary<string, string>
        {
            ["REPLAN_API_KEY"] = _key,
            ["REPLAN_OIDC_AUTHORITY"] = Provider.Issuer,
            ["REPLAN_OIDC_AUDIENCE"] = CompanyProvider.Audience,
            ["REPLAN_OIDC_CLIENT_ID"] = CompanyProvider.Client,
        });
        if ((await Admin.GetAsync("/")).Status != 200)
        {
            throw new InvalidOperationException(
                "The console is missing: build without SkipConsole.");
        }
    }

    public async ValueTask DisposeAsync()
    {
        if (_browser is not null) await _browser.DisposeAsync();
        _playwright?.Dispose();
        if (_up is not null) await _up.DisposeAsync();
        await Provider.DisposeAsync();
        _data.Dispose();
    }

    private static string FindChromium() =>
        Environment.GetEnvironmentVariable("CHROMIUM")
        ?? (from name in (string[])["chromium", "chromium-browser", "google-chrome"]
            from folder in (Environment.GetEnvironmentVariable("PATH") ?? "").Split(
                Path.PathSeparator)
            select Path.Combine(folder, name)).FirstOrDefault(File.Exists)
        ?? throw new InvalidOperationException(
            "The browser tests need chromium on PATH, or its path in CHROMIUM.");
}
