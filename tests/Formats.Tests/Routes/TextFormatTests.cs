using Replan.Scheduling;
using Replan.Scheduling.Routes;

namespace Replan.Formats.Tests.Routes;

/// <summary>The files here are made up, in each format's layout.</summary>
public sealed class TextFormatTests
{
    private const string Solomon = """
        TINY

        VEHICLE
        NUMBER     CAPACITY
          2         10

        CUSTOMER
        CUST NO.  XCOORD.   YCOORD.    DEMAND   READY TIME  DUE DATE   SERVICE   TIME

            0      0      0      0      0     200      0
            1      2      2      6      0      50     10
            2      0      5      6     20      60     10
        """;

    private const string Vrplib = """
        NAME : TINY
        TYPE : CVRPTW
        DIMENSION : 3
        VEHICLES : 2
        CAPACITY : 10
        SERVICE_TIME : 10
        EDGE_WEIGHT_TYPE : EUC_2D
        NODE_COORD_SECTION
        1 0 0
        2 2 2
        3 0 5
        DEMAND_SECTION
        1 0
        2 6
        3 6
        TIME_WINDOW_SECTION
        1 0 200
        2 0 50
        3 20 60
        DEPOT_SECTION
        1
        -1
        EOF
        """;

    private const string Explicit =
        "NAME: M\nTYPE: CVRP\nDIMENSION: 3\nEDGE_WEIGHT_TYPE: EXPLICIT\nEDGE_WEIGHT_FORMAT: "
        + "LOWER_ROW\nEDGE_WEIGHT_SECTION\n3\n4 5\nEOF";

    /// <summary>Each depot has a customer at a distance of 1.414.</summary>
    private const string Depots = """
        NAME: TWO
        TYPE: MDVRPTW
        EDGE_WEIGHT_TYPE: EUC_2D
        DIMENSION: 4
        VEHICLES: 2
        VEHICLES_MAX_DURATION: 450
        NODE_COORD_SECTION
        1 0 0
        2 100 0
        3 1 1
        4 101 1
        VEHICLES_DEPOT_SECTION
        1 1
        2 2
        DEPOT_SECTION
        1
        2
        EOF
        """;

    /// <summary>The cheaper vehicle is too small: 10 to use the other, and 10 km at 0.8.</summary>
    private const string Mixed = """
        NAME: MIXED
        TYPE: HFVRP
        DIMENSION: 2
        VEHICLES: 2
        EDGE_WEIGHT_TYPE: EUC_2D
        NODE_COORD_SECTION
        1 0 0
        2 3 4
        DEMAND_SECTION
        1 0
        2 7
        CAPACITY_SECTION
        1 5
        2 9
        VEHICLES_FIXED_COST_SECTION
        1 100
        2 1000
        VEHICLES_UNIT_DISTANCE_COST_SECTION
        1 50
        2 80
        """;

    /// <summary>Two neighbours that no one vehicle may both serve.</summary>
    private const string Allowed = """
        NAME: SITES
        TYPE: SDVRPTW
        DIMENSION: 3
        VEHICLES: 2
        EDGE_WEIGHT_TYPE: EUC_2D
        NODE_COORD_SECTION
        1 0 0
        2 0 10
        3 0 11
        VEHICLES_ALLOWED_CLIENTS_SECTION
        1 3
        2 2
        """;

    /// <summary>The two loads do not fit together, so one vehicle drives 12 and not 8.</summary>
    private const string LiLim = """
        2 8 1
        0 0 0 0 0 100 0 0 0
        1 1 0 5 0 100 0 0 2
        2 4 0 -5 0 100 0 1 0
        3 2 0 5 0 100 0 0 4
        4 4 0 -5 0 100 0 3 0
        """;

    private const string VroomMatrix = """
        {"vehicles": [{"id": 7, "start_index": 0, "end_index": 2, "capacity": [4], "costs": {"fixed": 100}}],
         "jobs": [{"id": 1, "location_index": 1, "service": 300, "delivery": [2], "time_windows": [[0, 10], [900, 2000]]}],
         "matrices": {"car": {"durations": [[0, 600, 50], [610, 0, 1200], [50, 1210, 0]]}}}
        """;

