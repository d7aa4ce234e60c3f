using Replan.Scheduling;
using static Replan.Formats.Tests.FleetReading;

namespace Replan.Formats.Tests;

/// <summary>Files as fleets keep them, all made up, read with no option but the start.</summary>
public class FleetShapesTests
{
    private const string Yard =
        "yard.csv\nWorkshop,Teams,Service,Days,Cost\nYard,1,Oil change,1,90\nYard,1,Brakes,1,300";

    [Fact]
    public void A_due_list_needs_no_last_date_and_no_workshop_and_says_what_it_assumes()
    {
        var fleet = Of(
            "due.csv\nVehicle,Service,Due date\nVan A,Oil change,2027-01-26\nVan "
            + "B,Brakes,2027-02-09");

        var row = fleet.Imported.Scenario.Solve().Row("Van A/Oil change");

        Assert.Equal((22, 2), (Math.Floor(row.Start), Math.Round(24 * (row.End - row.Start), 3)));
        string[] said = ["one workshop is assumed, with 1 bay", "2 hours is assumed", "counts as 0",
            "planned once"];
        Assert.All(said, words => Assert.Contains(words, fleet.Notes));
    }

    [Fact]
    public void Of_a_history_the_latest_job_counts_and_its_readings_give_the_usage()
    {
        var fleet = Of(Yard, """
            jobs.csv
            Vehicle,Service,Last done,Odometer,Every months
            Van A,Oil change,2026-11-02,59200,6
            Van A,Brakes,2026-08-10,47500,12
            Van A,Oil change,2026-05-04,41000,6
            """);

        Assert.Equal(Day("2026-11-02"), fleet.Service("Van A/Oil change", "lastRepair"));
        Assert.Equal(6, fleet.Service("Van A/Oil change", "everyMonths"));
        Assert.Equal(59200, fleet.Meter("Van A", "reading"));
        Assert.Equal(Day("2026-11-02"), fleet.Meter("Van A", "at"));
        Assert.Contains("the latest of each vehicle and service counts", fleet.Notes);
    }

    [Fact]
    public void A_history_without_intervals_shows_them_by_its_gaps_and_its_repairs_do_not_recur()
    {
        var fleet = Of("""
            entries.csv
            vehicle_name,completed_at,meter_value,vendor_name,service_tasks,labor,total_amount
            1100,03/15/2026,40000,Corner Garage,"Oil Change, Tire Rotation",40,$90.00
            1100,09/20/2026,47000,Corner Garage,Oil change,20,$60.00
            2100,08/01/2026,12000,Glass Ltd,Windshield replacement,20,$420.00
            2100,10/01/2026,13000,Corner Garage,Oil change,20,$64.00
            """);

        Assert.Equal(["1100/Oil change", "1100/Tire Rotation", "2100/Oil change"], fleet.Tasks);
        Assert.Equal(189, fleet.Service("2100/Oil change", "everyDays"));
        Assert.Equal(6, fleet.Service("1100/Tire Rotation", "everyMonths"));
        Assert.Equal("60", fleet.Field("workshops/0/repairs/Oil change/cost"));
        Assert.Equal("$", fleet.Field("currency"));
        Assert.Contains("not planned: \"Windshield replacement\"", fleet.Notes);
    }

    [Fact]
    public void In_a_log_a_job_that_is_booked_is_due_and_one_that_is_cancelled_never_was()
    {
        var fleet = Of("""
            log.csv
            Van,Job,Date,Status
            Van 1,Oil change,2026-10-12,Done
            Van 1,Oil change,2026-12-12,Cancelled
            Van 1,Oil change,2027-03-12,Booked
            Van 1,Oil change,2027-09-12,Booked
            Van 2,Clutch,2026-12-28,Open
            """);

        Assert.Equal(Day("2026-10-12"), fleet.Service("Van 1/Oil change", "lastRepair"));
        Assert.Equal(Day("2027-03-12"), fleet.Service("Van 1/Oil change", "due"));
        Assert.Equal(Day("2026-12-28"), fleet.Service("Van 2/Clutch", "due"));
    }

