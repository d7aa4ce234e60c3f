namespace Replan.Scheduling.Ships;

// A re-plan: begun work stays, and each pass ahead has its own mode and a service within its slack.
internal sealed partial class ShipsChecker
{
    /// <summary>The rows that no docking has claimed yet. A malformed one stands as null.</summary>
    private Dictionary<(string Task, int Pass), Assignment?> _unclaimed = [];

    /// <summary>When the last docking counted for the ship in hand ended.</summary>
    private int _freeAt;

    private void CheckReplan(Plan plan)
    {
        var ships = ShipsCommitments.ForJudging(brief, plan);
        List<ShipCycle> cycles = [.. ships.Select(ship => ship.Cycle)];
        _unclaimed = Index(ShipDockings.WithAllPasses(Problem, cycles, plan), cycles);
        foreach (var ship in ships)
        {
            _freeAt = int.MinValue;
            CheckBegun(ship);
            CheckOpen(ship);
        }

        foreach (var row in _unclaimed.Values.OfType<Assignment>())
        {
            if (Problem.Repeat && row.Start >= Problem.Horizon) continue;
            _found.Note(KnownTask($"{Docking.NameOf(row)} has no place in its ship's cycle"));
        }
    }

    private void CheckBegun(CommittedShip ship)
    {
        foreach (var docking in ship.Begun)
        {
            if (Claim(docking) is not { } row || docking.Kept is not { } kept) continue;
            _found.Note(BegunWork(docking, row, kept));
            Count(new JobRow(ship.Cycle.Ship, docking.Job, row), (int?)kept.Arrive, hasBegun: true);
        }
    }

    private void CheckOpen(CommittedShip ship)
    {
        var since = 0;
        var freeAt = ship.FreeAt;
        foreach (var docking in ship.Open)
        {
            var mayBeLeftOut = docking.IsOptional && since + docking.Most >= Problem.Horizon;
            if (mayBeLeftOut && !_unclaimed.ContainsKey(docking.Key)) break;
            if (Claim(docking) is not { } row) break;

            var mode = row.Mode ?? 0;
            _found.Note(NotBeforeNow(docking, row)
                ?? OneAtATime(docking, row, freeAt)
                ?? Service(docking, row, since));
            _found.Note(Duration(row, docking.DurationIn(mode)));
            _found.Note(Mode(docking, mode));
            _found.Note(Split(docking.Job, row));
            if (docking.Pin is { } pin) _found.Note(Pin(pin, docking.Job, row));

            var pass = new JobRow(ship.Cycle.Ship, docking.Job, row);
            Count(pass, docking.WaitsSince, hasBegun: false);
            since = (int)row.End;
            freeAt = since;
        }
    }

    private Assignment? Claim(Docking docking)
    {
        var isListed = _unclaimed.Remove(docking.Key, out var row);
        _found.Note(EachTaskOnce(docking.Name, isListed ? 1 : 0));
        return row;
    }

    private void Count(JobRow pass, int? waitsSince, bool hasBegun)
    {
        var start = (int)pass.Row.Start;
        var end = (int)pass.Row.End;
        if (waitsSince is { } from)
        {
            _found.Stays.Add(Stay.Waiting(pass.Ship, Math.Max(from, _freeAt), start));
        }

        Occupy(pass, hasBegun);
        _found.Rows.Add(pass);
        _freeAt = end;
    }
}
