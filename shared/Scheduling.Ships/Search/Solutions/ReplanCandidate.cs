namespace Replan.Scheduling.Ships;

/// <summary>
/// Timetables for all ships, with how much harm they do and what they cost. Less harm is better at
/// any price.
/// </summary>
internal sealed record ReplanCandidate(Timetable[] Timetables, double Harm, double Price)
{
    public bool IsBeatenBy(double harm, double price)
    {
        if (harm < Harm - Tolerances.Search) return true;
        return harm <= Harm + Tolerances.Search && price < Price - Tolerances.Rounding;
    }
}
