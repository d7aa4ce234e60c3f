using static Replan.Lab.Figures;

namespace Replan.Lab;

/// <summary>A tuning's results in words.</summary>
public static class TuningTables
{
    public static TextTable Parameters(Tuning tuning) => new(
        ["Parameter", .. tuning.Comparison.Select(finalist => finalist.Name)],
        [.. tuning.Parameters.Keys.Select(
            name => (string[])[name, .. tuning.Comparison.Select(it => it.Parameters[name])])],
        []);

    public static TextTable Comparison(Tuning tuning) => new(
        [
            "Setting",
            "Trials",
            "On the trials' seeds",
            "On fresh seeds",
            "Standard error",
            "Runs better",
            "Runs worse",
        ],
        [
            .. tuning.Comparison.Select(it => new[]
            {
                it.Name,
                $"{it.Trials}",
                Words(it.Tuned),
                it.Fresh is { } fresh ? Words(fresh) : None,
                Short(it.StandardError),
                Number(it.Better), Number(it.Worse),
            }),
        ],
        ["Figures are per cent worse than the defaults, so below 0 is better.", Verdict(tuning)]);

    internal static string Words(Score score)
    {
        var sign = score.Gap > 0 ? "+" : "";
        var words = score.Gap is { } gap ? $"{sign}{Short(gap)}%" : None;
        if (score.Shortfall > 0) words += $", shortfall {Number(score.Shortfall)}";
        if (score.Misses > 0) words += $", {score.Misses} without a plan";
        return words;
    }

    private static string Verdict(Tuning tuning)
    {
        var defaults = tuning.Comparison[0];
        var chosen = tuning.Comparison.First(finalist => finalist.Name == tuning.Chosen);
        if (chosen.Fresh is not { } fresh)
        {
            return "Stopped early: the best setting so far is kept, untested on fresh seeds.";
        }

        if (fresh.Gap is null)
        {
            return "No setting found a valid plan on the fresh seeds; give each run more time.";
        }

        if (chosen.Name == Tuner.Defaults)
        {
            return "Nothing beat the defaults on the fresh seeds, so they are kept.";
        }

        var isClear = fresh with { Gap = defaults.Fresh?.Gap } != defaults.Fresh
            || -fresh.Gap > 2 * chosen.StandardError;
        return $"The {chosen.Name} setting did best on the fresh seeds, and is kept."
            + (isClear
                ? ""
                : " Its lead over the defaults may be chance: it is within two standard errors.");
    }
}
