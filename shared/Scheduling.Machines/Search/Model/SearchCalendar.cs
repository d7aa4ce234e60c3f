namespace Replan.Scheduling.Machines;

/// <summary>The machines' hours from now until a horizon.</summary>
internal sealed class SearchCalendar
{
    /// <param name="horizon">Counted from now.</param>
    public SearchCalendar(MachinesSearchModel model, double horizon)
    {
        var brief = model.Brief;
        var calendar = MachinesCalendar.Of(brief);
        Horizon = horizon;
        Machines = Array.ConvertAll(model.MachineIds, HoursOf);
        Pace = Array.ConvertAll(
            Machines, hours => horizon / Math.Max(hours.InService.WorkBetween(0, horizon), 1e-9));

        MachineHours HoursOf(string machine)
        {
            var ranges = calendar.HoursOf(machine, brief.Now, brief.Now + horizon).Ranges;
            var open = FromNow(ranges).With([new TimeRange(horizon, double.PositiveInfinity)]);
            var outages = brief.OutagesOf(machine)
                .Select(outage => new TimeRange(outage.From, outage.Until));
            return new MachineHours(open, FromNow(outages));
        }

        WorkingTime FromNow(IEnumerable<TimeRange> ranges) => WorkingTime.Of(ranges.Select(
            range => new TimeRange(Math.Max(0, range.From - brief.Now), range.To - brief.Now)));
    }

    /// <summary>A part that ends after this has found no shift.</summary>
    public double Horizon { get; }

    public MachineHours[] Machines { get; }

    /// <summary>By machine: the time that passes, on average, for each period of work.</summary>
    public double[] Pace { get; }
}
