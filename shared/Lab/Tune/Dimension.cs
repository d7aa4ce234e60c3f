using System.Globalization;

namespace Replan.Lab;

/// <summary>One tuned parameter, with its values laid out from 0 to 1.</summary>
internal sealed class Dimension
{
    /// <summary>
    /// A range that spans this factor or more is searched on a logarithmic scale.
    /// </summary>
    private const double WideRange = 20;

    private readonly Parameter _parameter;
    private readonly double _min;
    private readonly double _max;
    private readonly double _from;
    private readonly double _to;

    /// <summary>
    /// Added before a logarithm is taken, so that a range may begin at 0. Null on a straight scale.
    /// </summary>
    private readonly double? _shift;

    public Dimension(Parameter parameter, double? min = null, double? max = null)
    {
        _parameter = parameter;
        _min = min ?? parameter.Min ?? 0;
        _max = max ?? parameter.Max ?? 0;
        if (IsChoice) return;
        var typical = _min > 0
            ? _min
            : Math.Max(double.Parse(parameter.Default), parameter.IsWhole ? 1 : 0);
        var isWide = _min >= 0 && typical > 0 && _max >= WideRange * typical;
        var shiftFromZero = parameter.IsWhole ? 1 : typical / 10;
        if (isWide) _shift = _min > 0 ? 0 : shiftFromZero;

        // Half a step more at each end gives the first and last whole numbers their full share.
        var margin = parameter.IsWhole ? 0.5 : 0;
        _from = Warp(_min - margin);
        _to = Warp(_max + margin);
    }

    public string Name => _parameter.Name;

    public string Default => _parameter.Default;

    /// <summary>Its values have no order.</summary>
    public bool IsChoice => _parameter.Choices is not null;

    /// <summary>
    /// The parameters listed, as <c>name</c> or <c>name=min..max</c>, or else all that are not set.
    /// </summary>
    /// <exception cref="BadInputException">
    /// The list has faults, or nothing is left to tune.
    /// </exception>
    public static IReadOnlyList<Dimension> Of(
        Method method, IReadOnlyList<string> only, IEnumerable<string> set)
    {
        var tunable = method.Parameters.Where(it => it.Choices?.Count > 1 || it.Min < it.Max)
            .ToList();
        var faults = new Faults();
        List<Dimension> dimensions = only.Count == 0
            ? [.. tunable.ExceptBy(set, parameter => parameter.Name)
                .Select(parameter => new Dimension(parameter))]
            : [.. only.Select(item => Read(item, tunable, faults)).OfType<Dimension>()];
        if (dimensions.DistinctBy(dimension => dimension.Name).Count() < dimensions.Count)
        {
            faults.Add("only", "names one twice");
        }

        faults.ThrowIfAny();
        var why = tunable.Count == 0
            ? "has no parameters to tune"
            : "has every parameter set; name those to tune with --only";
        return dimensions.Count > 0
            ? dimensions
            : throw new BadInputException("method", $"{method.Name} {why}");
    }

    /// <summary>
    /// Numbers keep three digits: finer differences are lost in the noise of a search.
    /// </summary>
    public string ValueAt(double place)
    {
        if (_parameter.Choices is { } choices)
        {
            return choices[Math.Min((int)(place * choices.Count), choices.Count - 1)];
        }

        var warped = _from + (place * (_to - _from));
        var value = _shift is { } shift ? Math.Exp(warped) - shift : warped;

        // The digits are those of the range on a straight scale, so that a narrow one keeps its
        // steps.
        var size = _shift is null ? _max - _min : value + _shift.Value;
        var scale = Math.Pow(10, Math.Floor(Math.Log10(size)) - 2);
        var rounded = _parameter.IsWhole ? Math.Round(value) : Math.Round(value / scale) * scale;
        return (Math.Clamp(double.Parse(rounded.ToString("G12")), _min, _max) + 0.0).ToString("R");
    }

    public double PlaceOf(string value) => _parameter.Choices is { } choices
        ? (choices.TakeWhile(choice => choice != value).Count() + 0.5) / choices.Count
        : (Warp(Math.Clamp(double.Parse(value), _min, _max)) - _from) / (_to - _from);

    private static Dimension? Read(string item, List<Parameter> tunable, Faults faults)
    {
        var parts = item.Split('=', 2);
        if (tunable.Find(parameter => parameter.Name == parts[0]) is not { } found)
        {
            var names = tunable.Count == 0
                ? "none"
                : string.Join(", ", tunable.Select(parameter => parameter.Name));
            faults.Add(
                $"only.{parts[0]}",
                $"is not a parameter that can be tuned; the method has {names}");
            return null;
        }

        if (parts is not [_, var range]) return new Dimension(found);
        if (range.Split("..") is [var from, var to]
            && Fits(from, out var min)
            && Fits(to, out var max)
            && min < max)
        {
            return new Dimension(found, min, max);
        }

        var numbers = found.IsWhole ? "of whole numbers " : "";
        var cause = found.Choices is null
            ? $"must be a range {numbers}within {found.Min}..{found.Max}, not \"{range}\""
            : "is a choice, and takes no range";
        faults.Add($"only.{found.Name}", cause);
        return null;

        bool Fits(string text, out double number) =>
            double.TryParse(text, NumberStyles.Float, null, out number)
                && number >= found.Min
                && number <= found.Max
                && (!found.IsWhole || double.IsInteger(number));
    }

    private double Warp(double value) => _shift is { } shift ? Math.Log(value + shift) : value;
}
