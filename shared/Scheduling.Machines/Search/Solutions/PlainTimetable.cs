using System.Runtime.CompilerServices;

namespace Replan.Scheduling.Machines;

/// <summary>The timetable of a plan in which a machine waits for nothing but a crew.</summary>
internal sealed class PlainTimetable(MachinesSearchModel model) : Timetable(model)
{
    /// <summary>When each crew is free, soonest first.</summary>
    private readonly double[] _crewFree = new double[model.CrewCount];

    public override double WorkPerRun { get; } =
        WorkPerPart * (model.JobCount + model.MachineCount);

    public override void Run(MachinesSolution solution)
    {
        Reset(solution);
        var crewFree = _crewFree;
        Array.Clear(crewFree);
        for (var m = 0; m < Ends.Length; m++) Advance(solution, m);
        for (var m = NextToServe(0); m >= 0; m = NextToServe(crewFree[0]))
        {
            var index = Model.PartOf(m, solution.JobAt(m, NextPlace[m]));
            ref var part = ref solution.Parts[index];
            var setupStart = double.MaxNative(Ends[m], crewFree[0]);
            var start = setupStart + part.Setup;
            ReplaceSoonest(crewFree, start);
            Place(m, index, part, setupStart, start);
            Advance(solution, m);
        }
    }

    /// <summary>Drops the first of some sorted times and sorts one in, without branches.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void ReplaceSoonest(double[] times, double time)
    {
        for (var i = 1; i < times.Length; i++)
        {
            times[i - 1] = double.MinNative(time, times[i]);
            time = double.MaxNative(time, times[i]);
        }

        times[^1] = time;
    }

    /// <summary>Runs a machine on until it needs a crew.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Advance(MachinesSolution solution, int machine)
    {
        while (NextPlace[machine] < solution.QueueLength[machine])
        {
            var index = Model.PartOf(machine, solution.JobAt(machine, NextPlace[machine]));
            ref var part = ref solution.Parts[index];
            if (part.Setup > 0 && _crewFree.Length < Ends.Length)
            {
                WaitForCrew(machine, Ends[machine], part);
                return;
            }

            Place(machine, index, part, Ends[machine], Ends[machine] + part.Setup);
        }

        FinishMachine(machine);
    }
}
