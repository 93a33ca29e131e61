using System.Globalization;
using CrnTimescales.Expressions;
using CrnTimescales.Foundation;

namespace CrnTimescales.Networks;

/// <summary>
/// A species whose whole equation is fast. Without lumps it is in the classical steady state. With them its amount
/// counts towards the slow totals of other species: <c>C:E:S</c> makes E + C and S + C slow, which is the total steady
/// state.
/// </summary>
internal sealed record FastSpecies(string Name, ImmutableArray<Participant> Lumps)
{
    private const int LongestWeight = 60;

    /// <summary>The further lumps that the conservation laws call for. A split fills them in.</summary>
    public ImmutableArray<Participant> Balances { get; init; } = [];

    /// <summary>
    /// Reads <c>C</c>, <c>C:E:S</c> or <c>D:2*M:-0.3*X</c>. Null if the text does not start with a species.
    /// </summary>
    public static FastSpecies? Parse(string text, Network network)
    {
        var names = network.Species.Select(species => species.Name).ToHashSet();
        var parts = names.Contains(text) ? [text] : text.Split(':', StringSplitOptions.TrimEntries);
        return names.Contains(parts[0]) ? new(parts[0], [.. parts.Skip(1).Select(Lump)]) : null;

        Participant Lump(string part) =>
            names.Contains(part) ? new(part, Rational.One)
            : part.Split('*', 2) is [var weight, var name] && names.Contains(name) && Weight(weight) is { } value
                ? new(name, value)
            : throw new InputException(
                $"'{part}' in '{text}' is neither a species nor a multiple of one",
                "write C:E:S, or with weights D:2*M:-0.5*X"
            );
    }

    /// <summary>The text that <see cref="Parse"/> reads.</summary>
    public override string ToString() =>
        string.Join(
            ':',
            Lumps
                .Select(lump =>
                    lump.Coefficient.IsOne
                        ? lump.Name
                        : $"{Decimals.Exact(lump.Coefficient) ?? lump.Coefficient.ToString()}*{lump.Name}"
                )
                .Prepend(Name)
        );

    private static Rational? Weight(string text) =>
        text.Split('/') switch
        {
            [var top, var bottom] => Weight(top) is { } above && Weight(bottom) is { IsZero: false } below
                ? above / below
                : null,
            [{ Length: <= LongestWeight }]
                when double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var value) =>
                double.IsNormal(value) ? Rational.Parse(text) : null,
            _ => null,
        };
}