    [Fact]
    public void A_row_for_each_vehicle_has_columns_for_its_services_and_paperwork_is_a_warning()
    {
        var fleet = Of("""
            fleet.csv
            Fleet No,Reg,Make,Mileage,MOT Due,Tax Due,Next Service Due,LOLER,Status
            F01,AB12 CDE,Ford,61200,21/02/2027,01/03/2027,15/01/2027,N/A,Active
            F02,FG34 HIJ,Iveco,48000,Exempt,01/05/2027,TBC,19/03/2027,Active
            F03,KL56 MNO,Ford,161200,21/02/2026,01/03/2026,15/01/2026,,Sold
            """);

        Assert.Equal(["F01/MOT", "F01/Service", "F02/LOLER"], fleet.Tasks);
        Assert.Equal(Day("2027-02-21"), fleet.Service("F01/MOT", "due"));
        Assert.Equal(0, fleet.Service("F01/MOT", "graceDays"));
        Assert.Contains("Warning: fleet.csv: ignored \"Tax Due\"", fleet.Notes);
        Assert.Contains("Warning: fleet.csv: \"TBC\" under \"Next Service Due\"", fleet.Notes);
    }

    [Fact]
    public void A_mapping_makes_a_service_of_any_column()
    {
        var columns = new Dictionary<string,
        string>
        { ["Tax Due"] = "Tax due", ["HU"] = "Inspection expiry" };

        var fleet = Of(
            FleetFiles.FromMonday with { Columns = columns },
            "f.csv\nReg,Tax Due,HU\nA,2027-03-01,2027-04-01");

        Assert.Equal(Day("2027-03-01"), fleet.Service("A/Tax", "due"));
        Assert.Equal(Day("2027-04-01"), fleet.Service("A/Inspection", "deadline"));
    }

    [Fact]
    public void A_board_with_one_unnamed_service_is_a_fleet_and_its_numbers_are_readings()
    {
        var fleet = Of("""
            board.csv
            Unit,Group,Last PM date,Last PM mileage,Current mileage,PM every,Next service
            101,Own,2026-11-02,20000,31000,25000,45000
            102,Leased,2026-10-05,16400,49000,30000,46400
            """);

        Assert.Equal(46400, fleet.Service("102/Service", "dueKm"));
        Assert.Equal(30000, fleet.Service("102/Service", "everyKm"));
        Assert.Equal("102", fleet.Imported.Scenario.Solve().Plan().Assignments[0].Asset);
        Assert.Contains("\"Next service\" as Due km", fleet.Notes);
    }

    [Fact]
    public void Headers_may_take_two_rows()
    {
        var fleet = Of("""
            tracker.csv
            Vehicle,Current miles,Oil change,,,Tyre rotation,
            ,,Last date,Last miles,Due miles,Last date,Due date
            Van 1,61000,2026-10-01,57000,62000,2026-08-01,2027-02-01
            """);

        Assert.Equal(Miles(62000), fleet.Service("Van 1/Oil change", "dueKm"));
        Assert.Equal(Day("2027-02-01"), fleet.Service("Van 1/Tyre rotation", "due"));
    }

    [Fact]
    public void A_file_for_each_vehicle_is_named_after_it_or_by_its_title()
    {
        var fleet = Of(
            "van-7 service history.csv\nDate,Odometer,Description,Cost\n2026-09-22,45900,Oil and "
            + "filter "
                + "change,65",
            "export.csv\nVehicle:,Van 8\nDate,Odometer,Description,Cost\n2026-05-01,10100,Oil "
            + "change & tyre "
                + "rotation,91",
            "list.csv\nVehicle,Odometer\nVan 7,50000\nVan 8,20000");

        Assert.Equal(
            ["Van 7/Oil and filter change", "Van 8/Oil and filter change", "Van 8/tyre rotation"],
            fleet.Tasks);
        Assert.Equal(Day("2026-09-22"), fleet.Service("Van 7/Oil and filter change", "lastRepair"));
        Assert.Equal(50000, fleet.Meter("Van 7", "reading"));
    }

    [Fact]
    public void A_list_a_programme_and_a_history_join_by_any_name_of_a_vehicle()
    {
        var fleet = Of(
            "vehicles.csv\nVehicle,Registration,Type,Odometer\nV1,AB12 CDE,Van,61000\nV2,FG34 "
            + "HIJ,Truck,148000",
            """
            schedule.csv
            Item,Applies to,Frequency,Time,Price
            Oil change,All,"10,000 miles or 12 months",1.5,£90
            Safety inspection,Truck,6 weekly,2,£120
            """,
            "done.csv\nReg,Date,Work done,Mileage\nAB12CDE,2026-06-03,Oil & filter "
            + "change,55000\nFG34 "
                + "HIJ,2026-12-13,Oil leak,146900");

        Assert.Equal(["V1/Oil change", "V2/Oil change", "V2/Safety inspection"], fleet.Tasks);
        Assert.Equal(Day("2026-06-03"), fleet.Service("V1/Oil change", "lastRepair"));
        Assert.Equal(Miles(10000), fleet.Service("V1/Oil change", "everyKm"));
        Assert.Equal(42, fleet.Service("V2/Safety inspection", "everyDays"));
        Assert.Equal(Miles(61000), fleet.Meter("V1", "reading"));
        Assert.Equal("1.5", fleet.Field("workshops/0/repairs/Oil change/hours"));
        Assert.Equal("GBP", fleet.Field("currency"));
        Assert.Equal("miles", fleet.Field("showDistancesIn"));
        Assert.Contains(
            "Nothing says when these were last done or are next due: \"V2/", fleet.Notes);
    }