    private const string VroomMap = """
        {"vehicles": [{"id": 1, "start": [13.3, 38.1], "end": [13.3, 38.1], "skills": [1, 2],
                       "time_window": [1799049600, 1799078400],
                       "breaks": [{"id": 1, "service": 1800, "time_windows": [[1799064000, 1799067600]]}]}],
         "jobs": [{"id": 5, "description": "Pump", "location": [13.4, 38.1], "skills": [2], "service": 600}]}
        """;

    private static readonly Importer Importer = new(new KindRegistry(new RoutesKind()));

    [Theory]
    [InlineData(Solomon, "solomon", 15.6)]
    [InlineData(Vrplib, "vrplib", 15.6)]
    [InlineData(Explicit, "vrplib", 12)]
    [InlineData(Depots, "vrplib", 5.656)]
    [InlineData(Mixed, "vrplib", 18)]
    [InlineData(Allowed, "vrplib", 42)]
    [InlineData(LiLim, "li-lim", 112)]
    [InlineData(VroomMatrix, "vroom", 1900)]
    public void A_format_is_detected_and_priced_by_its_own_convention(
        string text, string format, double cost)
    {
        var imported = Import(text.ReplaceLineEndings("\r\n"));

        Assert.Equal(
            (format, cost), (imported.Format, imported.Scenario.Solve().Plan().Objectives["cost"]));
    }

    [Fact]
    public void Vroom_timestamps_become_a_calendar_and_descriptions_labels()
    {
        var imported = Import(VroomMap);

        var result = imported.Scenario.Solve();

        Assert.Equal("2027-01-04 12:00", result.Calendar?.Describe(result.Row("1/break").Start));
        Assert.Equal("Pump", result.Row("5").Label);
    }

    [Fact]
    public void Jobs_are_named_by_their_nodes_and_teams_by_their_order()
    {
        var scenario = Import(Depots).Scenario;

        var result = scenario.Solve();

        Assert.Equal(("t1", "t2"), (result.Row("j3").Resource, result.Row("j4").Resource));
        Assert.All(
            ((RoutesProblem)scenario.Problem).Teams, team => Assert.Equal(450, team.MaxDuration));
    }

    [Fact]
    public void A_vrplib_customer_without_a_prize_is_required()
    {
        var imported =
            Import(Vrplib.Replace("DEPOT_SECTION", "PRIZE_SECTION\n1 0\n2 0\n3 1\nDEPOT_SECTION"));

        Assert.Equal(["j2"], imported.Scenario.Solve().Plan().Assignments.Select(row => row.Task));
    }

    [Theory]
    [InlineData("\"amount\": [3]", 3)]
    [InlineData("\"amount\": [3], \"delivery\": [2]", 2)]
    [InlineData("\"amount\": [3], \"pickup\": [1]", 0)]
    public void Vroom_s_amount_counts_only_without_a_delivery_or_pickup(string fields, double load)
    {
        var problem = (RoutesProblem)Import(
            VroomMatrix.Replace("\"delivery\": [2]", fields)).Scenario.Problem;

        Assert.Equal(load, problem.Jobs[0].Load);
    }

    [Theory]
    [InlineData("[0, 4294967295]")]
    [InlineData("[0, 1799078400]")]
    public void An_open_window_among_vroom_s_timestamps_keeps_the_calendar(string window)
    {
        var result = Import(
            VroomMap.Replace("\"service\": 600", $"\"time_windows\": [{window}]")).Scenario.Solve();

        Assert.Equal("2027-01-04 12:00", result.Calendar?.Describe(result.Row("1/break").Start));
    }

    [Theory]
    [InlineData("foot-walking", 5)]
    [InlineData("cycling-regular", 15)]
    [InlineData("truck", 50)]
    public void A_vroom_profile_gives_the_speed_of_estimates_and_a_note(string profile, int speed)
    {
        var imported =
            Import(VroomMap.Replace("\"skills\": [1, 2]", $"\"profile\": \"{profile}\""));

        Assert.Equal(speed, ((RoutesProblem)imported.Scenario.Problem).Travel.Speed);
        Assert.Contains(imported.Notes, note => note.Contains($"at {speed} km/h"));
    }

