using System.Runtime.CompilerServices;

namespace Replan.Scheduling.Machines;

/// <summary>
/// The work that is left to plan, in dense arrays. Jobs and machines are numbered in id order,
/// times count from now, and a share is a share of what is left of its job. A job has at most one
/// part on a machine, so the pair numbers the part.
/// </summary>
/// <param name="times">By part: the time for all that is left of the job.</param>
/// <param name="firstSetups">By part: its setup at the head of the queue.</param>
/// <param name="setupRows">By part: the setups that may follow it, by their columns.</param>
/// <param name="setupColumns">By job: its column in a row of setups.</param>
internal sealed class MachinesSearchModel(
    double[] times, double[] firstSetups, double[][] setupRows, int[] setupColumns)
{
    /// <summary>Stands for the job before the first in a queue, and after the last.</summary>
    public const int None = -1;

    /// <summary>The smallest share that the search makes where the problem sets no limit.</summary>
    public const double DefaultMinShare = 1e-3;

    public required Brief<MachinesProblem> Brief { get; init; }

    public required MachinesCommitments Commitments { get; init; }

    public required string[] JobIds { get; init; }

    public required string[] MachineIds { get; init; }

    /// <summary>The jobs that cannot be planned at all, and so have no number.</summary>
    public required Unassigned[] Impossible { get; init; }

    public int JobCount { get; } = setupColumns.Length;

    public required int MachineCount { get; init; }

    /// <summary>At most one for each machine.</summary>
    public required int CrewCount { get; init; }

    /// <summary>The length of an array that is indexed by <see cref="PartOf"/>.</summary>
    public int PairCount => times.Length;

    /// <summary>By job: how much of the whole job is left.</summary>
    public required double[] ShareLeft { get; init; }

    /// <summary>By job; 1 where it cannot be split.</summary>
    public required double[] MinShare { get; init; }

    /// <summary>By job: a pin fixes each of its parts.</summary>
    public required bool[] IsLocked { get; init; }

    /// <summary>By machine: the end of its begun work, or now.</summary>
    public required double[] BusyUntil { get; init; }

    /// <summary>By machine: when it is first both idle and in service.</summary>
    public required double[] FreeFrom { get; init; }

    /// <summary>No plan ends before this. It is negative when all begun work is past.</summary>
    public required double LastBegunEnd { get; init; }

    public required bool CanSplit { get; init; }

    /// <summary>Whether outages, pins, begun work or a published plan fix any time.</summary>
    public required bool HasFixedTimes { get; init; }

    /// <summary>Whether any machine or crew has shifts or holidays.</summary>
    public required bool HasClosedHours { get; init; }

    /// <summary>By job.</summary>
    public required bool[] IsPausable { get; init; }

    /// <summary>By part: the most that fits a shift. Null where nothing ever closes.</summary>
    public required double[]? MaxShares { get; init; }

    /// <summary>By machine: the longest setup that fits its hours and the crews'.</summary>
    public required double[] LongestSetup { get; init; }

    /// <summary>Null unless tardiness is among the objectives.</summary>
    public required DueDates? DueDates { get; init; }

    public required bool CountsMakespan { get; init; }

    public required bool IsTardinessFirst { get; init; }

    public bool CountsTardiness => DueDates is not null;

    public bool WantsFront => CountsMakespan && CountsTardiness;

    public ObjectiveWeights FirstObjective =>
        IsTardinessFirst ? ObjectiveWeights.OnlyTardiness : ObjectiveWeights.OnlyMakespan;

    public bool AreCrewsScarce => CrewCount < MachineCount;

    /// <summary>Whether a machine may have to wait, and so end later than its load says.</summary>
    public bool HasWaits => HasFixedTimes || HasClosedHours || AreCrewsScarce;

    /// <summary>Whether there is a published plan, and moving its jobs has a price.</summary>
    public bool HasChangeCost => Brief is { Published: not null, ChangeCost: > 0 };

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int PartOf(int machine, int job) => (machine * JobCount) + job;

    /// <summary>For all that is left of the job; infinite where it may not go.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Time(int machine, int job) => times[PartOf(machine, job)];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool CanRun(int machine, int job) => Time(machine, job) < double.PositiveInfinity;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double MaxShare(int machine, int job) =>
        MaxShares is null ? double.PositiveInfinity : MaxShares[PartOf(machine, job)];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Setup(int machine, int before, int job)
    {
        if (job < 0) return 0;
        return before < 0
            ? firstSetups[PartOf(machine, job)]
            : setupRows[PartOf(machine, before)][setupColumns[job]];
    }

    public IEnumerable<int> MachinesFor(int job) =>
        Enumerable.Range(0, MachineCount).Where(machine => CanRun(machine, job));

    public IEnumerable<int> JobsFor(int machine) =>
        Enumerable.Range(0, JobCount).Where(job => CanRun(machine, job));

    public double FastestTime(int job) => MachinesFor(job).Min(machine => Time(machine, job));

    /// <summary>
    /// By job, the least and the mean setup on a machine after any other job that it can run, or
    /// the first setup where there is no other. Jobs of one family are counted together.
    /// </summary>
    public (double[] Least, double[] Mean) SetupsInto(int machine)
    {
        var width = JobCount == 0 ? 0 : setupRows[PartOf(machine, 0)].Length;
        var members = new int[width];
        var rows = new double[width][];
        foreach (var job in JobsFor(machine))
        {
            rows[setupColumns[job]] = setupRows[PartOf(machine, job)];
            members[setupColumns[job]]++;
        }

        var least = new double[width];
        var sum = new double[width];
        Array.Fill(least, double.PositiveInfinity);
        foreach (var family in setupColumns.Distinct().Where(family => members[family] > 0))
        {
            var row = rows[family];
            var count = members[family];
            for (var next = 0; next < width; next++)
            {
                var others = next == family ? count - 1 : count;
                if (row[next] < least[next] && others > 0) least[next] = row[next];
                sum[next] += others * row[next];
            }
        }

        var otherJobs = members.Sum() - 1;
        return (ByJob(column => least[column]), ByJob(column => sum[column] / otherJobs));

        double[] ByJob(Func<int, double> value) =>
        [
            .. setupColumns.Select(
                (column, job) => otherJobs > 0 ? value(column) : Setup(machine, None, job)),
        ];
    }
}
