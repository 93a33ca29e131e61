using CrnTimescales.Expressions;
using CrnTimescales.Foundation;
using CrnTimescales.Language;
using CrnTimescales.Networks;
using CrnTimescales.Numerics;
using CrnTimescales.Numerics.Ranges;

namespace CrnTimescales;

/// <summary>Reads the ranges that a user types after --vary.</summary>
internal static class Coverages
{
    private const string Form = "write --vary k1=0.1..10";

    /// <summary>The ranges, and the network with a value from its range for each varied name that has none.</summary>
    /// <exception cref="InputException">An entry cannot be read, or names nothing that has a value of its own.</exception>
    public static (Network Network, Coverage Coverage) Of(Network network, IReadOnlyList<string> vary, Job job)
    {
        ArgumentNullException.ThrowIfNull(vary);
        var items = vary.Count == 0 ? [] : network.SplitNames(vary);
        if (items.Count == 0)
        {
            return (network, Coverage.Whole);
        }

        if (items.Count > Coverage.MostRanges)
        {
            throw new InputException(
                $"{Figures.Count(items.Count)} ranges are given, and at most {Figures.Count(Coverage.MostRanges)} can be searched",
                "give the others one value each, with --set"
            );
        }

        var coverage = new Coverage { Ranges = [.. items.Select(item => Read(network, item))] };
        if (coverage.Ranges.CountBy(range => range.Name).FirstOrDefault(one => one.Value > 1).Key is { } twice)
        {
            throw new InputException($"'{twice}' is given two ranges", "give it one that covers both");
        }

        var lacking = coverage.Ranges.IntersectBy(
            network.Parameters.Where(one => one.Value is null).Select(one => one.Name),
            range => range.Name
        );
        network = network.WithValues(
            lacking.ToDictionary(range => range.Name, range => Expr.Number(Rational.FromDouble(range.Typical)))
        );
        if (new InitialValues(network).Lack() is { } lack)
        {
            throw lack.ToException();
        }

        foreach (var (range, own) in coverage.Ranges.Zip(coverage.OwnValues(network)))
        {
            if (double.IsFinite(own) && !range.Holds(own))
            {
                job.Warn(
                    $"the file's own value of {range.Name}, {Figures.Precise(own)}, lies outside its range, where nothing is measured",
                    $"widen the range, or give {range.Name} a value within it with --set"
                );
            }
        }

        return (network, coverage);
    }

    /// <exception cref="InputException">There are ranges, and the level is a deeper one.</exception>
    public static void RequireFirstLevel(Coverage coverage, int level)
    {
        if (coverage.Varies && level > 1)
        {
            throw new InputException(
                "over ranges, --auto chooses one split, which has only level 1",
                "write the orders into the file with 'crn convert --auto', and then leave out --auto"
            );
        }
    }

    /// <summary>Weights are fitted unasked only for a single run, which shows no variables to anybody.</summary>
    public static bool AreFitted(this SplitWeights? asked, bool areRead) =>
        asked is null ? !areRead : asked == SplitWeights.Fitted;

    private static ValueRange Read(Network network, string item)
    {
        var equals = item.LastIndexOf('=');
        if (
            equals <= 0
            || item.Contains("...", StringComparison.Ordinal)
            || item[(equals + 1)..].Split("..", StringSplitOptions.TrimEntries)
                is not [{ Length: > 0 } low, { Length: > 0 } high]
        )
        {
            throw new InputException($"'{item}' gives no range to a name", Form + ", with two dots between the ends");
        }

        var typed = item[..equals].Trim();
        var name = network.ResolveName(typed);
        name = network.Gas?.StartOf(name) ?? name;
        if (name is "eps" or "ε" && !network.Names().Contains(name))
        {
            throw new InputException("eps cannot be varied", "'crn compare' shows the error at smaller values of eps");
        }

        string? UnitOf(string end) =>
            network.Gas is not null ? GasUnits.UnitOf(end)
            : network.Units is { } units ? CrnReader.ReadQuantity(end, units)?.Unit
            : null;
        if (UnitOf(low) is not null && UnitOf(high) is null)
        {
            throw new InputException($"in '{item}', only the lower end has a unit", "put the unit last, or after both");
        }

        double Value(string end)
        {
            if (UnitOf(end) is null && CrnReader.ReadConstant(end) is null)
            {
                var units = network.Units is null ? "and no units" : "and perhaps a unit at the end";
                throw new InputException($"'{end}' in '{item}' is no number", $"{Form}, with a decimal point {units}");
            }

            var value = new InitialValues(network.Adjust([$"{typed}={end}"], [], [])).Of(name);
            return double.IsFinite(value)
                ? value
                : throw new InputException($"'{end}' in '{item}' is not finite", Form);
        }

        var species = network.Species.FirstOrDefault(one => one.Name == name);
        var range = new ValueRange(name, Value(UnitOf(low) is null ? $"{low} {UnitOf(high)}".Trim() : low), Value(high))
        {
            IsSpecies = species is not null,
        };
        return range.Low > range.High
                ? throw new InputException($"in '{item}', the lower end is above the upper", "give the lower end first")
            : range.High - range.Low <= 1e-9 * Math.Abs(range.High)
                ? throw new InputException(
                    $"the range '{item}' holds only one value",
                    $"give it with --set {typed}={high}"
                )
            : !double.IsFinite(range.High - range.Low)
                ? throw new InputException($"the range '{item}' is too wide", Form)
            : range.Low < 0 && species is { IsNonNegative: true }
                ? throw new InputException($"the species {name} cannot start below 0", "begin its range at 0 or above")
            : range;
    }
}