    [Fact]
    public void One_last_service_counts_for_the_whole_programme()
    {
        var fleet = Of(
            "vans.csv\nVan,Mileage,Weekly mileage,Last service,Mileage at last "
                + "service\nA,50000,700,2026-06-01,42000",
            "intervals.csv\nService,Km,Months,Minutes\nOil change,10000,12,45\nBrake fluid,,24,30");

        Assert.Equal(["A/Oil change", "A/Brake fluid"], fleet.Tasks);
        Assert.Equal(Day("2026-06-01"), fleet.Service("A/Brake fluid", "lastRepair"));
        Assert.Equal(100, fleet.Meter("A", "perDay"));
        Assert.Equal("0.75", fleet.Field("workshops/0/repairs/Oil change/hours"));
    }

    [Fact]
    public void A_unit_in_another_column_holds_for_its_row()
    {
        var fleet = Of("""
            plan.csv
            Asset,Task,Interval,Unit,Last done,Last reading,Current reading
            Van 1,Oil change,10000,miles,2026-10-01,50000,57000
            Van 1,Inspection,12,months,2026-03-01,,57000
            Digger,Grease,250,hours,2026-12-01,1900,2010
            """);

        Assert.Equal(Miles(10000), fleet.Service("Van 1/Oil change", "everyKm"));
        Assert.Equal(12, fleet.Service("Van 1/Inspection", "everyMonths"));
        Assert.Equal(250, fleet.Service("Digger/Grease", "everyHours"));
        Assert.Equal(2010, fleet.Meter("Digger", "reading", "hourMeter"));
    }

    [Fact]
    public void Each_of_several_unit_columns_goes_with_its_own_numbers()
    {
        var fleet = Of("""
            reminders.csv
            vehicle_name,service_task,time_interval,time_frequency,meter_interval,next_due_at,current_meter_value,meter_unit
            1100,Oil,1,year(s),5000,03/15/2027,59800,mi
            2100,Oil,13,week(s),8000,01/20/2027,12000,km
            """);

        Assert.Equal(12, fleet.Service("1100/Oil", "everyMonths"));
        Assert.Equal(Miles(5000), fleet.Service("1100/Oil", "everyKm"));
        Assert.Equal(Miles(59800), fleet.Meter("1100", "reading"));
        Assert.Equal(91, fleet.Service("2100/Oil", "everyDays"));
        Assert.Equal(8000, fleet.Service("2100/Oil", "everyKm"));
        Assert.Contains("100 km a day is assumed", fleet.Notes);
    }

    [Fact]
    public void Rows_grouped_under_their_vehicle_may_be_due_by_date_or_by_a_logged_odometer()
    {
        var fleet = Of(
            "due.csv\nVehicle,Service,Due\nVan 1,Oil,2027-01-20\n,Brakes,2027-02-20\nVan "
            + "2,Oil,52000 "
                + "km\n,Brakes,2027-03-05",
            "meters.csv\nVehicle,Date,Odometer\nVan 2,2027-01-01,51100\nVan 2,2026-11-01,45000");

        Assert.Equal(Day("2027-02-20"), fleet.Service("Van 1/Brakes", "due"));
        Assert.Equal(52000, fleet.Service("Van 2/Oil", "dueKm"));
        Assert.Equal(51100, fleet.Meter("Van 2", "reading"));
        Assert.Equal(100, fleet.Meter("Van 2", "perDay"));
    }

    [Fact]
    public void The_day_on_which_a_due_list_was_made_is_no_day_of_work()
    {
        var fleet = Of(
            "due.csv\nDate,Vehicle,Service,Due "
            + "date\n2027-01-02,A,Oil,2026-12-01\n2027-01-02,B,Oil,2027-03-01");

        Assert.Equal(Day("2026-12-01"), fleet.Service("A/Oil", "due"));
        Assert.Null(fleet.Service("B/Oil", "lastRepair"));
    }

