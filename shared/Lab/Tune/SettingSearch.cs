namespace Replan.Lab;

/// <summary>
/// Random search over settings, and the record of trials on which a cleverer search builds.
/// </summary>
internal class SettingSearch(IReadOnlyList<Dimension> dimensions, Rng rng)
{
    /// <summary>
    /// So many draws in a row of settings already tried mean that there are no others.
    /// </summary>
    private const int MostDraws = 2000;

    private readonly List<(string[] Values, Score Score)> _trials = [];
    private readonly HashSet<string> _tried = [];

    public IReadOnlyList<(string[] Values, Score Score)> Trials => _trials;

    /// <summary>Of equals, the first tried.</summary>
    public (string[] Values, Score Score) Best => _trials.MinBy(trial => trial.Score.Order);

    protected IReadOnlyList<Dimension> Dimensions => dimensions;

    protected Rng Rng => rng;

    public static string Key(string[] values) => string.Join('\n', values);

    public void Record(string[] values, Score score)
    {
        _trials.Add((values, score));
        _tried.Add(Key(values));
    }

    /// <summary>A setting not yet tried, or null when none is left.</summary>
    public virtual string[]? Propose() =>
        Enumerable.Range(0, MostDraws).Select(_ => ValuesAt(Anywhere())).FirstOrDefault(IsNew);

    protected bool IsNew(string[] values) => !_tried.Contains(Key(values));

    protected double[] Anywhere() => [.. dimensions.Select(_ => rng.NextDouble())];

    protected string[] ValuesAt(double[] point) =>
        [.. dimensions.Select((dimension, index) => dimension.ValueAt(point[index]))];

    protected double[] PlaceOf(string[] values) =>
        [.. dimensions.Select((dimension, index) => dimension.PlaceOf(values[index]))];
}
