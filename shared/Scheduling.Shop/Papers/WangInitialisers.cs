namespace Replan.Scheduling.Shop;

/// <summary>
/// Wang's three ways to assign machines and six ways to order operations; a new chromosome takes one of each at random.
/// </summary>
internal sealed class WangInitialisers(Floor floor)
{
    private readonly Permutations _permutations = new(floor);

    private enum Routing
    {
        Random,
        ProcessingTimeRoulette,
        WorkloadRoulette,
    }

    private enum Sequencing
    {
        Random,
        MostWorkRemaining,
        MostOperationsRemaining,
        LongestProcessingTime,
        MostRemainingMachineOperations,
        MostRemainingMachineWorkload,
    }

    public Schedule Create(Rng rng)
    {
        var schedule = new Schedule(floor.Steps.Length);
        _permutations.Shuffle(schedule.Order, rng);
        Route(schedule, (Routing)rng.Next(Enum.GetValues<Routing>().Length), rng);
        var sequencing = (Sequencing)rng.Next(Enum.GetValues<Sequencing>().Length);
        if (sequencing != Sequencing.Random) Dispatch(schedule, sequencing, rng);
        return schedule;
    }

    /// <summary>The paper says only that less is likelier; here a machine's share of the wheel is the inverse.</summary>
    private void Route(Schedule schedule, Routing routing, Rng rng)
    {
        var loads = new long[floor.Machines.Length];
        foreach (var step in schedule.Order)
        {
            var options = floor.Steps[step].Options;
            var spin = rng.NextDouble() * options.Sum(Share);
            var choice = 0;
            while (choice < options.Length - 1 && (spin -= Share(options[choice])) >= 0) choice++;
            schedule.Choice[step] = choice;
            loads[options[choice].Machine] += options[choice].Time;
        }

        double Share(Option option) => routing == Routing.Random
            ? 1
            : 1.0 / Math.Max(1, option.Time + (routing == Routing.WorkloadRoulette ? loads[option.Machine] : 0));
    }

    /// <summary>
    /// Each job waits with its next step at that step's machine. The machine rules take the busiest machine with a job waiting
    /// and its most urgent job; the others take the most urgent job of all. Ties fall at random.
    /// </summary>
    private void Dispatch(Schedule schedule, Sequencing rule, Rng rng)
    {
        var byMachine = rule is Sequencing.MostRemainingMachineOperations or Sequencing.MostRemainingMachineWorkload;
        var counts = rule is Sequencing.MostOperationsRemaining or Sequencing.MostRemainingMachineOperations;
        var ofJob = new long[floor.Jobs.Length];
        var ofMachine = new long[floor.Machines.Length];
        var routes = Array.ConvertAll(floor.Jobs, _ => new Queue<int>());
        var waiting =
            Enumerable.Range(0, byMachine ? ofMachine.Length : 1).Select(_ => new PriorityQueue<int, double>()).ToArray();
        foreach (var step in schedule.Order)
        {
            routes[floor.Steps[step].Job].Enqueue(step);
            Count(step, 1);
        }

        for (var job = 0; job < routes.Length; job++) Advance(job);
        for (var i = 0; i < schedule.Order.Length; i++)
        {
            var busiest = -1;
            for (var machine = 0; machine < waiting.Length; machine++)
            {
                if (waiting[machine].Count > 0 && (busiest < 0 || ofMachine[machine] > ofMachine[busiest])) busiest = machine;
            }

            var step = schedule.Order[i] = waiting[busiest].Dequeue();
            Count(step, -1);
            Advance(floor.Steps[step].Job);
        }

        Option OptionOf(int step) => floor.Steps[step].Options[schedule.Choice[step]];

        void Count(int step, int sign)
        {
            var amount = sign * (counts ? 1 : OptionOf(step).Time);
            ofJob[floor.Steps[step].Job] += amount;
            ofMachine[OptionOf(step).Machine] += amount;
        }

        void Advance(int job)
        {
            if (!routes[job].TryDequeue(out var step)) return;
            var urgency = rule == Sequencing.LongestProcessingTime ? OptionOf(step).Time : ofJob[job];
            waiting[byMachine ? OptionOf(step).Machine : 0].Enqueue(step, rng.NextDouble() - urgency);
        }
    }
}
