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
            var mode = replan.Modes[ship][row][timetable.Modes[row]];
            var variant = mode.Variant;
            var share = ranges.ShareOf(row);
            cost += (share * variant.Work * mode.Rate) + (share * mode.FixedCost);
            length += share * mode.Duration;
            if (docking.Unmoved is { } was)
            {
                var isOtherMode = !variant.IsDoneLike(was);
                changes += replan.ChangePrice(docking, start - (int)was.Start, isOtherMode);
            }

            if (docking.WaitsSince is not null) changes += replan.WaitPrice * (start - freeAt);

            var gap = start - since;
            var stretch = Math.Max(0, Math.Max(docking.Least - gap, gap - docking.Most));
            var isOffPin = (docking.Pin?.Start ?? start) != start;
            var breaksPin = isOffPin || !docking.PinAllows(variant.Mode);
            harm += (ReplanModel.ServiceHarm * stretch) + (breaksPin ? ReplanModel.PinHarm : 0);
            penalty += (replan.StretchPrice * stretch) + (breaksPin ? replan.PinPrice : 0);
            since = start + mode.Duration;
            freeAt = since;
        }

        return new TimetableScore(cost, length, changes, harm, penalty);
    }
}
