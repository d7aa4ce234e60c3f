namespace Replan.Scheduling.Ships;

/// <summary>What one ship's timetable adds by itself, whatever the other ships do.</summary>
/// <param name="Changes">The price of its moves and its waiting.</param>
/// <param name="Harm">How far it breaks the ship's own rules: services and pins.</param>
/// <param name="Penalty">The price of that harm.</param>
internal readonly record struct TimetableScore(
    double Cost, double Length, double Changes, double Harm, double Penalty)
{
    public static TimetableScore Of(ReplanModel replan, int ship, Timetable timetable)
    {
        var ranges = replan.Ranges[ship];
        var modes = replan.Model.Ships[ship].Modes;
        var cost = 0.0;
        var length = 0.0;
        var changes = 0.0;
        var harm = 0.0;
        var penalty = 0.0;
        var since = 0;
        var freeAt = ranges.Ship.FreeAt;
        for (var row = 0; row < timetable.Starts.Length; row++)
        {
            var docking = ranges.Ship.Open[row];
            var start = timetable.Starts[row];
            var mode = timetable.Modes[row];
            var duration = docking.DurationIn(mode);
            var counted = ranges.ShareOf(row) * duration;
            cost += counted * modes[ranges.Positions[row]][mode].Rate;
            length += counted;
            if (docking.Unmoved is { } was)
            {
                var isOtherMode = mode != (was.Mode ?? 0);
                changes += replan.ChangePrice(docking, start - (int)was.Start, isOtherMode);
            }

            if (docking.WaitsSince is not null) changes += replan.WaitPrice * (start - freeAt);

            var gap = start - since;
            var stretch = Math.Max(0, Math.Max(docking.Least - gap, gap - docking.Most));
            var breaksPin = (docking.Pin?.Start ?? start) != start || !docking.PinAllows(mode);
            harm += (ReplanModel.ServiceHarm * stretch) + (breaksPin ? ReplanModel.PinHarm : 0);
            penalty += (replan.StretchPrice * stretch) + (breaksPin ? replan.PinPrice : 0);
            since = start + duration;
            freeAt = since;
        }

        return new TimetableScore(cost, length, changes, harm, penalty);
    }
}
