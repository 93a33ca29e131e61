using System.Globalization;
using System.Xml;
using CrnTimescales.Expressions;
using CrnTimescales.Foundation;
using CrnTimescales.Networks;

namespace CrnTimescales.Sbml.Writing;

/// <summary>Defines a unit for each dimension that a network has. Without units, every id is null.</summary>
internal sealed class UnitWriter
{
    private static readonly Dimension Volume = new(0, 0, Volume: 1);

    private readonly UnitSystem? units;
    private readonly OrderedDictionary<Dimension, string> ids = [];

    public UnitWriter(Network network)
    {
        if ((units = network.Units is null ? null : new DimensionCheck(network).Result) is null)
        {
            return;
        }

        ids[Dimension.OfConcentration * Volume] = "substance";
        ids[Dimension.OfTime] = "time";
        var taken = new FreshNames([.. ids.Values]);
        foreach (var name in network.Names())
        {
            var one = units.Dimensions.GetValueOrDefault(name);
            if (one != Dimension.None && one != Volume && !ids.ContainsKey(one))
            {
                var words = units.Spell(one).Replace("/", " per ").Replace('μ', 'u');
                var plain = string.Concat(words.Select(letter => char.IsAsciiLetterOrDigit(letter) ? letter : ' '));
                var parts = plain.Split(' ', StringSplitOptions.RemoveEmptyEntries);
                ids[one] = taken.Take("in_" + string.Join('_', parts));
            }
        }
    }

    public string? Substance => Of(Dimension.OfConcentration * Volume);

    public string? Time => Of(Dimension.OfTime);

    public string? Litre => Of(Volume);

    public string? Plain => Of(Dimension.None);

    public string? Of(string name) => units?.Dimensions.TryGetValue(name, out var known) == true ? Of(known) : null;

    public void Write(XmlWriter xml) =>
        xml.List(
            "listOfUnitDefinitions",
            ids,
            pair =>
            {
                var (one, id) = pair;
                using var definition = xml.Open("unitDefinition", ("id", id));
                (string Kind, Rational Power, Rational Size)[] parts =
                [
                    ("mole", one.Concentration, units!.Concentration.Size),
                    ("litre", one.Volume - one.Concentration, 1),
                    ("second", one.Time, units.Time.Size),
                    ("joule", one.MolarEnergy, 1),
                    ("mole", -one.MolarEnergy, 1),
                    ("kelvin", one.Temperature, 1),
                ];
                xml.List(
                    "listOfUnits",
                    parts.Where(part => !part.Power.IsZero),
                    part =>
                        xml.Leaf(
                            "unit",
                            ("kind", part.Kind),
                            ("exponent", Text(part.Power)),
                            ("scale", "0"),
                            ("multiplier", Text(part.Size))
                        )
                );
            }
        );

    private static string Text(Rational number) =>
        Decimals.Exact(number) ?? number.ToDouble().ToString("R", CultureInfo.InvariantCulture);

    private string? Of(Dimension dimension) =>
        units is null ? null
        : dimension == Dimension.None ? "dimensionless"
        : dimension == Volume ? "litre"
        : ids[dimension];
}
