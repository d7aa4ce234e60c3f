namespace Replan.Scheduling.Shop;

/// <summary>
/// Pareto local search: again and again, a member of the front is improved under random prices for
/// the objectives, and every solution met on the way is offered to the front.
/// </summary>
internal sealed class ShopFrontSearch(SearchContext context, SearchSettings settings)
{
    /// <summary>
    /// More plans than this are no help to a planner, and each takes time to check.
    /// </summary>
    private const int MostPlans = 300;
    private const int FewestPlans = 4;

    // What checking takes for each row of each plan, and the most that it may take in all.
    private const double CheckingPerRow = 0.008;
    private const double MostCheckingWork = 1200;
    private const double MostCheckingShare = 0.3;

    // Before CP-SAT joins in, local search has this share or this much work, whichever is less.
    private const double ShareBeforeProof = 0.4;
    private const double WorkPerPairBeforeProof = 0.2;
    private const double ProofShare = 0.3;

    private const int SearchesPerRound = 4;
    private const int FewestSearches = 100;
    private const double LeastWorkPerSearch = 0.05;
    private const double MostWorkPerOperation = 0.1;

    private readonly int _operations = context.Model.Operations.Length;
    private ParetoArchive<ShopSolution> _front = new();

    /// <param name="mayProve">
    /// Whether CP-SAT may try to complete the front and prove it whole.
    /// </param>
    public List<ShopSolution> Explore(List<ShopSolution> starts, bool mayProve)
    {
        starts.ForEach(Offer);
        if (_front.Entries.Count == 0) return starts;

        // Each plan of a front is checked after the search, which takes time of its own.
        var whole = settings.Budget;
        var checkingPerPlan = CheckingPerRow * Math.Max(1, _operations);
        var checking = whole.IsRepeatable ? MostCheckingWork : MostCheckingShare * whole.Left;
        var plans = (int)Math.Clamp(checking / checkingPerPlan, FewestPlans, MostPlans);
        var budget = whole.IsRepeatable
            ? whole
            : whole.Next(Math.Max(0, whole.Left - (plans * checkingPerPlan)));
        var searchers = Enumerable.Range(0, settings.Threads).Select(NewSearcher).ToArray();
        if (mayProve)
        {
            var enough = WorkPerPairBeforeProof * _operations * _operations;
            Search(searchers, budget.Next(Math.Min(ShareBeforeProof * budget.Left, enough)));
            var run = new CpSat.CpSatRun(budget.Part(ProofShare), settings.Seed);
            CpSatProof.CompleteFront(context, _front, run, isTextbook: false);
        }

        if (!context.IsProved) Search(searchers, budget);
        context.IsProved &= _front.Entries.Count <= plans;
        return Thinned(plans);
    }

    private FrontMemberSearch NewSearcher(int thread) =>
        new(context, new ShopSearchSettings(settings), new Rng(settings.Seed, ~thread));

    /// <summary>
    /// In each round every thread works on a copy of the front, and the copies merge.
    /// </summary>
    private void Search(FrontMemberSearch[] searchers, Budget budget)
    {
        var usual = Math.Min(budget.Left / FewestSearches, MostWorkPerOperation * _operations);
        var workPerSearch = Math.Max(LeastWorkPerSearch, usual);
        var ideal = context.LowerBound.Point(context.Measures);
        while (!budget.IsOver && _front.Wants(ideal))
        {
            var copies = new ParetoArchive<ShopSolution>[searchers.Length];
            var round = budget.Next(SearchesPerRound * workPerSearch);
            round.InParallel(searchers.Length, (index, own) =>
            {
                var copy = new ParetoArchive<ShopSolution>();
                foreach (var (point, solution) in _front.Entries) copy.Add(point, solution);
                while (!own.IsOver) searchers[index].Improve(copy, own.Next(workPerSearch));
                copies[index] = copy;
            });
            foreach (var (_, solution) in copies.SelectMany(copy => copy.Entries)) Offer(solution);
            if (_front.Entries.Count > 3 * MostPlans) ReplaceFront(Thinned(2 * MostPlans));
        }
    }

    private void ReplaceFront(List<ShopSolution> solutions)
    {
        _front = new ParetoArchive<ShopSolution>();
        solutions.ForEach(Offer);
    }

    private void Offer(ShopSolution solution)
    {
        if (!solution.Score.IsValid) return;
        var isNew = _front.Add(solution.Score.Point(context.Measures), solution);
        if (isNew) context.ReportSolution(solution);
    }

    /// <summary>
    /// The best in each objective, and then always the one farthest from those taken.
    /// </summary>
    private List<ShopSolution> Thinned(int most)
    {
        var entries = _front.Entries;
        if (entries.Count <= most) return [.. entries.Select(entry => entry.Item)];
        var axes = Enumerable.Range(0, context.Measures.Length).ToArray();
        var ranges = Array.ConvertAll(axes, RangeOf);
        var all = Enumerable.Range(0, entries.Count).ToArray();
        var taken = axes.Select(axis => all.MinBy(i => entries[i].Point[axis])).Distinct().ToList();
        var nearest = Array.ConvertAll(all, _ => double.PositiveInfinity);
        for (var done = 0; taken.Count < most; done++)
        {
            foreach (var i in all) nearest[i] = Math.Min(nearest[i], Distance(i, taken[done]));
            if (done == taken.Count - 1) taken.Add(all.MaxBy(i => nearest[i]));
        }

        return [.. taken.Select(i => entries[i].Item)];

        double RangeOf(int axis) =>
            1 + entries.Max(entry => entry.Point[axis]) - entries.Min(entry => entry.Point[axis]);

        double Distance(int a, int b)
        {
            var distance = 0.0;
            foreach (var axis in axes)
            {
                var difference = entries[a].Point[axis] - entries[b].Point[axis];
                distance += Math.Abs(difference) / ranges[axis];
            }

            return distance;
        }
    }
}
