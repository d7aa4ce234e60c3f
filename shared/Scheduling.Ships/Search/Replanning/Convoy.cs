namespace Replan.Scheduling.Ships;

/// <summary>Courses for all ships, with how much harm they do and what they cost. Less harm is better at any price.</summary>
internal sealed record Proposal(Course[] Courses, double Harm, double Price)
{
    public bool IsBeatenBy(double harm, double price) => harm < Harm - 1e-6 || (harm <= Harm + 1e-6 && price < Price - 1e-9);
}

/// <summary>One worker's courses for all ships, on a load that is kept in step with them.</summary>
internal sealed class Convoy
{
    private readonly Voyage _voyage;
    private readonly Tariff _tariff;
    private readonly Navigator _navigator;
    private readonly Account[] _accounts;
    private readonly double _begunCost;
    private readonly double _begunLength;

    /// <summary>Begins with each ship on its nominal course.</summary>
    public Convoy(Voyage voyage, Rng rng)
    {
        _voyage = voyage;
        Load = new Load(voyage.Yard);
        _tariff = new Tariff(Load);
        _navigator = new Navigator(voyage, _tariff, rng);
        _accounts = new Account[voyage.Corridors.Length];
        Courses = Copy(voyage.Corridors.Select(corridor => corridor.Nominal));
        for (var ship = 0; ship < Courses.Length; ship++)
        {
            var (cost, length) = voyage.PutBegun(Load, ship);
            _begunCost = _begunCost + cost;
            _begunLength = _begunLength + length;
            Put(ship);
        }

        Load.Recount();
    }

    public Load Load { get; }

    public Course[] Courses { get; }

    public static Course[] Copy(IEnumerable<Course> courses) => [.. courses.Select(course =>
    {
        var copy = new Course(course.Starts.Length);
        copy.CopyFrom(course);
        return copy;
    })];

    public bool IsChanged(int ship) => _accounts[ship].Changes > 0;

    public void Lift(int ship) => _voyage.Put(Load, ship, Courses[ship], -1);

    public void Put(int ship)
    {
        _voyage.Put(Load, ship, Courses[ship], 1);
        _accounts[ship] = _voyage.AccountOf(ship, Courses[ship]);
    }

    /// <summary>Gives a lifted ship its best course and puts it back.</summary>
    public void Steer(int ship, double noise, int? firstStart = null)
    {
        _tariff.Quote(_voyage.Yard.Hulls[ship], _voyage.Rates.Unready, mayWait: _voyage.Corridors[ship].Waits);
        _navigator.Steer(ship, Courses[ship], noise, firstStart);
        Put(ship);
    }

    public void Set(int ship, Course course)
    {
        Lift(ship);
        Courses[ship].CopyFrom(course);
        Put(ship);
    }

    /// <summary>The totals as of the load's last recount.</summary>
    /// <returns>Price is that of the objectives and changes; Penalty is what the search now charges for the harm.</returns>
    public (Tally Tally, double Harm, double Price, double Penalty) Total()
    {
        double cost = _begunCost;
        double length = _begunLength;
        double changes = 0;
        double harm = 0;
        double fines = 0;
        foreach (ref readonly var account in _accounts.AsSpan())
        {
            cost = cost + account.Cost;
            length = length + account.Length;
            changes = changes + account.Changes;
            harm = harm + account.Harm;
            fines = fines + account.Fines;
        }

        var tally = new Tally(cost, length, Load.Unready);
        return (tally, harm + Load.Harm(Voyage.ResourceHarm), _voyage.Rates.Of(tally) + changes, fines + Load.Tolled);
    }

    public Proposal Propose()
    {
        var total = Total();
        return new Proposal(Copy(Courses), total.Harm, total.Price);
    }

    public bool IsAway(int ship, int period)
    {
        var open = _voyage.Corridors[ship].Ship.Open;
        var course = Courses[ship];
        for (var row = 0; row < open.Count; row++)
        {
            var from = open[row].WaitsSince ?? course.Starts[row];
            if (from <= period && period < course.Starts[row] + open[row].DurationIn(course.Modes[row])) return true;
        }

        return false;
    }
}
