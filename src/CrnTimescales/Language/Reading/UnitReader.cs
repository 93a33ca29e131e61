using CrnTimescales.Expressions;
using CrnTimescales.Foundation;
using CrnTimescales.Language.Advice;
using CrnTimescales.Language.Text;
using CrnTimescales.Networks;

namespace CrnTimescales.Language.Reading;

/// <summary>Reads a file's <c>units</c> line, converts its values, and has their dimensions checked.</summary>
/// <param name="system">What to convert to.</param>
internal sealed class UnitReader(UnitSystem system)
{
    private const string Form = "the line reads: units mM, min";

    private readonly Dictionary<Place, TypedValue> laws = [];

    // Whether some value has another unit of concentration than M, and of time than s.
    private Dimension doubted;

    public UnitSystem System { get; } = system;

    /// <summary>What the <c>units</c> line says, if there is one.</summary>
    public UnitSystem? Line { get; private set; }

    /// <summary>Everything that was read as a unit.</summary>
    public List<Place> Suffixes { get; } = [];

    public Dictionary<string, TypedValue> Typed { get; } = [];

    public bool AreGiven => Line is not null || Suffixes.Count > 0;

    /// <summary>The unit as a base of a system, or null if it is not of that dimension.</summary>
    public static BaseUnit? AsBase(Unit? unit, Dimension dimension) =>
        unit?.Dimension == dimension && unit.SizeIn(UnitSystem.Molar) is { IsNumber: true } size
            ? new(unit.Text, size.Value)
            : null;

    public void ReadLine(Place line)
    {
        (BaseUnit? concentration, BaseUnit? time) = (null, null);
        var start = line.Text.TakeWhile(char.IsAsciiLetter).Count();
        start +=
            line.Text.AsSpan(start) is [':', ..] ? 1
            : line.Text.AsSpan(start) is [' ', ':', ..] ? 2
            : 0;
        foreach (var item in line.Text[start..].TrimEnd(';').Split(',', ';'))
        {
            var place = line with { Start = start + item.Length - item.TrimStart().Length, End = start + item.Length };
            start += item.Length + 1;
            var unit = UnitText.Read(item, out var fault);
            var (asConcentration, asTime) = (AsBase(unit, Dimension.OfConcentration), AsBase(unit, Dimension.OfTime));
            if ((asConcentration ?? asTime) is null)
            {
                fault ??= place.Text == "" ? "a unit is missing" : $"{place.Quoted} is no molar concentration or time";
                throw place.Refuse(Problem.Units, fault, Form);
            }

            if ((asTime is null ? concentration : time) is not null)
            {
                throw place.Refuse(Problem.GivenTwice, "this is a second unit of its kind", Form);
            }

            (concentration, time) = (concentration ?? asConcentration, time ?? asTime);
        }

        Line = new(concentration ?? UnitSystem.Molar.Concentration, time ?? UnitSystem.Molar.Time);
    }

    /// <summary>The value of a name, or else of the law in that place, in the system's units.</summary>
    public Expr Convert(Expr number, Place suffix, string? name, Place? law = null)
    {
        if (UnitText.Read(suffix.Text) is not { } unit)
        {
            var kelvin = number.IsNumber ? Decimals.Exact(number.Value + Rational.Parse("273.15")) : null;
            var remedy = "give a temperature in K" + (kelvin is null ? "" : $": this one is {kelvin} K");
            throw suffix.Refuse(Problem.Units, "degrees Celsius are not converted", remedy);
        }

        if (number.Symbols().Any())
        {
            throw new InputException([ExpressionAdvice.Units(suffix)]);
        }

        var quantity = unit.Times(number, System);
        _ = name is null ? laws.TryAdd(law!, quantity) : Typed.TryAdd(name, quantity);
        foreach (var factor in unit.Factors.Where(factor => unit.Dimension.IsKinetic && !factor.Size.IsOne))
        {
            doubted *= factor.Dimension == Dimension.OfTime ? Dimension.OfTime : Dimension.OfConcentration;
        }

        return quantity.Converted;
    }

    /// <summary>The network with its units. Where no value has one, nothing is refused.</summary>
    /// <exception cref="InputException">They do not fit together.</exception>
    public Network Check(Network network, FileContents file, Budget? budget)
    {
        if (!AreGiven)
        {
            return network;
        }

        var written = file.Arrows.SelectMany(arrow => new[] { arrow.Forward, arrow.Backward }.OfType<WrittenLaw>());
        var places = network.Steps.Zip(written).ToDictionary(pair => pair.First.Label, pair => pair.Second.Place);
        var check = new DimensionCheck(
            network with
            {
                Units = System with { Typed = Typed.ToImmutableDictionary() },
                Parameters = [.. network.Parameters, .. file.Measures.Select(one => new Parameter(one.Key, one.Value))],
            },
            places.Where(pair => laws.ContainsKey(pair.Value)).ToDictionary(pair => pair.Key, pair => laws[pair.Value]),
            Line is null ? doubted : default,
            budget
        );
        foreach (var fault in Suffixes.Count > 0 ? check.Faults : [])
        {
            var (site, name, cause, remedy) = fault;
            var place = site switch
            {
                DimensionSite.Step => places[name],
                DimensionSite.Event => file.Events[network.Events.TakeWhile(one => one.Label != name).Count()].Place,
                DimensionSite.Equation => file.Equations[name].Place,
                DimensionSite.Rule => file.Rules[network.Rules.TakeWhile(rule => rule.Unknown != name).Count()].Place,
                _ when file.Definitions.TryGetValue(name, out var definition) => definition.Place,
                _ => (file.Values.GetValueOrDefault(name) ?? file.Initials[name]).Place,
            };
            file.Report(place, fault.LacksUnit ? Problem.MissingUnit : Problem.WrongUnit, cause, remedy);
        }

        file.Log.ThrowIfErrors();
        return network with { Units = check.Result };
    }
}
