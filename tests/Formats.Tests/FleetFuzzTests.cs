using Replan.Scheduling;

namespace Replan.Formats.Tests;

/// <summary>
/// Any mix of the headers and cells that fleets use is read or refused, and nothing else.
/// </summary>
public class FleetFuzzTests
{
    private static readonly string[] Keys =
        ["Vehicle", "Reg", "Model", "Service", "Class", "Workshop", "Type"];

    private static readonly string[] Headers =
    [
        "Date", "Due date", "Last done", "Next service", "Odometer", "Mileage", "Meter",
        "Meter type", "Hours",
        "Days", "Interval", "Unit", "Every months", "Every km", "Cost", "Status", "MOT",
        "Oil change", "Legal",
        "Last oil change", "Oil miles", "Km remaining", "Annual mileage", "Bays", "Open",
        "Deadline", "Read on",
    ];

    private static readonly string[][] Cells =
    [
        ["2026-03-01", "2026-11-20", "2027-02-10", "Mar-27", "overdue"],
        ["40000", "52000", "0", "46400"],
        ["1.5", "6", "12", "-1"], ["km", "months", "hours", "M"], ["x", "no", "n/a"],
        ["Sold", "Open", "Done"],
        ["Annual", "5000 miles or 6 months", "90 min"], ["8-17", "Mon-Fri", "25-3"],
        ["(", ",", "1e99", "#N/A"],
    ];

    private static readonly string[] Names =
        ["A", "B", "Oil change", "MOT", "Oil, tyres", "Service", ";", ""];

    [Fact]
    public void Random_tables_are_read_or_refused()
    {
        var random = new Random(1);
        var read = 0;
        for (var round = 0; round < 600; round++)
        {
            var files = Enumerable.Range(1, random.Next(1, 3))
                .Select(file => $"f{file}.csv\n{Table(random)}").ToArray();
            var error = Record.Exception(() => FleetReading.Of(files));

            Assert.True(
                error is null or BadInputException, $"{string.Join("\n\n", files)}\n{error}");
            if (error is null) read++;
        }

        Assert.InRange(read, 10, 590);
    }

    private static string Table(Random random)
    {
        var keys = random.GetItems(Keys, random.Next(1, 3)).Distinct().ToList();
        var headers = random.GetItems(Headers, random.Next(1, 5)).Distinct().ToList();
        var pools = keys.Select(_ => Names)
            .Concat(headers.Select(header => PoolFor(header, random))).ToList();
        var rows = Enumerable.Range(0, random.Next(0, 5))
            .Select(
                _ => pools.Select(
                    pool => random.Next(8) == 0 ? "" : $"\"{pool[random.Next(pool.Length)]}\""));
        return string.Join(
            '\n', rows.Prepend([.. keys, .. headers]).Select(cells => string.Join(',', cells)));
    }

    /// <summary>
    /// Mostly what belongs under the header, so that many tables get as far as a problem.
    /// </summary>
    private static string[] PoolFor(string header, Random random) => header switch
    {
        _ when random.Next(4) == 0 => Cells[random.Next(Cells.Length)],
        "Date" or "Due date" or "Last done" or "MOT" or "Last oil change" or "Deadline"
            or "Read on" => Cells[0],
        "Hours" or "Days" or "Every months" or "Bays" or "Interval" => Cells[2],
        "Unit" or "Meter type" => Cells[3],
        "Oil change" or "Legal" => Cells[4],
        "Status" => Cells[5],
        "Open" => Cells[7],
        _ => Cells[1],
    };
}
