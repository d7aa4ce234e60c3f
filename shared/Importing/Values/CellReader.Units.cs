namespace Replan.Importing;

/// <summary>
/// A unit beside a number, in another column, in a header or in a mapping is converted or refused.
/// </summary>
internal sealed partial class CellReader
{
    private const string Money = "money";

    private readonly Dictionary<(string?, string?), HeaderUnit> _headerUnits = [];
    private readonly Dictionary<object, (Cell Cell, string Unit)> _firstWithUnit = [];

    /// <summary>
    /// Gives the distances that name no unit the option's, or that of the other distances.
    /// </summary>
    private void SettleDistances()
    {
        var distances = sheets.Cells
            .Where(cell => cell.Column.Unit == "km")
            .Where(cell => NumberText.Parse(cell.Raw) is not null)
            .Select(cell => (Cell: cell, Unit: DistanceUnitOf(cell)))
            .ToList();
        var named = distances.Where(distance => Measures.Ratio(distance.Unit, "km") is not null)
            .Select(distance => (distance.Cell, IsMiles: Measures.Ratio(distance.Unit, "mi") == 1))
            .DistinctBy(distance => (distance.Cell.Row.Grid, distance.IsMiles)).ToList();
        var bare =
            distances.Where(distance => distance.Unit is null).Select(distance => distance.Cell);
        foreach (var cells in bare.GroupBy(cell => cell.Row.Grid))
        {
            var near = named.FindAll(distance => distance.Cell.Row.Grid == cells.Key);
            var evidence = (near.Count > 0 ? near : named).DistinctBy(distance => distance.IsMiles);
            var unit = options.DistanceUnit ?? UnitOfBare([.. cells], [.. evidence]);
            foreach (var cell in cells) cell.Unit = unit;
        }
    }

    private string? DistanceUnitOf(Cell cell) =>
        NumberText.Parse(cell.Raw)?.Unit ?? StatedBy(cell, "km").Unit;

    private string UnitOfBare(List<Cell> cells, List<(Cell Cell, bool IsMiles)> named)
    {
        // The cells of a matrix are each on their own: one in miles says nothing of the rest.
        if (cells[0].IsOther) return "km";
        var columns = cells.DistinctBy(cell => cell.Header).ToList();
        var headers = CellText.QuoteSome(columns.Select(cell => cell.Header));
        var grid = cells[0].Row.Grid;
        switch (named)
        {
            case []:
                sheets.Log.Note(grid, $"read {headers} as km; --distance-unit miles changes that.");
                return "km";
            case [(var miles, true)]:
                var like = CellText.Quote(miles.Header);
                sheets.Log.Note(
                    grid,
                    $"read {headers} as miles, like {like}; --distance-unit km changes that.");
                return "miles";
            case [_, _]:
                const string Advice = "add (km) or (miles) to the header, or give --distance-unit";
                const string Cause = $"names no unit, beside both km and miles; {Advice}";
                columns.ForEach(cell => RefuseColumn(cell, Cause));
                return "km";
            default:
                return "km";
        }
    }

    /// <summary>
    /// The header's own unit counts before that of the name to which it is mapped.
    /// </summary>
    private HeaderUnit StatedBy(Cell cell, string? like)
    {
        var own = Parse(cell.IsOther ? null : cell.Header);
        var meant = Parse(cell.Meaning);
        var isUsable = Measures.Ratio(own.Unit, like) is not null
            && (own.Per is null || cell.Column.Per is not null);
        var stated = cell.IsMapped && like is not null && !isUsable && meant.Unit is not null
            ? meant with { Scale = own.Scale }
            : own with { Unit = own.Unit ?? meant.Unit, Per = own.Per ?? meant.Per };
        return cell.Unit is null ? stated : stated with { Unit = cell.Unit };

        HeaderUnit Parse(string? header)
        {
            if (_headerUnits.TryGetValue((header, like), out var known)) return known;
            var parsed = HeaderUnit.Of(header, like);
            _headerUnits[(header, like)] = parsed;
            return parsed;
        }
    }

