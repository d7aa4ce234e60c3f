namespace Replan.Scheduling.Shop;

/// <summary>One way to do an operation.</summary>
internal readonly record struct Option(int Machine, long Time);