    [Theory]
    [InlineData(Solomon, "2      2      6", "2      2x     6", "f, line 11")]
    [InlineData(Solomon, "20      60     10", "20      60", "f, line 12")]
    [InlineData(Vrplib, "3 20 60\n", "", "f, line 16")]
    [InlineData(Vrplib, "VEHICLES", "VEHICLES_MAX_RELOADS", "f, line 4")]
    [InlineData(Vrplib, "EUC_2D", "GEO", "f, line 7")]
    [InlineData(VroomMatrix, "\"service\"", "\"priority\": 101, \"service\"", "jobs[0].priority")]
    [InlineData(VroomMatrix, "\"fixed\"", "\"per_km\"", "vehicles[0].costs.per_km")]
    [InlineData(VroomMatrix, "\"car\"", "\"truck\"", "vehicles[0].profile")]
    [InlineData(Depots, "2 2\nDEPOT", "2 3\nDEPOT", "f, line 14")]
    [InlineData(Depots, "VEHICLES: 2", "VEHICLES: 3", "f, line 12")]
    [InlineData(LiLim, "-5 0 100 0 1 0", "-4 0 100 0 1 0", "f, line 3")]
    [InlineData(LiLim, "0 0 4\n", "0 0 9\n", "f, line 5")]
    [InlineData(
        VroomMatrix, "\"location_index\": 1", "\"location_index\": 3", "jobs[0].location_index")]
    public void Damage_and_unsupported_fields_are_refused_by_place(
        string text, string sound, string damaged, string place) =>
        Assert.Equal(
            place,
            Assert.Single(Scenarios.FaultsOf(() => Import(text.Replace(sound, damaged)))).Path);

    [Theory]
    [InlineData(Solomon, "solomon")]
    [InlineData(Vrplib, "vrplib")]
    [InlineData(Explicit, "vrplib")]
    [InlineData(VroomMatrix, "vroom")]
    [InlineData(VroomMap, "vroom")]
    [InlineData(Depots, "vrplib")]
    [InlineData(Allowed, "vrplib")]
    [InlineData(LiLim, "li-lim")]
    [InlineData(VroomTests.EveryField, "vroom")]
    public void A_mangled_file_is_solved_or_refused_and_nothing_else(string text, string format)
    {
        string[] scraps =
        [
            "", " ", "\n", "-1", "0", "1e999", "NaN", "99999999999", "0.5", "null", "[]", "{}",
            "[[1]]", "\"\"", "\"\\ud800\"",
            "true", ":", ",", "é", "EOF",
            "\nDEPOT_SECTION\n", "\nCUSTOMER\n", "\nDIMENSION :\n",
        ];
        var rng = new Rng(text.Length);
        var refused = 0;
        const int Trials = 300;
        for (var trial = 0; trial < Trials; trial++)
        {
            var mangled = text;
            for (var edits = rng.Between(1, 3); edits > 0; edits--)
            {
                // Most edits replace a whole word, which gets past the first checks of syntax.
                var from = rng.Next(mangled.Length);
                while (from > 0 && char.IsLetterOrDigit(mangled[from - 1])) from--;
                var to = rng.Chance(0.2) ? Math.Min(mangled.Length, from + rng.Next(60)) : from;
                while (to < mangled.Length && char.IsLetterOrDigit(mangled[to])) to++;
                mangled = mangled[..from] + scraps[rng.Next(scraps.Length)] + mangled[to..];
            }

            try
            {
                Assert.Null(
                    Import(mangled, trial % 2 == 0 ? format : null).Scenario.Solve(
                        work: 1, threads: 1).LeastHarmful);
            }
            catch (BadInputException)
            {
                refused++;
            }
        }

        Assert.InRange(refused, 1, Trials - 1);
    }

    private static Imported Import(string text, string? format = null) =>
        Importer.Import([InputFile.FromText("f", text)], new ImportOptions { Format = format });
}
