namespace Replan.Scheduling.Shop;

/// <summary>An operation with the row that a plan gives it.</summary>
internal sealed record PlannedOperation(Job Job, Operation Operation, Assignment Row, bool HasBegun)
{
    /// <summary>
    /// In the order of the document. Of several rows for one task, the first counts.
    /// </summary>
    public static List<PlannedOperation> AllIn(Brief<ShopProblem> brief, Plan plan)
    {
        var begun = ShopCommitments.Of(brief).Begun;
        var byTask = plan.Assignments.ToLookup(row => row.Task);
        return
        [
            .. from task in brief.Problem.Tasks
               from row in byTask[task.Task].Take(1)
               select new PlannedOperation(
                   task.Job, task.Operation, row, begun.ContainsKey(row.Task)),
        ];
    }
}
