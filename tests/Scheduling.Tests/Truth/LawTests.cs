using System.Text.Json;
using System.Text.RegularExpressions;
using Replan.Scheduling.Kinds;

namespace Replan.Scheduling.Tests;

/// <summary>
/// The laws that keep what was planned apart from what happened, held against seeded stories in
/// every kind.
/// </summary>
public sealed partial class LawTests
{
    private const int Seeds = 8;
    private const double Slack = 1e-4;

    /// <summary>The rules that facts or pins can leave no way to keep.</summary>
    private static readonly string[] Yielding =
    [
        "pin",
        "window",
        "deadline",
        "horizon",
        "reserve",
        "crew",
        "exclusion",
        "service",
        "resource-capacity",
        "squadron-strength",
        "demand",
        "max-overtime",
        Violation.RequiredWork,
        "machine-one-at-a-time",
        "job-one-at-a-time",
    ];

    public static MatrixTheoryData<string, int> Stories =>
        new(
            AllKinds.Registry.All.Select(kind => kind.Name).Append(Story.FleetInHours),
            Enumerable.Range(1, Seeds));

    [Theory, MemberData(nameof(Stories))]
    public void Every_plan_is_sound_and_then_stands(string kind, int seed)
    {
        foreach (var moment in Story.Of(kind, seed).Moments)
        {
            Holds(moment, moment.Plan.Violations ?? [], broken => Yielding.Contains(broken.Rule));
            var afterwards = Planner.Check(
                moment.Scenario, moment.Plan, moment.Baseline).Violations;
            if (!moment.Result.KeepsEveryRule
                || afterwards.Any(breach => IsInQueue(moment, breach)))
            {
                continue;
            }

            var again = moment.Replanned().Plan();
            Holds(moment, again.Changes, _ => false);
            Holds(moment, PlanDiff.Restated(moment.Plan, again), _ => false);
        }
    }

    [Theory, MemberData(nameof(Stories))]
    public void A_retracted_report_leaves_nothing_behind(string kind, int seed)
    {
        var story = Story.Of(kind, seed);
        var before = story.Moments[seed % 8];
        var ahead = before.Rows.Where(row =>
            before.RowsLike(row).All(part => part.State is null && part.BeginsAt > before.Now))
            .MaxBy(row => row.Start);
        Assert.NotNull(ahead);
        foreach (var type in new[] { ReportType.Started, ReportType.Completed, ReportType.Clock })
        {
            var at = before.Now + (type == ReportType.Clock ? 40 * story.Step : 0);
            var mistaken = type == ReportType.Clock
                ? before.Then(type, at)
                : before.ThenOf(ahead, type, at);
            var after = mistaken.Then(ReportType.Clock, before.Now)
                .Then(ReportType.Retracted, at, new { report = mistaken.Last.Id });

            var never = before.Then(ReportType.Clock, before.Now);
            Assert.Equal(Text(never.Scenario.Problem), Text(after.Scenario.Problem));
            Assert.True(JsonElement.DeepEquals(Json.ToElement(never.Scenario.Situation),
                Json.ToElement(after.Scenario.Situation)));
            Holds(after, after.RowsLike(ahead), row => row.State is null && row.Start >= after.Now);
            Assert.Equal(Reported(never), Reported(after));
        }

        static string Text(Problem problem) => Json.ToElement(problem).GetRawText();

        static IEnumerable<string> Reported(Moment moment) =>
            moment.Rows.Where(row => row.State == WorkState.Done)
                .Select(row => row.Task)
                .Distinct()
                .Order();
    }

    [Theory, MemberData(nameof(Stories))]
    public void A_fact_outranks_a_presumption_and_invents_no_work(string kind, int seed)
    {
        foreach (var (before, after) in Story.Of(kind, seed).Turns)
        {
            var reported = after.Rows.Where(row => row.State is WorkState.Started or WorkState.Done)
                .ToList();
            var presumed = after.Rows
                .Where(row => row.State == WorkState.Unconfirmed && !IsProved(after, row))
                .Where(row => after.MatesOf(row).All(mate => mate.State != WorkState.Done));
            Holds(after, presumed, row => !reported.Exists(fact => Clash(kind, fact, row)));

            var was = before.Rows
                .Where(row => row.Task == after.Last.Task && row.Pass == PassOf(after.Last))
                .ToList();
            if (after.Last.Type == ReportType.Missed)
            {
                Holds(
                    after,
                    was.SelectMany(after.RowsLike),
                    row => row.State != WorkState.Unconfirmed);
            }

            if (after.Last.Type != ReportType.Completed
                || was is not [{ State: not WorkState.Started } planned])
            {
                continue;
            }

            var done = Assert.Single(after.RowsLike(planned));
            Assert.Equal(WorkState.Done, done.State);

            // A workshop's closed days may lengthen a visit, and the work that started next may
            // have cut a presumed one short.
            var longest = Story.Of(kind, seed).Moments
                .SelectMany(moment => moment.RowsLike(planned))
                .Where(row => row.State != WorkState.Done).Max(row => row.End - row.Start);
            Holds(after, [done], row =>
                row.End - row.Start <= longest + (after.Scenario.Kind.Name == "fleet" ? 4 : Slack));
        }
    }

