using System.Runtime.CompilerServices;

namespace Replan.Scheduling.Machines;

internal sealed partial class MachinesSolution
{
    private Edit[] _edits = new Edit[256];
    private int _editCount;
    private bool _isUndoing;
    private DispatchPolicy _committedPolicy;

    private enum EditKind
    {
        Insert,
        Remove,
        Share,
        Bias,
        Exchange,
    }

    /// <summary>How many edits there have been since the last commit.</summary>
    public int EditCount => _editCount;

    public static MachinesSolution From(MachinesSearchModel model, Snapshot snapshot)
    {
        var solution = new MachinesSolution(model);
        solution.Restore(snapshot);
        return solution;
    }

    public int MachineOfEdit(int edit) => _edits[edit].Machine;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Commit()
    {
        _editCount = 0;
        _committedPolicy = Policy;
    }

    public void Undo()
    {
        _isUndoing = true;
        while (_editCount > 0)
        {
            _editCount--;
            ref var edit = ref _edits[_editCount];
            switch (edit.Kind)
            {
                case EditKind.Insert:
                    Remove(edit.Machine, edit.Place);
                    break;
                case EditKind.Remove:
                    Insert(edit.Machine, edit.Place, edit.Job, edit.Share, edit.Bias);
                    break;
                case EditKind.Share:
                    SetShare(edit.Machine, edit.Job, edit.Share);
                    break;
                case EditKind.Bias:
                    SetBias(edit.Machine, edit.Job, edit.Bias);
                    break;
                default:
                    Exchange(edit.Machine, edit.Place, edit.Middle, edit.Last);
                    break;
            }
        }

        _isUndoing = false;
        Policy = _committedPolicy;
    }

    /// <summary>It also sheds the rounding that many edits leave in the sums.</summary>
    public void Restore(Snapshot snapshot)
    {
        for (var m = 0; m < QueueLength.Length; m++)
        {
            foreach (var job in Queue(m))
            {
                PartOf(m, job) = default;
                PartCount[job] = 0;
            }

            QueueLength[m] = 0;
            Load[m] = _model.FreeFrom[m];
        }

        SetupTotal = 0;
        _splitCount = 0;
        Policy = snapshot.Policy;
        foreach (var (machine, job, share, bias) in snapshot.Parts)
        {
            Insert(machine, QueueLength[machine], job, share, bias);
            Commit();
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Record(in Edit edit)
    {
        if (_isUndoing) return;
        if (_editCount == _edits.Length) Array.Resize(ref _edits, 2 * _editCount);
        _edits[_editCount] = edit;
        _editCount++;
    }

    /// <summary>What is needed to take one edit back.</summary>
    private readonly record struct Edit(
        EditKind Kind,
        int Machine,
        int Place = 0,
        int Job = 0,
        int Middle = 0,
        int Last = 0,
        double Share = 0,
        double Bias = 0);
}
