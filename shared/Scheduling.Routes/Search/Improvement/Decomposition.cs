namespace Replan.Scheduling.Routes;

/// <summary>
/// Cuts a large plan into regions of nearby routes, so that threads improve different parts of it.
/// </summary>
internal static class Decomposition
{
    /// <summary>A region with fewer jobs or routes than these has too little to exchange.</summary>
    private const int FewestJobs = 150;

    private const int FewestRoutes = 8;

    public static int CountFor(int[][] tours, int threads)
    {
        var byJobs = tours.Sum(tour => tour.Length) / FewestJobs;
        var byRoutes = tours.Count(tour => tour.Length > 0) / FewestRoutes;
        return Math.Clamp(Math.Min(byJobs, byRoutes), 1, threads);
    }

    /// <summary>
    /// Halves the routes again and again, by which of two jobs drawn at random they lie nearer to.
    /// Idle teams are dealt out in turn.
    /// </summary>
    public static Region[] Cut(RoutesSearchModel model, int[][] tours, int count, Rng rng)
    {
        var parts = new List<Piece[]>();
        Halve(model, PiecesOf(model, tours), count, rng, parts);
        var idle = Enumerable.Range(0, tours.Length).Where(team => tours[team].Length == 0);
        var offset = rng.Next(count);
        return [.. parts.Select(RegionOf)];

        Region RegionOf(Piece[] part, int index)
        {
            var busy = part.Select(piece => piece.Team).Where(team => team >= 0);
            var ownIdle = idle.Where((_, at) => (at + offset) % count == index);
            var unplaced = part.Where(piece => piece.Team < 0).SelectMany(piece => piece.Jobs);
            return new Region([.. busy, .. ownIdle], [.. unplaced]);
        }
    }

    public static Snapshot Join(RoutesSearchModel model, Region[] regions, Snapshot[] parts)
    {
        var tours = new int[parts[0].Tours.Length][];
        StartLimits[] limits = [.. parts[0].Limits];
        var score = default(Score);
        foreach (var (region, part) in regions.Zip(parts))
        {
            foreach (var team in region.Teams) tours[team] = part.Tours[team];
            score += part.Score;
            if (limits.Length == 0) continue;
            var placed = region.Teams.SelectMany(team => tours[team])
                .Select(job => model.Jobs[job]);
            foreach (var job in placed.Where(job => job.Group is not null))
            {
                limits[job.LimitsIndex] = part.Limits[job.LimitsIndex];
            }
        }

        return new Snapshot(tours, score) { Limits = limits };
    }

    private static Piece[] PiecesOf(RoutesSearchModel model, int[][] tours)
    {
        var pieces = new List<Piece>();
        var isPlaced = new bool[model.Jobs.Length];
        for (var team = 0; team < tours.Length; team++)
        {
            if (tours[team].Length > 0) pieces.Add(new Piece(team, tours[team]));
            foreach (var job in tours[team]) isPlaced[job] = true;
        }

        var unplaced = Enumerable.Range(0, isPlaced.Length)
            .Where(job => !isPlaced[job])
            .GroupBy(job => FirstLinkedTo(model.Jobs[job], job))
            .Select(jobs => new Piece(-1, [.. jobs]));
        return [.. pieces, .. unplaced];
    }

    /// <summary>One number for all the jobs that can only be placed together.</summary>
    private static int FirstLinkedTo(SearchJob job, int index) =>
        job.Group?.Members[0] ?? (job.IsDelivery ? job.Pair : index);

    private static void Halve(
        RoutesSearchModel model, Piece[] pieces, int count, Rng rng, List<Piece[]> parts)
    {
        if (count == 1)
        {
            parts.Add(pieces);
            return;
        }

        var one = model.Jobs[rng.Next(model.Jobs.Length)].Place;
        var other = model.Jobs[rng.Next(model.Jobs.Length)].Place;
        var positions = Array.ConvertAll(pieces, piece => Position(model, piece, one, other));
        var wanted = pieces.Sum(piece => (double)piece.Jobs.Length * (count / 2) / count);
        Array.Sort(positions, pieces);
        var cut = 0;
        for (; cut < pieces.Length && wanted > pieces[cut].Jobs.Length / 2.0; cut++)
        {
            wanted -= pieces[cut].Jobs.Length;
        }

        Halve(model, pieces[..cut], count / 2, rng, parts);
        Halve(model, pieces[cut..], count - (count / 2), rng, parts);
    }

    /// <summary>Where a piece lies, on average, along the line from one place to another.</summary>
    private static double Position(RoutesSearchModel model, Piece piece, int one, int other)
    {
        var sum = 0.0;
        foreach (var job in piece.Jobs)
        {
            var place = model.Jobs[job].Place;
            var fromOne = model.Roads.Between(one, place).OrNothing.Time;
            var fromOther = model.Roads.Between(other, place).OrNothing.Time;
            sum += Math.Pow(fromOne, 2) - Math.Pow(fromOther, 2);
        }

        return sum / piece.Jobs.Length;
    }

    /// <summary>A route, or with team -1 unplaced jobs that belong together.</summary>
    private sealed record Piece(int Team, int[] Jobs);
}