    [Theory, MemberData(nameof(Stories))]
    public void Reports_on_one_task_mean_the_same_in_any_order(string kind, int seed)
    {
        var story = Story.Of(kind, seed);
        var opening = story.Moments[0];
        var row = opening.Rows.Where(row =>
            row.Start > 0 && opening.RowsLike(row).Count() == 1 && !opening.MatesOf(row).Any())
                .ElementAt(seed % 4);
        var start = row.Start + (seed % 2);
        var end = row.End + 1;
        if (kind == Story.FleetInHours)
        {
            start = Math.Round(start * 1440) / 1440;
            end = Math.Round(end * 1440) / 1440;
        }

        var inOrder = opening.ThenOf(row, ReportType.Started, start)
            .ThenOf(row, ReportType.Completed, end);
        var reversed = opening.ThenOf(row, ReportType.Completed, end)
            .ThenOf(row, ReportType.Started, start);

        Assert.All([inOrder, reversed], moment => Assert.Equal(
            [(start, end, WorkState.Done)],
            moment.RowsLike(row).Select(done => (done.Start, done.End, done.State))));
    }

    [Theory, MemberData(nameof(Stories))]
    public void Silence_is_never_completion(string kind, int seed)
    {
        var story = Story.Of(kind, seed);
        foreach (var (before, after) in story.Turns)
        {
            var retracted = after.Scenario.Reports.Select(report => report.TextOf("report"))
                .ToHashSet();
            var completed = after.Scenario.Reports.Where(report =>
                report.Type == ReportType.Completed && !retracted.Contains(report.Id));
            var flagged = after.Result.Alerts.Where(alert => alert.Type == AlertType.Unconfirmed)
                .Select(alert => alert.Task);
            var unconfirmed = after.Rows.Where(row => row.State == WorkState.Unconfirmed).ToList();

            Holds(
                after,
                after.Rows,
                row => row.State is not null || row.Start < 0 || row.Start >= after.Now - Slack);
            Holds(after, after.Rows, row =>
                row.State != WorkState.Done || completed.Any(report => report.Task == row.Task));
            Holds(after, unconfirmed, row => flagged.Contains(row.Task));
            Holds(
                after,
                unconfirmed,
                row => !(row.End + story.ConfirmWithin <= after.Now) || IsProved(after, row));
            Holds(
                after,
                before.Rows.Where(row =>
                    row.State == WorkState.Unconfirmed
                        && !(row.Pass > 0)
                        && after.Last.Type != ReportType.Retracted),
                row => after.RowsLike(row).Any()
                    || after.Plan.Unassigned.Any(left => left.Task == row.Task)
                    || IsIncluded(after, row));
            Assert.Equal(after.Result.Alerts.Count,
                after.Result.Alerts.DistinctBy(alert => (alert.Type, alert.Task ?? alert.Message))
                    .Count());
        }

        static bool IsIncluded(Moment moment, Assignment row) =>
            moment.Plan.Changes.Any(change =>
                change.Task == row.Task
                    && change.Cause.StartsWith("is done as part of", StringComparison.Ordinal));
    }

