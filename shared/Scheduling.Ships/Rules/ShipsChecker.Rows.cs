namespace Replan.Scheduling.Ships;

// The rules on a ship's own rows. Each gives null when it is kept.
internal sealed partial class ShipsChecker
{
    private static Violation KnownTask(string why) => new("known-task", why);

    private static Violation? EachTaskOnce(string name, int rows) => rows switch
    {
        0 => new("each-task-once", $"{name} is missing from the plan"),
        1 => null,
        _ => new("each-task-once", $"{name} is planned more than once"),
    };

    private static Violation? Mode(Job job, Assignment row)
    {
        if (job.HasMode(row.Mode)) return null;
        var modes = $"its modes are 0 to {job.Modes.Count - 1}";
        return new("mode", $"{Docking.NameOf(row)} has no mode {row.Mode}; {modes}");
    }

    private static Violation? Mode(Docking docking, int mode)
    {
        if (docking.MayUse(mode)) return null;
        return new(
            "mode", $"{docking.Name} has a reported duration, so it cannot change to mode {mode}");
    }

    private static Violation? WholePeriods(Job job, Assignment row)
    {
        if (job.IsSound(row with { PauseStart = null, PauseEnd = null })) return null;
        return new(
            "whole-periods",
            $"{Docking.NameOf(row)} must start and then end on whole periods near the horizon");
    }

    private static Violation? Duration(Assignment row, int duration)
    {
        var planned = Variant.Of(row).Work;
        if (planned == duration) return null;
        var takes = $"takes {duration} periods in mode {row.Mode ?? 0}";
        return new("duration", $"{Docking.NameOf(row)} {takes}, not {planned}");
    }

    private static Violation? Split(Assignment row)
    {
        if (Job.HasSoundPause(row)) return null;
        return new(
            "split",
            $"{Docking.NameOf(row)} must pause from one whole period until a later one, "
            + "after its start and before its end");
    }

    private static Violation? Split(Job job, Assignment row)
    {
        var (_, work, first, pause) = Variant.Of(row);
        if (pause == 0) return null;
        var name = Docking.NameOf(row);
        if (job.Maintenance.Split is not var (_, minPart, maxPause))
        {
            return new("split", $"{name} pauses, but {job.Maintenance.Id} cannot be split");
        }

        if (pause > maxPause)
        {
            return new("split", $"{name} may pause for {maxPause} periods at most, not {pause}");
        }

        var shorter = Math.Min(first, work - first);
        if (shorter >= minPart) return null;
        return new(
            "split", $"each part of {name} must take {minPart} periods or more, not {shorter}");
    }

    private Violation? FirstStart(Ship ship, Assignment first, int cycleLength)
    {
        var earliest = ship.Start ?? 0;
        var latest = ship.Start ?? cycleLength - 1;
        if (earliest <= first.Start && first.Start <= latest) return null;
        var due = StartWindow.Describe(brief, earliest, latest);
        return new("first-start", $"{first.Task} must start {due}, not at {When(first.Start)}");
    }

    /// <summary>In an unbroken cycle a service has exactly its length.</summary>
    private Violation? Service(JobRow before, Assignment row)
    {
        var due = before.Row.End + before.Job.Service;
        if (row.Start == due) return null;
        return new(
            "service",
            $"{row.Task} must start {before.Job.Service} periods after {before.Row.Task} ends, "
            + $"at {When(due)}, not at {When(row.Start)}");
    }

    /// <summary>In a re-plan a service may use its slack.</summary>
    /// <param name="since">What the docking's window counts from.</param>
    private Violation? Service(Docking docking, Assignment row, int since)
    {
        var earliest = since + docking.Least;
        var latest = since + docking.Most;
        if (earliest <= row.Start && row.Start <= latest) return null;
        return Violation.Of(
            "service",
            docking.Name,
            $"{docking.Name} must start {StartWindow.Describe(brief, earliest, latest)} "
            + $"to keep the service before it within its slack, not at {When(row.Start)}");
    }

    private Violation? SteadyState(Assignment first, Assignment other, int cycleLength)
    {
        var due = InPass(first, other.Pass ?? 0, cycleLength);
        if (IsSameWork(other, due)) return null;
        return new("steady-state", $"{Docking.NameOf(other)} must repeat pass 0: {Describe(due)}");
    }

    private Violation? BegunWork(Docking docking, Assignment row, Assignment kept)
    {
        if (IsSameWork(row, kept)) return null;
        return new("begun-work", $"{docking.Name} has begun, so it must run {Describe(kept)}");
    }

    private Violation? NotBeforeNow(Docking docking, Assignment row)
    {
        if (row.Start >= brief.Now) return null;
        return new(
            "not-before-now",
            $"{docking.Name} starts at {When(row.Start)}, but it is now {When(brief.Now)}");
    }

    private Violation? OneAtATime(Docking docking, Assignment row, int freeAt)
    {
        if (row.Start >= freeAt) return null;
        var busy = $"its ship is in dock until {When(freeAt)}";
        return new("one-at-a-time", $"{docking.Name} starts at {When(row.Start)}, but {busy}");
    }

    private Violation? Pin(LogEntry pin, Job job, Assignment row)
    {
        if (pin.IsKeptBy(job, row)) return null;
        var planned = $"starts at {When(row.Start)} in mode {row.Mode ?? 0}";
        return Violation.Of("pin", pin.Task, $"{pin.Describe(brief)} but {planned}");
    }

    /// <summary>
    /// The rows by task and pass. An unknown or repeated row is named and left out; a malformed one
    /// is named and stands as null.
    /// </summary>
    private Dictionary<(string Task, int Pass), Assignment?> Index(
        IEnumerable<Assignment> rows, IEnumerable<ShipCycle> cycles)
    {
        var jobs = cycles.SelectMany(cycle => cycle.Jobs).ToDictionary(job => job.Task);
        var index = new Dictionary<(string, int), Assignment?>();
        foreach (var row in rows)
        {
            var key = (row.Task, row.Pass ?? 0);
            if (!jobs.TryGetValue(row.Task, out var job))
            {
                _found.Note(KnownTask($"there is no task {row.Task}"));
            }
            else if (index.ContainsKey(key))
            {
                _found.Note(EachTaskOnce(Docking.NameOf(row), rows: 2));
            }
            else
            {
                var fault = Mode(job, row) ?? WholePeriods(job, row) ?? Split(row);
                _found.Note(fault);
                index[key] = fault is null ? row : null;
            }
        }

        return index;
    }

    private static Assignment InPass(Assignment first, int pass, int cycleLength)
    {
        var shift = (double)cycleLength * pass;
        return first with
        {
            Pass = pass,
            Start = first.Start + shift,
            End = first.End + shift,
            PauseStart = first.PauseStart + shift,
            PauseEnd = first.PauseEnd + shift,
        };
    }

    private static bool IsSameWork(Assignment row, Assignment other) =>
        row.Start == other.Start && Variant.Of(row) == Variant.Of(other);

    private string Describe(Assignment row)
    {
        var pause = row is { PauseStart: { } from, PauseEnd: { } until }
            ? $", with a pause from {When(from)} until {When(until)}"
            : "";
        return $"from {When(row.Start)} until {When(row.End)} in mode {row.Mode ?? 0}{pause}";
    }

    private string When(double time) => brief.Describe(time);
}
