using System.Xml.Linq;
using CrnTimescales.Expressions;
using CrnTimescales.Foundation;
using CrnTimescales.Language.Reading;
using CrnTimescales.Language.Text;
using CrnTimescales.Networks;

namespace CrnTimescales.Sbml.Reading;

/// <summary>The units of a file of ours, and those in which its values were typed. They change no number.</summary>
internal sealed record AnnotatedUnits(UnitSystem System, Dictionary<string, Unit> Typed)
{
    public static AnnotatedUnits? Read(XElement annotation, DiagnosticLog log)
    {
        if (annotation.Given("concentrationUnit") is not { } first || annotation.Given("timeUnit") is not { } second)
        {
            return null;
        }

        if (
            UnitReader.AsBase(UnitText.Read(first), Dimension.OfConcentration) is not { } concentration
            || UnitReader.AsBase(UnitText.Read(second), Dimension.OfTime) is not { } time
        )
        {
            log.Add(annotation, SbmlProblems.BadValue($"{first}, {second}", "a concentration and a time"));
            return null;
        }

        var typed = new Dictionary<string, Unit>();
        foreach (var entry in annotation.Children)
        {
            if (UnitText.Read(entry.Given("unit") ?? "") is { } unit)
            {
                typed[entry.Given("name") ?? entry.Id("id", log)] = unit;
            }
        }

        return new(new(concentration, time), typed);
    }

    public Network Restore(Network network)
    {
        var quantities = ImmutableDictionary.CreateBuilder<string, TypedValue>();
        foreach (var (name, value) in network.GivenValues())
        {
            if (Typed.TryGetValue(name, out var unit) && !value.Symbols().Any())
            {
                quantities[name] = unit.SizeIn(System) is { IsNumber: true } size
                    ? unit.Times(value / size, System)
                    : new(value, System.SpellInPowers(unit.Dimension), unit.Dimension, value);
            }
        }

        var units = System with { Typed = quantities.ToImmutable() };
        return network with { Units = new DimensionCheck(network with { Units = units }).Result };
    }
}