    [Theory, MemberData(nameof(Stories))]
    public void Work_completed_on_a_date_was_done_on_that_date(string kind, int seed)
    {
        var opening = Story.Of(kind, seed).Moments[0];
        var calendar = opening.Scenario.Problem.Calendar;
        Assert.NotNull(calendar);
        var row = opening.Rows.Where(row => row.Start > 0 && !opening.MatesOf(row).Any())
            .ElementAt(seed % 8);
        var last = opening.RowsLike(row).Max(part => part.End) - (calendar.HasWholeDays ? 0.01 : 1);
        var day = calendar.ToMoment(last).Date.PlusDays(seed % 3 == 0 ? 8 : 0);
        if (calendar.ToTime(day.AtMidnight()) < 0) day = day.PlusDays(1);

        var done = opening.ThenOf(row, ReportType.Completed, $"{day:yyyy-MM-dd}");

        var dawn = calendar.ToTime(day.AtMidnight());
        var midnight = calendar.ToTime(day.PlusDays(1).AtMidnight());
        var ending = done.RowsLike(row).MaxBy(part => part.End);
        Holds(done, [ending], part =>
            part is { State: WorkState.Done }
                && part.End > dawn
                && part.End <= Math.Ceiling(midnight));
        Assert.Equal(done.RowsLike(row), (done with { Result = done.Replanned() }).RowsLike(row));
    }

    [Theory, MemberData(nameof(Stories))]
    public void A_breach_stays_one_once_it_is_published_and_keeps_its_identity(
        string kind, int seed)
    {
        foreach (var moment in Story.Of(kind, seed).Moments)
        {
            var breaches = Judged(moment.Plan.Violations ?? []);
            var again = Judged(
                Planner.Check(moment.Scenario, moment.Plan, moment.Baseline).Violations);
            Holds(
                moment,
                breaches,
                breach => breach.Subject is not null && again.Any(breach.Continues));
            Holds(moment, again, breach => breaches.Any(breach.Continues));

            List<Violation> Judged(IEnumerable<Violation> all) =>
                [.. all.Where(breach => !IsInQueue(moment, breach))];
        }
    }

    [Theory, MemberData(nameof(Stories))]
    public void Every_chain_of_causes_ends_at_a_report_or_at_a_better_plan(string kind, int seed)
    {
        foreach (var moment in Story.Of(kind, seed).Moments)
        {
            var changes = moment.Plan.Changes;
            Holds(moment, changes, change =>
                change.Cause.Contains("(report r") || change.Cause.Contains("makes a better plan"));
            var ended = new HashSet<string>();
            for (var known = -1; known < ended.Count;)
            {
                known = ended.Count;
                foreach (var change in changes)
                {
                    var link = Link().Match(change.Cause);
                    if (!link.Success || ended.Contains(link.Groups[1].Value))
                    {
                        ended.Add(change.Task);
                    }
                }
            }

            Holds(moment, changes, change => ended.Contains(change.Task));
        }
    }

    [GeneratedRegex("^(?:follows|makes room for) (.+?): ")]
    private static partial Regex Link();

    /// <summary>
    /// Under a fleet's at-workshop rule, a vehicle that is due for two visits must come for the
    /// second as soon as it is free. So that one window moves with the first visit.
    /// </summary>
    private static bool IsInQueue(Moment moment, Violation breach) =>
        breach.Rule == "window" && moment.Scenario.Kind.Name == "fleet"
        && moment.Rows.First(row => row.Task == breach.Subject) is var late
        && moment.Rows.Any(row =>
        row.Asset == late.Asset
            && row.End >= moment.Now
            && (row.Start < late.Start || row.Arrive <= moment.Now));

    private static int? PassOf(Report report) =>
        report.Document.TryGetProperty("pass", out var pass) ? pass.GetInt32() : null;

    /// <summary>
    /// In a shop, a report on an operation proves that those before it in its job were done.
    /// </summary>
    private static bool IsProved(Moment moment, Assignment row) =>
        moment.Scenario.Kind.Name == "shop" && moment.Rows.Any(
        other => other.Asset == row.Asset && other.State is WorkState.Started or WorkState.Done
            && other.Start >= row.Start);

    private static bool Clash(string kind, Assignment fact, Assignment row)
    {
        var isShared = kind is "generators" or "ships"
            ? fact.Asset == row.Asset
            : fact.Resource == row.Resource;
        return isShared && Math.Max(fact.Start, row.Start) < Math.Min(fact.End, row.End) - Slack;
    }

    private static void Holds<T>(Moment moment, IEnumerable<T> items, Func<T, bool> law)
    {
        var against = items.Where(item => !law(item))
            .Select(item => JsonSerializer.Serialize(item, Json.Options))
            .ToList();
        if (against.Count > 0)
        {
            Assert.Fail($"{string.Join('\n', against.Take(3))}\nafter\n{moment}");
        }
    }
}
