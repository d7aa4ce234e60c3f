namespace Replan.Scheduling.Routes;

/// <summary>Cuts a large plan into regions of nearby routes, so that threads improve different parts of one plan.</summary>
internal static class Regions
{
    /// <summary>A region with fewer visits or routes than this has too little to trade.</summary>
    private const int FewestVisits = 150;
    private const int FewestRoutes = 8;

    public static int CountFor(int[][] tours, int threads) =>
        Math.Clamp(
            Math.Min(tours.Sum(tour => tour.Length) / FewestVisits, tours.Count(tour => tour.Length > 0) / FewestRoutes), 1,
                threads);

    /// <summary>Halves the routes again and again, by which of two visits drawn at random they lie nearer to.</summary>
    public static Region[] Cut(Day day, int[][] tours, int count, Rng rng)
    {
        var pieces = new List<Piece>();
        var idle = new List<int>();
        var isPlaced = new bool[day.Visits.Length];
        for (var crew = 0; crew < tours.Length; crew++)
        {
            if (tours[crew].Length > 0) pieces.Add(new Piece(crew, tours[crew]));
            else idle.Add(crew);
            foreach (var visit in tours[crew]) isPlaced[visit] = true;
        }

        for (var visit = 0; visit < isPlaced.Length; visit++)
        {
            if (!isPlaced[visit]) pieces.Add(new Piece(-1, [visit]));
        }

        var parts = new List<Piece[]>();
        Halve(day, [.. pieces], count, rng, parts);
        var shift = rng.Next(count);
        return
        [
            .. parts.Select((part, index) => new Region(
                [.. part.Select(piece => piece.Crew).Where(crew => crew >= 0), .. idle.Where(
                    (_, at) => (at + shift) % count == index)],
                [.. part.Where(piece => piece.Crew < 0).Select(piece => piece.Visits[0])])),
        ];
    }

    public static Draft Join(Region[] regions, Draft[] parts)
    {
        var tours = new int[parts[0].Tours.Length][];
        var score = default(Score);
        for (var index = 0; index < regions.Length; index++)
        {
            foreach (var crew in regions[index].Crews) tours[crew] = parts[index].Tours[crew];
            score += parts[index].Score;
        }

        return new Draft(tours, score);
    }

    private static void Halve(Day day, Piece[] pieces, int count, Rng rng, List<Piece[]> parts)
    {
        if (count == 1)
        {
            parts.Add(pieces);
            return;
        }

        var one = day.Visits[rng.Next(day.Visits.Length)].Place;
        var other = day.Visits[rng.Next(day.Visits.Length)].Place;
        var leanings = new double[pieces.Length];
        var wanted = 0.0;
        for (var index = 0; index < pieces.Length; index++)
        {
            foreach (var visit in pieces[index].Visits)
            {
                var place = day.Visits[visit].Place;
                leanings[index] += Math.Pow(day.Roads.Between(one, place).OrNothing.Time, 2) - Math.Pow(
                    day.Roads.Between(other, place).OrNothing.Time, 2);
            }

            leanings[index] /= pieces[index].Visits.Length;
            wanted += (double)pieces[index].Visits.Length * (count / 2) / count;
        }

        Array.Sort(leanings, pieces);
        var cut = 0;
        while (cut < pieces.Length && wanted > pieces[cut].Visits.Length / 2.0) wanted -= pieces[cut++].Visits.Length;
        Halve(day, pieces[..cut], count / 2, rng, parts);
        Halve(day, pieces[cut..], count - (count / 2), rng, parts);
    }

    /// <summary>A route, or with crew -1 an unplaced visit.</summary>
    private sealed record Piece(int Crew, int[] Visits);
}
