using Replan.Reliability;

namespace Replan.Cli;

/// <summary>A fit, for people.</summary>
internal static class FitView
{
    public static void Show(FitResult result)
    {
        if (result.Groups.Count > 0) ShowLives(result.Groups);
        if (result.Durations.Count > 0) ShowDurations(result.Durations);
        if (result is { Groups: [], Durations: [] })
        {
            Terminal.Say("Too few data: nothing has been followed over any time yet.");
        }

        Terminal.Notes(result.Notes);
    }

    private static void ShowLives(IReadOnlyList<GroupFit> groups)
    {
        Terminal.Table(
            ["Lives of", "Seen", "Failed", "Shape", "Scale", "Best interval", "Unit"],
            groups.Select(group => (string?[])
            [
                NameOf(group),
                $"{group.Lives}",
                $"{group.Failures}",
                Ranged(group.Life?.Shape, group.Life?.ShapeRange),
                Ranged(group.Life?.Scale, group.Life?.ScaleRange),
                Ranged(group.Recommendation?.Interval, group.Recommendation?.IntervalRange),
                group.Unit,
            ]));
        Terminal.Say("In brackets are 95% confidence intervals.\n");
        foreach (var group in groups) Terminal.Say($"{NameOf(group)}: {group.Advice}");
        if (groups.Any(group => group.Verdict == FitVerdict.NeedsCosts))
        {
            Terminal.Say("Give the costs with --cost and --failure-cost.");
        }
    }

    private static void ShowDurations(IReadOnlyList<DurationFit> durations) => Terminal.Table(
        ["Durations of", "Jobs", "Real / planned", "4 in 5 within", "Verdict"],
        durations.Select(line => (string?[])
        [
            line.Name ?? "All work",
            $"{line.Count}",
            Ranged(line.Ratio, line.RatioRange),
            Figures.Rounded(line.Ratio80),
            line.Verdict switch
            {
                DurationVerdict.Longer => "takes longer than planned",
                DurationVerdict.Shorter => "is quicker than planned",
                DurationVerdict.AsPlanned => "no clear difference",
                _ => "too few jobs to tell",
            },
        ]));

    private static string NameOf(GroupFit group)
    {
        var service = group.Service ?? "All parts";
        if (group.Class is null) return service;
        return $"{service}, {(group.Class == "" ? "no class" : group.Class)}";
    }

    private static string Ranged(double? value, ConfidenceRange? range)
    {
        if (value is null) return "";
        if (range is null) return Figures.Rounded(value.Value);
        var high = range.High is { } limit ? $"to {Figures.Rounded(limit)}" : "or more";
        return $"{Figures.Rounded(value.Value)} ({Figures.Rounded(range.Low)} {high})";
    }
}