    [Fact]
    public void Side_columns_of_the_template_s_tables_neither_stop_an_import_nor_add_work()
    {
        var fleet = Of(
            "w.csv\nWorkshop,Teams,Service,Days,Cost,Shift,Close\nYard,1,Oil,1,90,Early,never",
            "s.csv\nVehicle,Service,Due date,Last "
            + "done,Cost,Legal\nA,Oil,2027-02-01,2026-08-01,90-120,ask",
            "v.csv\nVehicle,Class,Last service\nA,Van,2026-08-01");

        Assert.Equal(["A/Oil"], fleet.Tasks);
        Assert.Equal("1", fleet.Field("workshops/0/repairs/Oil/time"));
    }

    [Fact]
    public void A_history_in_another_language_is_read_with_mappings()
    {
        var columns = new Dictionary<string, string>
        {
            ["Fahrzeug"] = "Vehicle",
            ["Datum"] = "Job date",
            ["Arbeit"] = "Service",
        };

        var fleet = Of(
            FleetFiles.FromMonday with { Columns = columns },
            "h.csv\nFahrzeug;Datum;Arbeit\nA;01.03.2026;Ölwechsel\nA;01.09.2026;Ölwechsel");

        Assert.Equal(184, fleet.Service("A/Ölwechsel", "everyDays"));
    }

    [Fact]
    public void A_history_without_dates_recurs_by_distance()
    {
        var fleet = Of(
            "log.csv\nVehicle,Mileage,Service\nCar,35000,Oil change\nCar,30000,Oil "
            + "change\nCar,36000,Wipers");

        Assert.Equal(["Car/Oil change"], fleet.Tasks);
        Assert.Equal(40000, fleet.Service("Car/Oil change", "dueKm"));
        Assert.Equal(36000, fleet.Meter("Car", "reading"));
    }

    [Fact]
    public void A_log_may_tick_a_column_for_each_service()
    {
        var fleet = Of("""
            log.csv
            Date,Vehicle,Oil change,Tire rotation
            2026-03-01,V1,x,x
            2026-09-01,V1,x,
            2026-10-01,V2,Yes,No
            """);

        Assert.Equal(["V1/Oil change", "V1/Tire rotation", "V2/Oil change"], fleet.Tasks);
        Assert.Equal(Day("2026-09-01"), fleet.Service("V1/Oil change", "lastRepair"));
        Assert.Equal(Day("2026-03-01"), fleet.Service("V1/Tire rotation", "lastRepair"));
    }

    [Fact]
    public void A_programme_may_have_a_row_for_each_class_and_a_meter_a_letter_for_its_unit()
    {
        var fleet = Of(
            "programme.csv\nClass,Oil change (miles),Oil change (hours),Inspection "
                + "(months)\nVan,9000,,12\nLoader,,250,",
            "fleet.csv\nUnit,Class,Meter,Meter type,Last "
                + "oil\nV1,Van,40000,M,2026-05-01\nL1,Loader,3100,H,2026-09-01");

        Assert.Equal(["V1/Oil change", "V1/Inspection", "L1/Oil change"], fleet.Tasks);
        Assert.Equal(Miles(9000), fleet.Service("V1/Oil change", "everyKm"));
        Assert.Equal(3100, fleet.Meter("L1", "reading", "hourMeter"));
    }

    [Fact]
    public void Vehicles_without_names_are_called_by_their_models_and_a_key_below_them_is_no_vehicle()
    {
        var fleet = Of("""
            cars.csv
            Make,Model,Mileage,Next service date
            Ford,Transit,50000,2027-05-01
            Ford,Transit,20000,2027-03-01
            VW,Caddy,40000,2027-02-01
            Key: red is overdue
            """);

        Assert.Equal(
            ["Ford Transit row 2/Service", "Ford Transit row 3/Service", "VW Caddy/Service"],
            fleet.Tasks);
        Assert.Equal(3, fleet.Imported.Fleet().Vehicles.Count);
    }

    [Fact]
    public void Of_a_work_order_the_total_cost_and_the_first_meter_count()
    {
        var fleet =
            Of("orders.csv\nUNIT_NO,DATE_IN,JOB,METER_1,LABOR_COST,TOTAL_COST\n007,2026-08-01 "
            + "08:00,PM A,16000,90,130");

        Assert.Equal("130", fleet.Field("workshops/0/repairs/PM A/cost"));
        Assert.Equal(16000, fleet.Meter("007", "reading"));
    }

