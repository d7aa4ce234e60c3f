namespace Replan.Scheduling.Fleet.Tests;

/// <summary>Turns a random whole-day fleet into one that uses the other ways of planning.</summary>
internal static class Variations
{
    /// <summary>Days of four hours, in which some visits share a day and some carry over.</summary>
    /// <param name="step">Every length is a multiple of so many hours.</param>
    public static Scenario InHours(this Scenario scenario, int seed, double step = 1)
    {
        var rng = new Rng(seed, 1);
        var fleet = scenario.Fleet();
        var workshops = fleet.Workshops.Select((workshop, index) => workshop with
        {
            Opens = index == 0 ? "08:00" : "09:00",
            Closes = index == 0 ? "12:00" : "13:00",
            SetupTime = 0,
            SetupHours = workshop.SetupTime * step,
            Repairs = workshop.Repairs.ToDictionary(
                repair => repair.Key,
                repair => new Repair(0, repair.Value.Cost)
                {
                    Hours = step * rng.Between(1, (int)(3 / step)),
                }),
        });
        return Reopen(fleet with { Workshops = [.. workshops] });
    }

    /// <summary>
    /// With a random late factor and margin, and setups of its own for the first vehicle.
    /// </summary>
    public static Scenario OnRoad(this Scenario scenario, int seed)
    {
        var rng = new Rng(seed, 2);
        var fleet = scenario.Fleet();
        var setup = fleet.Workshops[0].Opens is null
            ? new VehicleSetup { Time = 1 }
            : new VehicleSetup { Hours = 1 };
        var first = fleet.Vehicles[0] with
        {
            Setups = new Dictionary<string, VehicleSetup>
            {
                ["w0"] = setup with { Cost = 30 * rng.Next(3) },
            },
        };
        return Reopen(fleet with
        {
            Waiting = Waiting.OnRoad,
            LateFactor = rng.Chance(0.3) ? 20 : null,
            DeadlineMargin = rng.Chance(0.5) ? 6 : null,
            Vehicles = [first, .. fleet.Vehicles.Skip(1)],
        });
    }

    /// <summary>Most services get an uncertain failure day, and failures a random price.</summary>
    /// <param name="mostSpread">In days.</param>
    public static Scenario Uncertain(this Scenario scenario, int seed, double mostSpread)
    {
        var rng = new Rng(seed, 3);
        var fleet = scenario.Fleet();
        var vehicles = fleet.Vehicles.Select(vehicle => vehicle with
        {
            Components = [.. vehicle.Components.Select(WithSpread)],
        });
        return Reopen(fleet with { Vehicles = [.. vehicles], FailureCost = 150 * rng.Next(5) });

        Component WithSpread(Component service) => rng.Chance(0.8)
            ? service with
            {
                DueSpread = Math.Round(mostSpread * (0.2 + (0.8 * rng.NextDouble())), 1),
            }
            : service;
    }

    private static Scenario Reopen(FleetProblem fleet) => Fleets.Kind.Open(fleet.Text());
}
