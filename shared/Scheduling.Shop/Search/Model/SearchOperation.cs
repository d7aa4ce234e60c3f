namespace Replan.Scheduling.Shop;

/// <summary>An operation that is still to be planned.</summary>
internal sealed class SearchOperation(string task, int job, Option[] options)
{
    public string Task => task;

    public int Job => job;

    /// <summary>In the order of their machines, and then of their workers.</summary>
    public Option[] Options => options;

    public IEnumerable<int> Machines => options
        .Where((option, choice) => choice == 0 || option.Machine != options[choice - 1].Machine)
        .Select(option => option.Machine);

    public bool HasOneMachine => options[0].Machine == options[^1].Machine;

    public long Shortest { get; } = options.Min(option => option.Time);

    /// <summary>0 for none.</summary>
    public int Family { get; init; }

    /// <summary>The time after its end for which its job cannot go on.</summary>
    public long Wait { get; init; }

    public bool MayPause { get; init; }

    /// <summary>It fits no usual shift, but some overtime.</summary>
    public bool NeedsOvertime { get; init; }

    /// <summary>It fits nowhere, so no plan is valid.</summary>
    public bool FitsNoShift { get; init; }

    /// <summary>The start that it is pinned to, or -1.</summary>
    public long Pin { get; init; } = -1;

    public bool IsPinned => Pin >= 0;

    /// <summary>Whether its only machine has a window set aside at its pin.</summary>
    public bool IsReserved { get; set; }

    /// <summary>-1 for new work.</summary>
    public long PublishedStart { get; init; } = -1;

    public bool IsPublished => PublishedStart >= 0;

    /// <summary>The index of its published option, or -1 when it no longer has that one.</summary>
    public int PublishedChoice { get; init; } = -1;

    /// <summary>
    /// Whether it could stay where the published plan has it, if nothing is there.
    /// </summary>
    public bool MayStay => PublishedChoice >= 0 && !IsPinned;

    /// <summary>How many moves it counts for when it leaves its published place.</summary>
    public int MoveWeight { get; init; } = 1;
}