    [Theory]
    [InlineData("Due date", "Mar-27", "due", 56)]
    [InlineData("Due date", "Overdue", "due", 0)]
    [InlineData("Last PM Date", "2026-03-02", "lastRepair", -308)]
    [InlineData("DateOfLastService", "2026-03-02", "lastRepair", -308)]
    [InlineData("last_maintenance_at", "2026-03-02T09:30:00Z", "lastRepair", -308)]
    [InlineData("Next PM", "2027-01-14", "due", 10)]
    [InlineData("Days until due", "10", "due", 10)]
    [InlineData("Next service (km)", "50000", "dueKm", 50000)]
    [InlineData("Next service", "50000", "dueKm", 50000)]
    [InlineData("Km remaining", "100", "dueKm", 50000)]
    [InlineData("EVERYMILES", "1000", "everyKm", 1609.3)]
    [InlineData("Service interval", "15k km", "everyKm", 15000)]
    public void A_header_is_read_by_its_words(
        string header, string cell, string field, double value)
    {
        var fleet = Of(Yard,
            $"s.csv\nUnit,Service,Odometer (km),Interval days,{header}\nVan A,Oil "
            + $"change,49900,180,{cell}");

        Assert.Equal(value, fleet.Service("Van A/Oil change", field));
    }

    [Theory]
    [InlineData("Open,Hours", "Mon-Fri,8-17", "08:00", "17:00")]
    [InlineData("Days,Opening hours", "Mon-Fri,7.30am to 4pm", "07:30", "16:00")]
    [InlineData("Working days,Opens,Closes", "Weekdays,7:00,5", "07:00", "17:00")]
    [InlineData("Open", "Mon-Fri 0600-2200", "06:00", "22:00")]
    [InlineData("Open,Hours per day", "Mon-Fri,7.5", "08:00", "15:30")]
    public void Opening_hours_are_read_as_people_write_them(
        string headers, string cells, string opens, string closes)
    {
        var fleet = Of("due.csv\nVehicle,Service,Due date\nVan A,Oil,2027-01-26",
            $"w.csv\nWorkshop,Bays,{headers}\nMain,2,{cells}");

        Assert.Equal(opens, fleet.Field("workshops/0/opens"));
        Assert.Equal(closes, fleet.Field("workshops/0/closes"));
        Assert.Equal("fri", fleet.Field("workshops/0/workingDays/4"));
    }

    [Theory]
    [InlineData("Duration (h)", "1.5")]
    [InlineData("Hours", "1:30")]
    [InlineData("Duration", "90 min")]
    [InlineData("Time", "1.5")]
    [InlineData("Minutes", "90")]
    public void Hours_are_planned_as_hours(string header, string cell)
    {
        var fleet = Of("due.csv\nVehicle,Service,Due date\nVan A,Oil,2027-01-26",
            $"w.csv\nWorkshop,Teams,Service,{header},Cost\nYard,1,Oil,{cell},90");

        var row = fleet.Imported.Scenario.Solve().Row("Van A/Oil");

        Assert.Equal(1.5, 24 * (row.End - row.Start), 3);
    }

    [Fact]
    public void Vans_that_are_due_together_do_not_wait_at_the_workshop()
    {
        var vans = string.Concat(
            Enumerable.Range(1, 6).Select(van => $"\nVan {van},Oil change,2026-09-01,2027-03-01"));

        var rows =
            Of(Yard, $"s.csv\nVehicle,Service,Last done,Due date{vans}").Imported.Scenario.Solve()
            .Plan().Assignments;

        Assert.Equal(6, rows.Count(row => row.Arrive == row.Start));
    }

    [Fact]
    public void The_sample_of_vans_is_read_without_a_warning_and_planned_in_hours()
    {
        var files =
            Directory.GetFiles(Checkout.Sample("vans"), "*.csv").Select(InputFile.Load).ToList();

        var imported = EveryKindTests.Importer.Import(files, FleetFiles.FromMonday);

        var result = imported.Scenario.Solve(work: 50);
        Assert.Equal((25, true), (imported.Fleet().Vehicles.Count, result.KeepsEveryRule));
        Assert.InRange(
            result.Row("Van 3/Oil change").End, 8.0 / 24, 17.0 / 24 + Assignment.Tolerance);
        Assert.DoesNotContain(imported.Notes, note => note.Contains("ignored"));
    }
}
