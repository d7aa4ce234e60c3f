namespace Replan.Scheduling.Generators.Formats;

using Replan.Importing;
using static Replan.Importing.ColumnType;

/// <summary>
/// The tables of an outage plan's spreadsheets, and their columns. Units and Demand are enough.
/// </summary>
internal static class GeneratorsTables
{
    public static readonly Column Generator = new(
        "Unit", Id, "Unit id", "Unit name", "Generator", "Generating unit", "Plant")
    {
        Help = "Its name, the same on every sheet.",
    };

    public static readonly Column Capacity = new(
        "Capacity", Number, "Rated capacity", "Net capacity", "Rating", "Output", "MW")
    {
        Unit = "MW",
        Help = "What it supplies while it runs, in MW.",
    };

    public static readonly Column Earliest = new(
        "Earliest start", Time, "Earliest", "Earliest starting time", "Not before")
    {
        Help = "When its outage may start at the earliest; by default at once.",
    };

    public static readonly Column Latest = new(
        "Latest start", Time, "Latest", "Latest starting time", "Start by")
    {
        Help = "When its outage must start at the latest; by default so as to end with the plan.",
    };

    public static readonly Column Length = new(
        "Duration", Duration, "Outage duration", "Outage length", "Length")
    {
        Help = "How many periods its outage takes. Leave it and Crew empty for a unit that has no "
            + "outage.",
    };

    public static readonly Column CrewNeeded = new(
        "Crew", Numbers, "Crew needed", "Manpower", "Manpower required", "Staff")
    {
        Help = "One number for the whole outage, or one for each of its periods, such as 10 10 5.",
    };

    public static readonly Column FailedOn = new("Failed on", Time, "Failed at", "Out since")
    {
        Help = "For a unit that has failed and supplies nothing until its outage is done.",
    };

    public static readonly Column Period = new(
        "Period", Time, "Week", "Week of", "Week starting", "Date", "Day")
    {
        Help = "A date within the period, or its number from 0 or 1.",
    };

    public static readonly Column Load = new(
        "Demand", Number, "Peak demand", "Load", "Peak load", "Forecast", "Load forecast")
    {
        Unit = "MW",
        Help = "The peak demand, in MW.",
    };

    public static readonly Column CrewThen = new(
        "Crew available", Number, "Available crew", "Manpower available", "Crew")
    {
        Help = "The crew in this period, where it differs from the setting.",
    };

    public static readonly Column Set = new(
        "Exclusion set", Id, "Exclusion", "Set", "Group", "Station")
    {
        Help = "A name for units that must not all be in maintenance together.",
    };

    public static readonly Column Members = new("Units", Ids, "Unit", "Generators", "Members")
    {
        Names = Generator.Name,
        Help = "Its units, in one cell or on several rows.",
    };

    public static readonly Column MostOut = new(
        "Most out", Number, "Max", "Maximum", "Max out", "At most")
    {
        Help = "How many of them may be in maintenance at once; by default 1.",
    };

    public static readonly Column From = new(
        "From", Time, "First period", "First week", "First day")
    {
        Help = "The first period.",
    };

    public static readonly Column Through = new(
        "Through", End, "Last period", "Last week", "Last day", "To")
    {
        Help = "The last period, which counts in full.",
    };

    public static readonly Column SafetyMargin = new(
        "Safety margin", Share, "Margin", "Reserve margin")
    {
        Example = "15%",
        Help = "The share of demand by which supply must exceed it.",
    };

    public static readonly Column Crew = new("Crew", Number, "Crew available", "Manpower")
    {
        Example = "20",
        Help = "How many can be at work at once.",
    };

    public static readonly Table Units = new(
        "Units", [Generator, Capacity], [Earliest, Latest, Length, CrewNeeded, FailedOn])
    {
        Synonyms = ["Generators", "Outages", "Plants"],
        Help = "One row for each generating unit, with its outage.",
        Examples =
        [
            "River 1 | 200 | 2027-01-04 | 2027-02-01 | | 15 10 5",
            "River 2 | 200 | 2027-01-11 | 2027-02-08 | 3 | 10",
            "Harbour gas | 120 | | | 2 | 8",
            "Dam | 350",
        ],
    };

    public static readonly Table Demand = new("Demand", [Period, Load], [CrewThen])
    {
        Synonyms = ["Load", "Forecast"],
        Help = "One row for each period of the plan, from its start. Of several dates in one "
            + "period, the peak counts.",
        Examples =
        [
            "2027-01-04 | 520",
            "2027-01-11 | 505",
            "2027-01-18 | 480",
            "2027-01-25 | 450 | 12",
            "2027-02-01 | 430",
            "2027-02-08 | 440",
            "2027-02-15 | 470",
            "2027-02-22 | 500",
        ],
    };

    public static readonly Table Exclusions = new("Exclusions", [Set, Members], [MostOut])
    {
        IsOptional = true,
        Help = "Units of which only so many may be in maintenance at once.",
        Examples = ["River station | River 1, River 2 | 1"],
    };

    public static readonly Table Ratings = new("Ratings", [Generator, From, Through, Capacity])
    {
        IsOptional = true,
        Synonyms = ["Deratings", "Seasonal ratings"],
        Help = "Spans in which a unit's capacity differs from that under Units.",
        Examples = ["Dam | 2027-02-08 | 2027-02-21 | 320"],
    };
}
