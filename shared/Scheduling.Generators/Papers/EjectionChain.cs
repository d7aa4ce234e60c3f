namespace Replan.Scheduling.Generators;

/// <summary>
/// The paper's move: a unit gets a random new start, then a unit that already starts there does,
/// and so on until a start is free or is the one that the first unit left.
/// </summary>
internal sealed class EjectionChain(GeneratorsSolution solution, Rng rng)
{
    private readonly SearchOutage[] _outages = solution.Model.Outages;
    private readonly List<(int Outage, int From)> _links = [];
    private readonly int[] _sharingStart = new int[solution.Starts.Length];
    private readonly bool[] _isInChain = new bool[solution.Starts.Length];

    public void Apply()
    {
        _links.Clear();
        var index = rng.Next(_outages.Length);
        var vacated = solution.Starts[index];
        while (true)
        {
            var outage = _outages[index];
            var from = solution.Starts[index];
            var shift = 1 + rng.Next(outage.Choices - 1);
            var to = outage.First + ((from - outage.First + shift) % outage.Choices);
            _links.Add((index, from));
            _isInChain[index] = true;
            solution.Move(index, to);

            var count = 0;
            for (var other = 0; other < _outages.Length; other++)
            {
                if (solution.Starts[other] != to || _isInChain[other]) continue;
                _sharingStart[count++] = other;
            }

            solution.CountSteps(6 + (_outages.Length / 4));
            if (count == 0 || to == vacated) break;
            index = _sharingStart[rng.Next(count)];
        }

        foreach (var link in _links) _isInChain[link.Outage] = false;
    }

    public void Undo()
    {
        foreach (var (outage, from) in _links) solution.Move(outage, from);
    }
}
