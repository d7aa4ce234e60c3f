namespace Replan.Scheduling.Ships;

/// <summary>One start and choice of modes for one ship.</summary>
/// <param name="Extra">By how many cells its cycle exceeds the ship's shortest.</param>
internal sealed record CycleOption(
    int Start, short[] Modes, double Cost, int Extra, DockingSpan[] Spans)
{
    /// <summary>Every option of a ship, the cheapest first.</summary>
    public static CycleOption[] AllOf(ShipsSearchModel model, SearchShip ship)
    {
        var firstStart = model.CellOf(ship.Cycle.Ship.Start ?? 0);
        var shortest = ship.Cycle.Shortest / model.CellLength;
        return
        [
            .. from modes in EveryChoiceOfModes(ship)
               let length = ship.Length(modes)
               let cost = ship.Cost(modes)
               from start in Enumerable.Range(firstStart, ship.IsFree ? length : 1)
               orderby cost
               let spans = SpansOf(model, ship, start, modes)
               select new CycleOption(start, modes, cost, length - shortest, spans),
        ];
    }

    /// <summary>No fewer than <see cref="AllOf"/> gives.</summary>
    public static double MostOf(ShipsSearchModel model, SearchShip ship)
    {
        var starts = ship.IsFree ? ship.Cycle.Longest / model.CellLength : 1;
        return ship.Modes.Aggregate((double)starts, (count, modes) => count * modes.Length);
    }

    private static IEnumerable<short[]> EveryChoiceOfModes(SearchShip ship)
    {
        IEnumerable<short[]> choices = [[]];
        foreach (var modes in ship.Modes)
        {
            choices =
                from head in choices
                from mode in Enumerable.Range(0, modes.Length)
                select (short[])[.. head, (short)mode];
        }

        return choices;
    }

    private static DockingSpan[] SpansOf(
        ShipsSearchModel model, SearchShip ship, int start, short[] modes)
    {
        var spans = new List<DockingSpan>();
        foreach (var span in new CycleSpans(model, ship, start, modes)) spans.Add(span);
        return [.. spans];
    }
}
