using System.Text;
using CrnTimescales.Foundation;
using CrnTimescales.Networks.Gas;

namespace CrnTimescales.GasFiles.Yaml;

/// <summary>Writes a mechanism in Cantera's YAML, in cm, mol and cal/mol.</summary>
internal sealed class YamlWriter
{
    private const int Width = 84;

    private static readonly RateUnits Units = RateUnits.Customary;

    private readonly StringBuilder text = new();

    /// <exception cref="InputException">It has a reaction that the format cannot hold.</exception>
    public static string Write(GasMechanism mechanism) => new YamlWriter().Whole(mechanism);

    // Plain only where no reader of YAML 1.1 or 1.2 could take it for anything but this text.
    private static string Name(string name) =>
        char.IsAsciiLetter(name[0])
        && name.All(letter => char.IsAsciiLetterOrDigit(letter) || letter is '(' or ')' or '-' or '_')
        && name.ToUpperInvariant()
            is not ("Y" or "YES" or "N" or "NO" or "ON" or "OFF" or "TRUE" or "FALSE" or "NULL" or "NAN" or "INF")
        && !GasNumbers.TryParse("1" + name, out _)
            ? name
            : Quoted(name);

    private static string Quoted(string text) => $"'{text.Replace("'", "''")}'";

    private static string Number(double value) => GasNumbers.Exact(value);

    private static string Pressure(double pascals) => $"{GasNumbers.Rounded(pascals / GasMechanism.Atmosphere)} atm";

    private static IEnumerable<string> Pairs(IEnumerable<(string Name, double Value)> pairs) =>
        pairs.Select(pair => $"{Name(pair.Name)}: {Number(pair.Value)}");

    private static string Rate(Arrhenius rate, double order)
    {
        var (a, exponent, energy) = Units.Write(rate, order);
        return $"A: {a}, b: {exponent}, Ea: {energy}";
    }

    private string Whole(GasMechanism mechanism)
    {
        var (elements, reactions) = (
            WrittenThermo.Elements(mechanism),
            WrittenReaction.Of(mechanism, _ => false, Likeness.SharedPartner)
        );
        text.Append(GasNotes.AsComments(mechanism.Notes, '#'));
        Line("units: {length: cm, time: s, quantity: mol, activation-energy: cal/mol}\n");
        Line("phases:\n- name: gas\n  thermo: ideal-gas");
        Flow("  elements: [", elements.Select(Name), ']');
        Flow("  species: [", mechanism.Species.Select(species => Name(species.Name)), ']');
        Line(reactions.Count > 0 ? "  kinetics: gas" : "  kinetics: gas\n  reactions: none");
        if (mechanism.State is var (temperature, pressure, mixture))
        {
            Line($"  state:\n    T: {Number(temperature)}\n    P: {Number(pressure)}");
            if (
                mixture.RemoveAll(part => !mechanism.Species.Any(species => species.Name == part.Name))
                is [_, ..] present
            )
            {
                Flow("    X: {", Pairs(present), '}');
            }
        }

        Section(
            "elements",
            elements.FindAll(mechanism.AtomicWeights.ContainsKey),
            element => Line($"- {{symbol: {Name(element)}, atomic-weight: {Number(mechanism.AtomicWeights[element])}}}")
        );

        // Cantera wants one reference pressure for a phase.
        Section(
            "species",
            [.. mechanism.Species],
            species => Write(species, mechanism.Species[0].Thermo.ReferencePressure)
        );
        Section("reactions", reactions, Write);
        return text.ToString();
    }

    private void Section<T>(string name, List<T> entries, Action<T> write)
    {
        text.Append(entries.Count > 0 ? $"\n{name}:\n" : "");
        entries.ForEach(write);
    }

    private void Write(GasSpecies species, double pressure)
    {
        var fit = WrittenThermo.At(species.Thermo, pressure);
        var hasSeven = WrittenThermo.FitsSeven(fit);
        Line($"- name: {Name(species.Name)}");
        Flow(
            "  composition: {",
            species.Atoms.Select(atom => $"{Name(atom.Element)}: {GasEquation.Count(atom.Count)}"),
            '}'
        );
        Line($"  thermo:\n    model: {(hasSeven ? "NASA7" : "NASA9")}");
        if (pressure != GasMechanism.Atmosphere)
        {
            Line($"    reference-pressure: {Number(pressure)}");
        }

        Flow("    temperature-ranges: [", fit.Bounds.Select(Number), ']');
        Line("    data:");
        foreach (var range in fit.Ranges)
        {
            Flow("    - [", range.Skip(hasSeven ? 2 : 0).Select(Number), ']');
        }
    }

