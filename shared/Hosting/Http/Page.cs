using Marten;
using Microsoft.AspNetCore.Mvc;

namespace Replan.Hosting;

/// <summary>A part of a list.</summary>
/// <param name="Next">The <c>offset</c> of the next page, while there is one.</param>
public sealed record Page<T>(IReadOnlyList<T> Items, int Total, int? Next);

/// <summary>Which part of a list is asked for.</summary>
public sealed record Paging(
    [property: FromQuery(Name = "offset")] int? Offset,
    [property: FromQuery(Name = "limit")] int? Limit)
{
    private const int UsualSize = 100;

    /// <summary>A limit above the largest page gives the largest page.</summary>
    public static int Size(int? limit)
    {
        if (limit < 1) throw Refusal.BadParameter("limit", "must be at least 1");
        return Math.Min(limit ?? UsualSize, Limits.PageSize);
    }

    public async Task<Page<TItem>> OfAsync<TRow, TItem>(
        IQueryable<TRow> ordered, Func<TRow, TItem> show, CancellationToken cancel)
        where TRow : notnull
    {
        var rows = await ordered.Skip(Skipped()).Take(Size(Limit)).ToListAsync(cancel);
        var total = await ordered.CountAsync(cancel);
        return PageOf([.. rows.Select(show)], total);
    }

    /// <summary>A page of a list that is held in memory.</summary>
    public Page<T> Of<T>(IReadOnlyList<T> all, int usualSize = UsualSize) =>
        PageOf([.. all.Skip(Skipped()).Take(Size(Limit ?? usualSize))], all.Count);

    private int Skipped()
    {
        if (Offset < 0) throw Refusal.BadParameter("offset", "must be at least 0");
        return Offset ?? 0;
    }

    private Page<T> PageOf<T>(IReadOnlyList<T> items, int total)
    {
        var end = (long)Skipped() + items.Count;
        return new Page<T>(items, total, end < total ? (int)end : null);
    }
}
