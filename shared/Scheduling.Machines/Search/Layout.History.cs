using System.Runtime.CompilerServices;

namespace Replan.Scheduling.Machines;

/// <summary>A layout put by, in the order of its queues.</summary>
internal sealed class Snapshot
{
    public List<(int Machine, int Job, double Share, double Bias)> Parts { get; } = [];

    public Policy Policy { get; set; }

    /// <summary>Its makespan with the price of its moves and broken pins.</summary>
    public double Score { get; set; } = double.PositiveInfinity;
}

internal sealed partial class Layout
{
    private Edit[] _edits = new Edit[256];
    private int _editCount;
    private bool _isUndoing;
    private Policy _committed;

    private enum EditKind
    {
        Insert,
        Remove,
        Share,
        Bias,
        Exchange,
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Commit()
    {
        _editCount = 0;
        _committed = Policy;
    }

    public void Undo()
    {
        _isUndoing = true;
        while (_editCount > 0)
        {
            ref var edit = ref _edits[--_editCount];
            switch (edit.Kind)
            {
                case EditKind.Insert: Remove(edit.Machine, edit.Place); break;
                case EditKind.Remove: Insert(edit.Machine, edit.Place, edit.Other, edit.Share, edit.Bias); break;
                case EditKind.Share: SetShare(edit.Machine, edit.Other, edit.Share); break;
                case EditKind.Bias: SetBias(edit.Machine, edit.Other, edit.Bias); break;
                default: Exchange(edit.Machine, edit.Place, edit.Other, edit.Last); break;
            }
        }

        _isUndoing = false;
        Policy = _committed;
    }

    public Snapshot Save(Snapshot into, double score)
    {
        into.Parts.Clear();
        for (var m = 0; m < Count.Length; m++)
        {
            foreach (var job in Queue(m)) into.Parts.Add((m, job, PartOf(m, job).Share, PartOf(m, job).Bias));
        }

        into.Policy = Policy;
        into.Score = score;
        return into;
    }

    /// <summary>It also sheds the rounding that many edits leave in the sums.</summary>
    public Layout Restore(Snapshot snapshot)
    {
        for (var m = 0; m < Count.Length; m++)
        {
            foreach (var job in Queue(m))
            {
                PartOf(m, job) = default;
                PartCount[job] = 0;
            }

            Count[m] = 0;
            Load[m] = _mill.Free[m];
        }

        SetupTotal = 0;
        _splitCount = 0;
        Policy = snapshot.Policy;
        foreach (var (machine, job, share, bias) in snapshot.Parts)
        {
            Insert(machine, Count[machine], job, share, bias);
            Commit();
        }

        return this;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Record(in Edit edit)
    {
        if (_isUndoing) return;
        if (_editCount == _edits.Length) Array.Resize(ref _edits, 2 * _editCount);
        _edits[_editCount++] = edit;
    }

    /// <param name="Other">The job, or for an exchange the place where its two stretches now meet.</param>
    private readonly record struct Edit(
        EditKind Kind, int Machine, int Place, int Other = 0, int Last = 0, double Share = 0, double Bias = 0);
}