    private void Write(WrittenReaction written)
    {
        var reaction = written.Reaction;
        if (reaction.IsReversible && !(reaction.Orders.IsEmpty && reaction.ReverseOrders.IsEmpty))
        {
            throw written.Refusal(
                "YAML",
                "Cantera takes no reverse rate from equilibrium where a reaction has orders of its own",
                "write it as Chemkin, or give the reaction a line REV"
            );
        }

        var isPlain = reaction
            .Reactants.Concat(reaction.Products)
            .Select(member => member.Name)
            .Append(written.Partner ?? "M")
            .All(name => Name(name) == name);
        Line($"- equation: {(isPlain ? written.Equation() : Quoted(written.Equation()))}");
        WriteRate(written);
        if (reaction.ThirdBody is { } body && written.Partner is null)
        {
            if (body.Default != 1)
            {
                Line($"  default-efficiency: {Number(body.Default)}");
            }

            if (!body.Efficiencies.IsEmpty)
            {
                Flow("  efficiencies: {", Pairs(body.Efficiencies), '}');
            }
        }

        if (!reaction.Orders.IsEmpty)
        {
            Flow("  orders: {", Pairs(reaction.Orders), '}');
        }

        Flag("negative-orders", reaction.Orders.Any(given => given.Order < 0));
        Flag(
            "nonreactant-orders",
            reaction.Orders.Any(given => reaction.Reactants.All(member => member.Name != given.Name))
        );
        Flag("negative-A", reaction.Rate is Arrhenius { A: < 0 } or Falloff { Low.A: < 0 } or Falloff { High.A: < 0 });
        Flag("duplicate", written.IsDuplicate);
    }

    private void WriteRate(WrittenReaction written)
    {
        var (reaction, order) = (written.Reaction, written.Order);
        switch (reaction.Rate)
        {
            case Arrhenius rate:
                text.Append(written.HasM ? "  type: three-body\n" : "");
                Line($"  rate-constant: {{{Rate(rate, order)}}}");
                break;
            case Falloff(var low, var high, var broadening, var isActivated):
                var orders = RateUnits.Limits(order, isActivated);
                Line($"  type: {(isActivated ? "chemically-activated" : "falloff")}");
                Line(
                    $"  low-P-rate-constant: {{{Rate(low, orders.Low)}}}\n  high-P-rate-constant: {{{Rate(high, orders.High)}}}"
                );
                Write(broadening);
                break;
            case PressureTable(var levels):
                Line("  type: pressure-dependent-Arrhenius\n  rate-constants:");
                foreach (var (pressure, rates) in levels)
                {
                    rates.ToList().ForEach(rate => Line($"  - {{P: {Pressure(pressure)}, {Rate(rate, order)}}}"));
                }

                break;
            case ChebyshevFit(var temperatures, var pressures, var rows):
                Line(
                    $"  type: Chebyshev\n  temperature-range: [{Number(temperatures.Low)}, {Number(temperatures.High)}]"
                );
                Line($"  pressure-range: [{Pressure(pressures.Low)}, {Pressure(pressures.High)}]\n  data:");
                foreach (var row in RateUnits.Scaled(rows, 1 / Units.Factor(order)))
                {
                    Flow("  - [", row.Select(GasNumbers.Rounded), ']');
                }

                break;
        }
    }

    private void Write(Broadening? broadening)
    {
        (string, double)[] parameters = broadening switch
        {
            Troe(var a, var t3, var t1, 0) => [("A", a), ("T3", t3), ("T1", t1)],
            Troe(var a, var t3, var t1, var t2) => [("A", a), ("T3", t3), ("T1", t1), ("T2", t2)],
            Sri(var a, var b, var c, var d, var e) => [("A", a), ("B", b), ("C", c), ("D", d), ("E", e)],
            Tsang(var a, var b) => [("A", a), ("B", b)],
            _ => [],
        };
        if (parameters.Length > 0)
        {
            Flow(
                $"  {(broadening is Troe ? "Troe" : broadening is Sri ? "SRI" : "Tsang")}: {{",
                Pairs(parameters),
                '}'
            );
        }
    }

    private void Flag(string key, bool isSet) => text.Append(isSet ? $"  {key}: true\n" : "");

    private void Flow(string start, IEnumerable<string> items, char end)
    {
        var indent = new string(' ', start.Length - start.TrimStart().Length + 2);
        var lines = WrittenThermo.Wrapped(items.Select(item => item + ","), Width - start.Length);
        Line(start + string.Join("\n" + indent, lines).TrimEnd(',') + end);
    }

    private void Line(string line) => text.Append(line).Append('\n');
}
