using Google.OrTools.Sat;
using Replan.Scheduling.CpSat;

namespace Replan.Scheduling.Generators;

/// <summary>The rules as a CP-SAT model, with one Boolean for each start of each outage.</summary>
internal sealed class TimeIndexedFormulation
{
    /// <summary>Needs are rounded down to so many parts, so no valid plan is forbidden.</summary>
    private const double Parts = 1000;

    private const double WorkPerTerm = 1e-4;
    private const double WorkPerStart = 5 * WorkPerTerm;
    private const long MostTerms = 20_000_000;

    private readonly GeneratorsSearchModel _model;

    /// <summary>By outage, from its first start. Empty for one that is left out.</summary>
    private readonly BoolVar[][] _starts;

    private TimeIndexedFormulation(GeneratorsSearchModel model)
    {
        _model = model;
        _starts = [.. model.Outages.Select(_ => Array.Empty<BoolVar>())];
    }

    public CpModel Cp { get; } = new();

    public static bool IsTooLarge(GeneratorsSearchModel model)
    {
        // Each period of each start is a term of its pools, of the reserve and of the objective.
        var terms = model.Outages
            .Sum(outage => (long)outage.Choices * outage.Length * (outage.Uses.Length + 2));
        return terms > MostTerms;
    }

    /// <summary>The model of some outages under some limits; null if the budget ends.</summary>
    public static TimeIndexedFormulation? Build(
        GeneratorsSearchModel model,
        IEnumerable<int> outages,
        IEnumerable<Limit> limits,
        Budget budget)
    {
        var built = new TimeIndexedFormulation(model);
        foreach (var index in outages)
        {
            var choices = model.Outages[index].Choices;
            var literals = Enumerable.Range(0, choices).Select(_ => built.Cp.NewBoolVar(""));
            built._starts[index] = [.. literals];
            built.Cp.AddExactlyOne(built._starts[index]);
            if (!budget.Spend(WorkPerStart * choices)) return null;
        }

        foreach (var limit in limits)
        {
            for (var period = (int)model.Brief.Now; period < model.Periods; period++)
            {
                var terms = built.Terms(limit, period).ToList();
                if (!budget.Spend(WorkPerTerm * terms.Count)) return null;
                built.AddLimit(terms, limit.Room(period));
            }
        }

        return built;
    }

    public BoolVar Start(int outage, int start) =>
        _starts[outage][start - _model.Outages[outage].First];

    /// <summary>The starts that take some of a limit in a period, and how much.</summary>
    public IEnumerable<(BoolVar Start, double Need)> Terms(Limit limit, int period)
    {
        foreach (var index in limit.Users.Where(index => _starts[index].Length > 0))
        {
            // A failed unit is off in this period for every later start too.
            var outage = _model.Outages[index];
            var first = Math.Max(outage.First, period - outage.Length + 1);
            var last = period >= outage.WaitsFrom ? outage.Last : Math.Min(outage.Last, period);
            for (var start = first; start <= last; start++)
            {
                var need = limit.Need(outage, start, period);
                if (need > 0) yield return (Start(index, start), need);
            }
        }
    }

    public int[] StartsIn(CpSatAnswer answer) =>
    [
        .. _model.Outages.Zip(
            _starts, (outage, starts) => outage.First + Array.FindIndex(starts, answer.IsTrue)),
    ];

    private void AddLimit(List<(BoolVar Start, double Need)> terms, double room)
    {
        if (terms.Sum(term => term.Need) <= room) return;
        var needs = terms.Select(term => (long)((term.Need * Parts) + Tolerances.Search));
        var needed = LinearExpr.WeightedSum(terms.Select(term => term.Start), needs);
        Cp.Add(needed <= (long)(room * Parts));
    }
}