    /// <param name="own">The unit beside the number, which counts before all others.</param>
    /// <param name="wanted">Null for a number in any unit, such as money or a load.</param>
    private double? Convert(Cell cell, double number, string? own, string? wanted)
    {
        var stated = StatedBy(cell, wanted);
        var unit = own ?? stated.Unit;
        cell.WrittenUnit = unit;
        var isMoment = cell.Column.Type is ColumnType.Time or ColumnType.End;
        if (unit is null && wanted is not null && !isMoment && stated.Remark is { } remark)
        {
            sheets.Log.Note(
                cell.Row.Grid,
                $"read {CellText.Quote(cell.Header)} in {wanted}, as {CellText.Quote(remark)} is "
                + "no unit "
                    + "that Replan knows.");
        }

        var ratio = RatioToWanted();
        if (ratio is null || PerRatio(cell, stated, wanted) is not { } per) return null;
        var factor = ratio.Value * (own is null ? stated.Scale : 1) * per;
        return factor == 1 ? number : Tidy(number * factor);

        double? RatioToWanted()
        {
            if (unit is null || unit == wanted) return 1;
            if (wanted is null) return RatioToFirst(cell, unit, isOwn: own is not null);
            return Measures.Ratio(unit, wanted)
                ?? RefuseUnit(cell, isOwn: own is not null, stated.Written, wanted);
        }
    }

    private double? PerRatio(Cell cell, HeaderUnit stated, string? wanted)
    {
        if ((cell.Per ?? stated.Per) is not { } per) return 1;
        if (cell.Column.MayBePerPiece && HeaderUnit.IsPerPiece($"/{per}")) return 1;
        if (cell.Column.Per is { } divisor)
        {
            if (divisor == Column.Period) divisor = Measures.NameOf(sheets.Unit);
            return Measures.RoughRatio(divisor, per)
                ?? RefuseUnit(cell, isOwn: false, stated.Written, $"{wanted}/{divisor}");
        }

        if (wanted is not null) return RefuseUnit(cell, isOwn: false, stated.Written, wanted);
        sheets.Log.Note(
            cell.Row.Grid,
            $"read {CellText.Quote(cell.Header)} as {cell.Column.Name} as it stands, with no "
            + "regard to "
                + $"\"per {per}\".");
        return 1;
    }

    /// <summary>
    /// The plan knows no currencies or weights, so any one will do. But those that are added or
    /// compared must agree: all money, the columns that share <see cref="Column.Measures"/>, and
    /// the cells of one column.
    /// </summary>
    private double? RatioToFirst(Cell cell, string unit, bool isOwn)
    {
        if (unit == "%")
        {
            return isOwn ? Refused(cell, "is a percentage, where a plain number is due") : 1;
        }

        var isMoney = Measures.IsCurrency(unit) && !Measures.IsMeasure(unit);
        object group = isMoney
            ? Money
            : cell.Column.Measures ?? (object)(cell.Column, cell.Row.Grid);
        if (isMoney && (sheets.Currency is null || unit.All(char.IsLetter))) sheets.Currency = unit;
        if (_firstWithUnit.TryAdd(group, (cell, unit))) return 1;
        var (first, other) = _firstWithUnit[group];
        if (Measures.AreSame(unit, other)) return 1;
        if (cell.Column.Measures is not null && Measures.Ratio(unit, other) is { } ratio)
        {
            sheets.Log.Note(
                cell.Row.Grid,
                $"converted {unit} to {other}, the unit of {CellText.Quote(first.Header)}.");
            return ratio;
        }

        if (isOwn)
        {
            return Refused(
                cell,
                $"is in another unit than {CellText.Quote(first.Written)} in {first.Row.Place}");
        }

        RefuseColumn(cell,
            $"is in {unit}, but {CellText.Quote(first.Header)} in {first.Row.Grid.Place} is in "
            + $"{other}");
        return null;
    }

    private double? RefuseUnit(Cell cell, bool isOwn, string unit, string wanted)
    {
        if (isOwn) return Refused(cell, $"cannot be given in {wanted}");
        var due = cell.Column.Type is ColumnType.Time or ColumnType.End ? "a date or time" : wanted;
        RefuseColumn(
            cell,
            $"is in {unit}, which cannot be turned into {due} for {cell.Column.Name}; convert its "
            + "cells, "
            + $"or say what they hold with --map \"{cell.Header}=column (unit)\"");
        return null;
    }

    private static double? Refused(Cell cell, string cause) => Refuse(cell, cause) as double?;

    /// <summary>A fault of the header is one fault, however many cells stand under it.</summary>
    private void RefuseColumn(Cell cell, string cause)
    {
        sheets.Log.Faults.Add(
            $"{cell.Row.Grid.Place}, column {CellText.Quote(cell.Header)}", cause);
        cell.Excuse();
    }

    /// <summary>
    /// Without the noise of converting, which would keep 90 minutes from being a whole number of
    /// anything.
    /// </summary>
    private static double Tidy(double number) => Math.Round(number, 9);
}
