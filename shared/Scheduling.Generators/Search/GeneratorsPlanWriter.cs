namespace Replan.Scheduling.Generators;

/// <summary>Turns the search's starts into a plan.</summary>
internal static class GeneratorsPlanWriter
{
    public static Plan Write(GeneratorsSearchModel model, int[] starts)
    {
        var placed = model.Outages.Select((outage, index) => outage.Unit.RowAt(starts[index]));
        return new Plan([.. model.Fixed, .. placed]);
    }
}
