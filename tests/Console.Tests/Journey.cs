using System.Collections.Concurrent;
using Deque.AxeCore.Playwright;

namespace Replan.WebConsole.Tests;

/// <summary>
/// A visit in a browser of its own, which fails if the page logs an error or asks anything of
/// another host.
/// </summary>
public abstract class Journey(Stage stage) : IAsyncDisposable
{
    private readonly ConcurrentQueue<string> _complaints = [];
    private readonly ConcurrentBag<string> _expected = [];
    private IPage? _page;

    protected Api Api => stage.Admin;

    protected CompanyProvider Provider => stage.Provider;

    /// <summary>
    /// What the browser's clock shows. Unless a test says otherwise, it is before every plan.
    /// </summary>
    protected string Today { get; set; } = "2026-12-28T12:00:00Z";

    /// <summary>Lets the console keep its files, so that it opens with no signal.</summary>
    protected bool WorksOffline { get; set; }

    protected IPage Page => _page ?? throw new InvalidOperationException("No page is open.");

    protected ILocator Gantt => Page.GetByRole(AriaRole.Application);

    protected ILocator Dialog => Page.GetByRole(AriaRole.Dialog);

    protected ILocator SelectedTask => Field("Selected task");

    public async ValueTask DisposeAsync()
    {
        GC.SuppressFinalize(this);
        string[] complaints =
            [.. _complaints.Where(complaint => !_expected.Any(complaint.Contains))];
        if (_page is not null) await _page.Context.CloseAsync();
        Assert.True(complaints.Length == 0, string.Join('\n', complaints));
    }

    /// <summary>Follows a sign-in link, and then goes to the route.</summary>
    protected async Task VisitAsync(string route, Api? caller = null, bool onPhone = false)
    {
        await OpenBrowserAsync(onPhone);
        await Page.GotoAsync($"{Api.Address}#key={(caller ?? Api).Key}");
        await UntilAsync("location.hash.length > 2 && !location.hash.startsWith('#key')");
        if (route != "/") await GoAsync(route);
    }

    /// <summary>Opens <see cref="Depot"/>, and visits one of its pages on its Tuesday.</summary>
    protected async Task<string> VisitDepotAsync(string page, bool onPhone, string role = "planner")
    {
        var id = await Depot.OpenAsync(Api);
        Today = Depot.Tuesday;
        await VisitAsync(
            page == "/" ? page : $"/schedules/{id}{page}",
            await Api.WithRoleAsync(role, id),
            onPhone);
        return id;
    }

    /// <summary>A browser of its own, in which nobody is signed in.</summary>
    protected async Task OpenBrowserAsync(bool onPhone)
    {
        if (_page is not null) await _page.Context.CloseAsync();
        var context = await stage.Browser.NewContextAsync(new()
        {
            ViewportSize = onPhone
                ? new() { Width = 375, Height = 740 }
                : new() { Width = 1360, Height = 900 },
            IsMobile = onPhone,
            HasTouch = onPhone,
            ServiceWorkers = WorksOffline ? ServiceWorkerPolicy.Allow : ServiceWorkerPolicy.Block,
            // Far from the samples' own zones, so that a date worked out in the browser's zone
            // shows.
            TimezoneId = "America/Los_Angeles",
        });
        context.SetDefaultTimeout((float)Eventually.Patience.TotalMilliseconds);
        string[] origins = [Api.Address.ToString(), $"{Provider.Issuer}/"];
        context.Request += (_, request) => ComplainIf(
            !origins.Any(origin =>
                request.Url.Replace("blob:", "").StartsWith(origin, StringComparison.Ordinal)),
            request.Url);
        context.Console += (_, message) =>
            ComplainIf(message.Type == "error", $"{message.Text} at {message.Location}");
        context.WebError += (_, error) => ComplainIf(true, error.Error);
        _page = await context.NewPageAsync();
        await _page.Clock.SetSystemTimeAsync(Today);
    }

    /// <summary>Opens a schedule of a few vans, and visits it once it has its first plan.</summary>
    protected async Task<string> VisitVansAsync(string tab = "", bool onPhone = false)
    {
        var id = await Api.PlanAsync(Fleets.Of(4));
        await VisitAsync($"/schedules/{id}{tab}", onPhone: onPhone);
        return id;
    }

