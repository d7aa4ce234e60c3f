namespace Replan.Scheduling.Machines;

/// <summary>Puts work into a solution one job at a time, each where it then does best.</summary>
internal sealed class GreedyInsertion(
    MachinesSearchModel model,
    FixedTimes? fixedTimes,
    MachinesSolution solution,
    Timetable timetable)
{
    /// <summary>How many parts may be timed in all while places are compared.</summary>
    public const double MostTimedParts = 3e6;

    private const double TimedPartsPerWork = 5000;

    /// <summary>The work that is taken to be left, however short the budget.</summary>
    private const double LeastWork = 20;

    /// <summary>How much more a job's own time counts than the machine's load so far.</summary>
    private const double FastMachinePreference = 5;

    /// <summary>Where tardiness comes first, ending soon matters more.</summary>
    private const double FastMachinePreferenceUnderTardiness = 2;

    /// <summary>Puts a place whose setup fits no shift behind every other.</summary>
    private const double UnfitSetupScore = 1e12;

    /// <summary>Of equally good places, the one that takes least machine time wins.</summary>
    private const double LoadTieBreak = 1e-6;

    /// <summary>Places are timed only in a re-plan, and only if the budget allows.</summary>
    public void InsertAll(List<UnplacedWork> unplaced, Budget budget)
    {
        var affordable = TimedPartsPerWork * Math.Max(LeastWork, budget.Left);
        var partsPerJob = Math.Min(MostTimedParts, affordable) / Math.Max(1, unplaced.Count);
        var timesPlaces = model.HasFixedTimes && partsPerJob >= model.PairCount;
        foreach (var work in unplaced)
        {
            if (!FitsOneMachine(work))
            {
                SplitToFitShifts(work.Job);
                solution.Commit();
                continue;
            }
            var best = timesPlaces && !budget.IsInterrupted
                ? ScorePlaces(work, partsPerJob).MinBy(place => place.Score)
                : PlaceByLoad(work);
            Insert(work, best.Machine, best.Place);
            solution.Commit();
        }
    }

    public bool FitsOneMachine(UnplacedWork work) =>
        model.MaxShares is null || model.MachinesFor(work.Job).Any(m => HasRoom(m, work));

    /// <summary>Where the job has a part already, that part grows instead.</summary>
    public void Insert(UnplacedWork work, int machine, int place)
    {
        if (solution.Has(machine, work.Job)) solution.AddShare(machine, work.Job, work.Share);
        else solution.Insert(machine, place, work.Job, work.Share);
    }

    /// <summary>Times the end of every queue, and as many other places as it can afford.</summary>
    public IEnumerable<ScoredPlace> ScorePlaces(UnplacedWork work, double mostTimedParts)
    {
        var stride = (int)Math.Ceiling((double)model.JobCount * model.JobCount / mostTimedParts);
        foreach (var machine in model.MachinesFor(work.Job).Where(m => HasRoom(m, work)))
        {
            var last = solution.QueueLength[machine];
            var first = solution.Has(machine, work.Job) ? last : 0;
            for (var place = last; place >= first; place -= stride)
            {
                Insert(work, machine, place);
                timetable.Run(solution);
                var score = timetable.Score(solution) + (LoadTieBreak * solution.Load.Sum());
                solution.Undo();
                yield return new ScoredPlace(machine, place, score);
            }
        }
    }

    /// <summary>
    /// On the machine where it ends soonest, with a lean towards the fast ones: last in the queue,
    /// or for a pinned job in its turn.
    /// </summary>
    private ScoredPlace PlaceByLoad(UnplacedWork work)
    {
        var best = 0;
        var least = double.PositiveInfinity;
        var preference =
            model.IsTardinessFirst ? FastMachinePreferenceUnderTardiness : FastMachinePreference;
        for (var m = 0; m < model.MachineCount; m++)
        {
            if (!HasRoom(m, work)) continue;
            var setup = model.Setup(m, solution.JobAt(m, solution.QueueLength[m] - 1), work.Job);
            var added = (work.Share * model.Time(m, work.Job)) + setup;
            var score = solution.Load[m] + (preference * added);
            if (fixedTimes?.Calendar is { } calendar)
            {
                score = model.FreeFrom[m] + (calendar.Pace[m] * (score - model.FreeFrom[m]));
                if (setup > model.LongestSetup[m] + Tolerances.Rounding) score += UnfitSetupScore;
            }
            if (score >= least) continue;
            best = m;
            least = score;
        }

        var pinned = fixedTimes?.PinnedStartOf(work.Job);
        var place = solution.QueueLength[best];
        while (place > 0 && FixedStart(best, solution.JobAt(best, place - 1)) > pinned) place--;
        return new ScoredPlace(best, place, least);
    }

    private bool HasRoom(int machine, UnplacedWork work) =>
        solution.ShareOf(machine, work.Job) + work.Share
            <= model.MaxShare(machine, work.Job) + Tolerances.Rounding;

    /// <summary>Shares all of a job among the fewest machines whose shifts can hold it.</summary>
    private void SplitToFitShifts(int job)
    {
        foreach (var machine in solution.MachinesOf(job).ToArray())
        {
            solution.Remove(machine, solution.PlaceOf(machine, job));
        }

        var chosen = new List<(int Machine, double Largest)>();
        var room = 0.0;
        var roomiestFirst = model.MachinesFor(job).OrderByDescending(m => model.MaxShare(m, job));
        foreach (var machine in roomiestFirst)
        {
            if (room >= 1 - Tolerances.Rounding) break;
            chosen.Add((machine, Math.Min(1, model.MaxShare(machine, job))));
            room += chosen[^1].Largest;
        }

        // Each gets the smallest share, and the rest in proportion to the room that it has left.
        var smallest = Math.Min(model.MinShare[job], 1.0 / chosen.Count);
        var reserved = chosen.Count * smallest;
        var filled = room > reserved ? (1 - reserved) / (room - reserved) : 0;
        foreach (var (machine, largest) in chosen)
        {
            solution.Append(machine, job, smallest + (filled * (largest - smallest)));
        }
    }

    private double FixedStart(int machine, int job) =>
        fixedTimes?.PinnedStartOf(job)
        ?? fixedTimes?.PublishedAs[model.PartOf(machine, job)]?.Start
        ?? 0;

    internal readonly record struct ScoredPlace(int Machine, int Place, double Score);
}
