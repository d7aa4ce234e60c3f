namespace Replan.Scheduling;

/// <summary>
/// How the price of a move depends on how soon the work is. It falls evenly from
/// <paramref name="MostWeight"/> times the change cost, for work that is due to start now, to the
/// change cost itself at the end of the near term.
/// </summary>
/// <param name="NearTerm">
/// In periods. Null takes a quarter of the time that the published plan has left.
/// </param>
public sealed record Steadiness(int MostWeight, double? NearTerm = null)
{
    private const double ShareOfPlan = 0.25;

    public static Steadiness Usual { get; } = new(MostWeight: 4);

    internal double NearTermOf(Plan? published, double now)
    {
        if (NearTerm is { } given) return given;
        var timeLeft = (published?.Assignments ?? []).Select(row => row.End - now).Append(0).Max();
        return ShareOfPlan * timeLeft;
    }

    /// <param name="lead">
    /// The time until the work begins. Work that is already late, or waiting, upsets nobody by
    /// moving.
    /// </param>
    internal int Weigh(double lead, double nearTerm) =>
        lead < -Assignment.Tolerance || lead >= nearTerm || nearTerm <= 0
        ? 1
        : 1 + (int)Math.Round((MostWeight - 1) * (1 - (lead / nearTerm)));
}