    /// <summary>
    /// A short solve finds nothing when a busy machine spends its time elsewhere; one limited by
    /// work does.
    /// </summary>
    protected async Task AwaitFirstPlanAsync()
    {
        await Expect(Button("Report")).ToBeVisibleAsync();
        var id = Page.Url.Split('/')[^1];
        var isStarved = (await Api.SettleAsync(id))["status"].Text() == "unknown";
        if (isStarved)
        {
            (await Api.PostAsync(
                $"schedules/{id}/solve", new { Work = 300, Seconds = 150 })).Expect(
                202);
        }

        await SeeRevisionAsync(1);
    }

    /// <summary>
    /// Playwright's own wait evaluates text, which the console's security policy forbids.
    /// </summary>
    protected Task UntilAsync(string condition) =>
        Eventually.GetAsync(condition, () => Page.EvaluateAsync<bool>(condition), holds => holds);

    protected Task GoAsync(string route) =>
        Page.EvaluateAsync("route => { location.hash = route; }", route);

    /// <summary>
    /// The browser logs each refused request as an error, also where the refusal is what is tested.
    /// </summary>
    protected void ExpectRefusal(int status) => ExpectComplaint($"status of {status}");

    protected void ExpectComplaint(string text) => _expected.Add(text);

    protected ILocator Button(string name) =>
        Page.GetByRole(AriaRole.Button, new() { Name = name, Exact = true });

    protected ILocator Link(string name) =>
        Page.GetByRole(AriaRole.Link, new() { Name = name, Exact = true });

    protected ILocator Field(string label) => Page.GetByLabel(label, new() { Exact = true });

    protected ILocator Region(string name) =>
        Page.GetByRole(AriaRole.Region, new() { Name = name, Exact = true });

    protected Task SeeAsync(string text) => Expect(Page.Locator("main")).ToContainTextAsync(text);

    protected Task SeeRevisionAsync(int revision) =>
        Expect(Page.Locator(".facts")).ToContainTextAsync($"Revision {revision}");

    protected async Task PressAsync(params string[] buttons)
    {
        foreach (var name in buttons) await Button(name).ClickAsync();
    }

    /// <param name="entries">Each as <c>Label=value</c>.</param>
    protected async Task FillAsync(params string[] entries)
    {
        foreach (var entry in entries.Select(entry => entry.Split('=', 2)))
        {
            var field = Field(entry[0]);
            if (await field.EvaluateAsync<bool>("field => field.tagName === 'SELECT'"))
            {
                await field.SelectOptionAsync(entry[1]);
            }
            else
            {
                await field.FillAsync(entry[1]);
            }
        }
    }

    protected async Task AssertFitsAsync() =>
        Assert.InRange(
            await Page.EvaluateAsync<int>("document.documentElement.scrollWidth"),
            0,
            Page.ViewportSize?.Width ?? 0);

    /// <summary>
    /// What is on the screen fits its width, and breaks none of axe's rules of accessibility.
    /// </summary>
    protected async Task AssertUsableAsync()
    {
        await Expect(Page.Locator(".loading")).ToHaveCountAsync(0);
        await AssertFitsAsync();
        var violations = (await Page.RunAxe()).Violations;
        Assert.Empty(
            violations.SelectMany(
                violation => violation.Nodes, (violation, node) => $"{violation.Id}: {node.Html}"));
    }

    protected async Task<string> DownloadAsync(ILocator button) =>
        await File.ReadAllTextAsync(
            await (await Page.RunAndWaitForDownloadAsync(() => button.ClickAsync())).PathAsync());

    /// <summary>The reports of one type that a schedule holds, once there are so many.</summary>
    protected Task<List<System.Text.Json.JsonElement>> ReportsAsync(
        string id, string type, int count) => Eventually.GetAsync(
        $"there are {count} {type} reports",
        async () => (await Api.EventsAsync(id))
            .Where(it =>
                it.At("type").Text() == "report-received" && it.At("data.type").Text() == type)
            .Select(it => it.At("data")).ToList(),
        reports => reports.Count == count);

    protected static FilePayload Csv(string name, string text) =>
        new()
        {
            Name = name,
            MimeType = "text/csv",
            Buffer = System.Text.Encoding.UTF8.GetBytes(text),
        };

    private void ComplainIf(bool isWrong, string complaint)
    {
        if (isWrong) _complaints.Enqueue(complaint);
    }
}
