using System.Collections.Immutable;

namespace Replan.Scheduling;

/// <summary>All that the reports so far have left behind, without the reports themselves.</summary>
internal sealed record FoldState(IKind Kind, Problem Problem, Situation Situation)
{
    public Outline Outline { get; private init; } = new(Kind, Problem);

    /// <summary>How many reports are folded into it.</summary>
    public int Reports { get; init; }

    /// <summary>The times, still ahead of now, of retracted reports of release 0.1.0.</summary>
    public ImmutableList<double> MistakenTimes { get; init; } = [];

    /// <summary>
    /// Takes in a standing report that is no retraction. A refusal is a fault on its fields.
    /// </summary>
    public FoldState Change(Report report, Fields fields) =>
        After(report, fields) with { Reports = Reports + 1 };

    /// <summary>Takes in a report again, and gives the faults that it has in this state.</summary>
    public FoldState Change(Report report, Faults faults) =>
        new Field(report.Document, faults, Problem.Calendar).Object(fields =>
        {
            fields.IgnoreRest();
            return Change(report, fields);
        });

    /// <summary>Takes in an accepted report, whatever today's rules would say against it.</summary>
    /// <param name="isPassedOver">
    /// It is about something that the problem, as derived today, lacks.
    /// </param>
    public FoldState Replay(Report report, out bool isPassedOver)
    {
        try
        {
            isPassedOver = IsAboutUnknownTask(report);
            if (!isPassedOver) return Change(report, new Faults { IsWaived = true });
        }
        catch (Exception error) when (error is KeyNotFoundException or InvalidOperationException
            or ArgumentException or IndexOutOfRangeException or NullReferenceException)
        {
            // A kind relies on its refusals, which are waived here. The history must open all the
            // same.
            isPassedOver = true;
        }

        return Next(Situation with { Now = Math.Max(Situation.Now, report.At) });
    }

    /// <summary>Passes a report that has been retracted.</summary>
    public FoldState Skip(Report mistake)
    {
        var next = Next(Retractions.Withdraw(Situation, mistake, Outline));
        if (mistake.Rules != ReportMeaning.FirstRules) return next;
        return next with
        {
            MistakenTimes = MistakenTimes.Add(mistake.At).RemoveAll(time => time <= Situation.Now),
        };
    }

    /// <summary>Passes a retraction, whose mistake has been skipped.</summary>
    public FoldState Pass(Report retraction, Report mistake) =>
        Next(Retractions.Advance(Situation, retraction, mistake, MistakenTimes));

    private bool IsAboutUnknownTask(Report report) =>
        !Kind.TasksRecur
        && report.Type is ReportType.Started or ReportType.Completed or ReportType.Pinned
        && report.Task is { } task
        && !Outline.Tasks.Contains(task);

    private FoldState Next(Situation situation) =>
        this with { Situation = situation, Reports = Reports + 1 };

    private FoldState After(Report report, Fields fields)
    {
        var situation = new SituationReports(
            Kind, Problem, Outline, report, fields).ApplyTo(Situation);
        var problem = Kind.Apply(Problem, report, fields, situation);
        if (fields.Owner.Faults.Count > 0) return this with { Situation = situation };

        // Release 0.1.0 let go of nothing, and its reports may name what is by now long past.
        if (situation.Now > Situation.Now && report.Rules > ReportMeaning.FirstRules)
        {
            var cutoff = Retention.Cutoff(Kind, problem, situation);
            situation = Retention.WithoutOldOutages(situation, cutoff);
            problem = Kind.WithoutOldWork(problem, situation, cutoff);
        }

        if (ReferenceEquals(problem, Problem)) return this with { Situation = situation };
        var outline = new Outline(Kind, problem);

        // Listing the tasks takes time, so it is done only when one can have left: by the report,
        // or by growing old.
        var onlyAddsWork = ReportType.OnlyRestricts(report.Type)
            || report.Type is ReportType.Breakdown or ReportType.DemandChanged;
        if (situation.Now > Situation.Now || !onlyAddsWork)
        {
            situation = SituationReports.Forget(situation, outline);
        }

        return this with { Problem = problem, Outline = outline, Situation = situation };
    }
}
