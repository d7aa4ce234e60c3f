namespace Replan.Scheduling.Machines;

/// <summary>
/// Estimates what a move does to the tardiness from the queues that it has changed, without a
/// timetable. Each machine is taken to keep its pace, with its waits spread evenly over its queue.
/// </summary>
internal sealed class TardinessForecast(
    MachinesSearchModel model, DueDates dues, MachinesSolution solution)
{
    /// <summary>By machine, in the accepted solution: its time for each period of load.</summary>
    private readonly double[] _pace = new double[model.MachineCount];

    /// <summary>By machine, in the accepted solution.</summary>
    private readonly double[] _tardiness = new double[model.MachineCount];

    /// <summary>How many parts the last forecast read.</summary>
    public int PartsRead { get; private set; }

    /// <summary>Takes the solution, with these timed ends, as the accepted one.</summary>
    public void Reset(double[] ends)
    {
        for (var m = 0; m < ends.Length; m++)
        {
            var load = solution.Load[m] - model.FreeFrom[m];
            _pace[m] = load > Tolerances.Search ? (ends[m] - model.FreeFrom[m]) / load : 1;
            _tardiness[m] = OfQueue(m);
        }
    }

    /// <summary>By how much the edits since the last commit seem to add to the tardiness.</summary>
    public double Change()
    {
        PartsRead = 0;
        var change = 0.0;
        for (var edit = 0; edit < solution.EditCount; edit++)
        {
            var machine = solution.MachineOfEdit(edit);
            if (!IsFirstEditOf(machine, edit)) continue;
            change += OfQueue(machine) - _tardiness[machine];
            PartsRead += solution.QueueLength[machine];
        }

        return change;
    }

    private bool IsFirstEditOf(int machine, int edit)
    {
        for (var earlier = 0; earlier < edit; earlier++)
        {
            if (solution.MachineOfEdit(earlier) == machine) return false;
        }

        return true;
    }

    /// <summary>A part of a split job answers for its share of the job's weight.</summary>
    private double OfQueue(int machine)
    {
        var time = model.FreeFrom[machine];
        var pace = _pace[machine];
        var tardiness = 0.0;
        foreach (var job in solution.Queue(machine))
        {
            ref var part = ref solution.PartOf(machine, job);
            time += pace * (part.Setup + part.Work);
            tardiness += part.Share * dues.Tardiness(job, time);
        }

        return tardiness;
    }
}
