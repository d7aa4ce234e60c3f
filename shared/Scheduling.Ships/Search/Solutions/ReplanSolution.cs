namespace Replan.Scheduling.Ships;

/// <summary>The totals of a re-plan.</summary>
/// <param name="Price">That of the objectives and the changes.</param>
/// <param name="Penalty">What the search now charges for the harm.</param>
internal readonly record struct ReplanScore(Score Score, double Harm, double Price, double Penalty);

/// <summary>One worker's timetables for all ships, on a load that is kept in step.</summary>
internal sealed class ReplanSolution
{
    private readonly ReplanModel _replan;
    private readonly ShipsSearchModel _model;
    private readonly TimetableScore[] _scores;
    private double _begunCost;
    private double _begunLength;

    /// <summary>Begins with each ship on its nominal timetable.</summary>
    public ReplanSolution(ReplanModel replan)
    {
        _replan = replan;
        _model = replan.Model;
        _scores = new TimetableScore[replan.Ranges.Length];
        Load = new Load(_model);
        Timetables = [.. replan.Ranges.Select(ranges => ranges.Nominal.Copy())];
        for (var ship = 0; ship < Timetables.Length; ship++)
        {
            AddBegun(ship);
            Add(ship);
        }

        Load.Recount();
    }

    public Load Load { get; }

    public Timetable[] Timetables { get; }

    public SearchMode ModeOf(int ship, int row) =>
        _replan.Modes[ship][row][Timetables[ship].Modes[row]];

    public bool IsChanged(int ship) => _scores[ship].Changes > 0;

    public void Remove(int ship) => PutOpen(ship, sign: -1);

    /// <summary>Puts a removed ship back, on whatever timetable it now has.</summary>
    public void Add(int ship)
    {
        PutOpen(ship, sign: 1);
        _scores[ship] = TimetableScore.Of(_replan, ship, Timetables[ship]);
    }

    public void Set(int ship, Timetable timetable)
    {
        Remove(ship);
        Timetables[ship].CopyFrom(timetable);
        Add(ship);
    }

    /// <summary>The totals as of the load's last recount.</summary>
    public ReplanScore Total()
    {
        var cost = _begunCost;
        var length = _begunLength;
        var changes = 0.0;
        var harm = 0.0;
        var penalty = 0.0;
        foreach (ref readonly var own in _scores.AsSpan())
        {
            cost += own.Cost;
            length += own.Length;
            changes += own.Changes;
            harm += own.Harm;
            penalty += own.Penalty;
        }

        var score = new Score(cost, length, Load.Unready);
        harm += Load.Harm(ReplanModel.ResourceHarm);
        return new(score, harm, _replan.Rates.Of(score) + changes, penalty + Load.Penalty);
    }

    public ReplanCandidate Snapshot()
    {
        var total = Total();
        return new([.. Timetables.Select(timetable => timetable.Copy())], total.Harm, total.Price);
    }

    public bool IsAway(int ship, int period)
    {
        var open = _replan.Ranges[ship].Ship.Open;
        var timetable = Timetables[ship];
        for (var row = 0; row < open.Count; row++)
        {
            var from = open[row].WaitsSince ?? timetable.Starts[row];
            var until = timetable.Starts[row] + ModeOf(ship, row).Duration;
            if (from <= period && period < until) return true;
        }

        return false;
    }

    /// <summary>Adds or removes a ship's open dockings, and the time that it waits.</summary>
    private void PutOpen(int index, float sign)
    {
        var ranges = _replan.Ranges[index];
        var ship = _model.Ships[index];
        var timetable = Timetables[index];
        var freeAt = ranges.Ship.FreeAt;
        for (var row = 0; row < timetable.Starts.Length; row++)
        {
            var docking = ranges.Ship.Open[row];
            var start = timetable.Starts[row];
            var mode = ModeOf(index, row);
            if (docking.WaitsSince is not null) Put(ship, SearchShip.Waiting, freeAt, start, sign);
            freeAt = start + mode.Duration;
            Load.Put(ship, mode, _model.CellOf(start), sign);
            Load.Supplies?.Put(ship, mode, start, sign);
        }
    }

    /// <summary>
    /// Adds what no re-plan can change, with its part of the cost and length. The model's supplies
    /// are net of it already.
    /// </summary>
    private void AddBegun(int index)
    {
        var ranges = _replan.Ranges[index];
        var ship = _model.Ships[index];
        var freeAt = _model.Origin;
        var cost = 0.0;
        double length = ship.Services.Sum();
        foreach (var (place, docking) in ranges.Ship.Begun.Index())
        {
            if (docking.Kept is not { } row) continue;
            var variant = Variant.Of(row);
            var usual = ship.Modes[ranges.Ship.PositionOf(docking)][variant.Mode];
            var mode = usual with { Variant = variant, Duration = variant.Length };
            var splitCost = variant.Pause > 0 ? docking.Job.Maintenance.Split?.Cost ?? 0 : 0;
            Wait((int?)row.Arrive, (int)row.Start);
            freeAt = (int)row.End;
            Load.Put(ship, mode, _model.CellOf((int)row.Start), sign: 1);
            cost += ranges.Shares[place] * mode.Rate * variant.Work;
            cost += ranges.Shares[place] * (mode.FixedCost + splitCost);
            length += ranges.Shares[place] * (row.End - row.Start);
        }

        if (ranges.Ship.Open is [var next, ..]) Wait(next.WaitsSince, ranges.Ship.FreeAt);
        _begunCost += cost;
        _begunLength += length;

        void Wait(int? since, int until) =>
            Put(ship, SearchShip.Waiting, Math.Max(freeAt, since ?? until), until, sign: 1);
    }

    private void Put(SearchShip ship, int usage, int from, int until, float sign) =>
        Load.Put(ship, usage, _model.CellOf(from), _model.CellOf(until), sign);
}
