using Replan.Scheduling.Fleet;
using Replan.Scheduling.Generators;
using Replan.Scheduling.Machines;
using Replan.Scheduling.Routes;
using Replan.Scheduling.Ships;
using Replan.Scheduling.Shop;

namespace Replan.Scheduling.Kinds;

/// <summary>
/// The one place that names the kinds. A new kind is a project beside the others and a line here.
/// </summary>
public static class AllKinds
{
    public static KindRegistry Registry { get; } = new(
        new FleetKind(),
        new GeneratorsKind(),
        new RoutesKind(),
        new ShopKind(),
        new MachinesKind(),
        new ShipsKind());
}
