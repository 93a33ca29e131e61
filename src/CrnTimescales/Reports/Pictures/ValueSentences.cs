using CrnTimescales.Expressions;
using CrnTimescales.Foundation;
using CrnTimescales.Networks;
using CrnTimescales.Reports.Documents;
using CrnTimescales.Reports.Phrases;
using CrnTimescales.Results.Plots;

namespace CrnTimescales.Reports.Pictures;

/// <summary>States the values that the pictures are drawn with.</summary>
internal static class ValueSentences
{
    private const int MostStated = 24;

    /// <summary>Those that are not the file's, if there are any.</summary>
    public static Prose? Sampled(SampleValues samples, UnitSystem? units) =>
        Listed(samples.Constants, samples.Eps, samples.Starts, units) is { } listed
            ? Prose.Of($"The file leaves values open, so the pictures use these samples: {listed}.")
            : null;

    /// <summary>A sentence with the values that the file gives, unless they are too many for a caption.</summary>
    public static Prose? Given(Network network)
    {
        var values = network
            .Parameters.Where(parameter => parameter.Value is not null)
            .Select(parameter => (parameter.Name, parameter.Value!))
            .ToList();
        var starts = network
            .Species.Where(species => species.Initial is { IsZero: false })
            .Select(species => (species.Name, species.Initial!))
            .ToList();
        return
            values.Count + starts.Count <= MostStated
            && Listed(values, network.Eps.IsOne ? null : network.Eps, starts, network.ShownUnits) is { } listed
            ? Prose.Of($"The values given are {listed}.")
            : null;
    }

    private static Prose? Listed(
        IReadOnlyList<(string Name, Expr Value)> values,
        Rational? eps,
        IReadOnlyList<(string Name, Expr Value)> starts,
        UnitSystem? units
    )
    {
        static Formula AsTyped(Expr value) =>
            value.IsNumber && Decimals.Exact(value.Value) is { } digits && !digits.Contains('e')
                ? new Words(digits)
                : (Formula)value;
        Prose Stated(Expr name, Expr value)
        {
            var typed = units?.Typed.GetValueOrDefault(name.Name);
            var (number, unit) =
                typed?.Converted.Equals(value) == true ? (typed.Number, " " + typed.Unit)
                : value.Symbols().Any() ? (value, "")
                : (value, units.SuffixOf(name.Name));
            return Prose.Of($"{Formula.Of($"{name} = {AsTyped(number)}")}{unit}");
        }

        IEnumerable<Prose> Each(IReadOnlyList<(string Name, Expr Value)> pairs) =>
            pairs.Select(pair => Stated(Expr.Symbol(pair.Name), pair.Value));
        List<Prose> constants = [.. Each(values), .. eps is { } size ? [Stated(Expr.Eps, size)] : Array.Empty<Prose>()];
        var start =
            starts.Count == 0
                ? ""
                : Prose.Of($"{(constants.Count > 0 ? "; and " : "")}at the start, {Prose.List(Each(starts))}");
        return constants.Count + starts.Count == 0 ? null : Prose.Of($"{Prose.List(constants)}{start}");
    }
}
