using System.Text;
using CrnTimescales.Foundation;
using CrnTimescales.Networks.Gas;
using static System.FormattableString;

namespace CrnTimescales.GasFiles.Chemkin;

/// <summary>
/// Writes a mechanism in Chemkin's format, in its default units and with the thermodynamic data inside.
/// </summary>
internal sealed class ChemkinWriter
{
    public const string UseYaml = "write it as YAML";

    private const int Width = 76;
    private const int EquationWidth = 44;

    private static readonly RateUnits Units = RateUnits.Customary;

    private readonly StringBuilder text = new();
    private readonly GasMechanism mechanism;

    private ChemkinWriter(GasMechanism mechanism) => this.mechanism = mechanism;

    /// <exception cref="InputException">It has a name, a count of atoms or a rate that the format cannot
    /// hold.</exception>
    public static string Write(GasMechanism mechanism) => new ChemkinWriter(mechanism).Whole();

    // The format has no quotes, so a name must not look like anything else.
    private static string Name(string name) =>
        name.Any(letter => char.IsWhiteSpace(letter) || letter is '!' or '/' or '&' or '=' or '<' or '>' or '→' or '⇌')
        || ChemkinSections.KindOf(name) != ChemkinSection.None
        || ChemkinSections.IsEnd(name)
        || GasNumbers.TryParse(name, out _)
        || name is "+" or ","
            ? throw new InputException(
                $"the name {GasProblems.Quote(name)} cannot be written as Chemkin, "
                    + "which has no quotes and would read it as something else",
                $"rename it, or {UseYaml}"
            )
            : name;

    private static string Numbers(params IEnumerable<double> numbers) =>
        string.Join(' ', numbers.Select(GasNumbers.Exact));

    private static string Numbers(Arrhenius rate, double order)
    {
        var (a, exponent, energy) = Units.Write(rate, order);
        return $"{a} {exponent} {energy}";
    }

    private static string Atmospheres(double pressure) => GasNumbers.Rounded(pressure / GasMechanism.Atmosphere);

    private string Whole()
    {
        text.Append(GasNotes.AsComments(mechanism.Notes, '!'));
        List(
            "ELEMENTS",
            WrittenThermo
                .Elements(mechanism)
                .Select(element =>
                    Name(element).ToUpperInvariant()
                    + (mechanism.AtomicWeights.TryGetValue(element, out var weight) ? $"/{Numbers(weight)}/" : "")
                )
        );
        List("SPECIES", mechanism.Species.Select(species => Name(species.Name)));
        text.Append(ThermoWriter.Write(mechanism.Species)).Append("REACTIONS CAL/MOLE MOLES\n");

        // Cantera's converter knows no RORD, and REV only under a rate of Arrhenius's form.
        WrittenReaction
            .Of(mechanism, reaction => reaction is { Rate: Arrhenius, ReverseOrders: [] }, Likeness.OtherForm)
            .ForEach(Write);
        return text.Append("END\n").ToString();
    }

    private void List(string keyword, IEnumerable<string> words) =>
        text.AppendJoin('\n', [keyword, .. WrittenThermo.Wrapped(words, Width), "END\n\n"]);

    private void Write(WrittenReaction written)
    {
        var (reaction, order) = (written.Reaction, written.Order);
        switch (reaction.Rate)
        {
            case Arrhenius rate:
                First(written, rate, order);
                break;
            case Falloff falloff:
                Write(written, falloff);
                break;
            case PressureTable(var levels):
                // The first line's numbers are not used. By custom they repeat a row.
                First(written, levels[^1].Rates[0], order);
                foreach (var (pressure, rates) in levels)
                {
                    rates.ToList().ForEach(rate => Line($"PLOG /{Atmospheres(pressure)} {Numbers(rate, order)}/"));
                }

                break;
            case ChebyshevFit(var temperatures, var pressures, var rows):
                First(written, new(Units.Factor(order), 0, 0), order);
                Line($"TCHEB /{Numbers(temperatures.Low, temperatures.High)}/");
                Line($"PCHEB /{Atmospheres(pressures.Low)} {Atmospheres(pressures.High)}/");
                Line(Invariant($"CHEB /{rows.Length} {rows[0].Length}/"));
                foreach (var row in RateUnits.Scaled(rows, 1 / Units.Factor(order)))
                {
                    WrittenThermo
                        .Wrapped(row.Select(GasNumbers.Rounded), Width - 8)
                        .ForEach(part => Line($"CHEB /{part}/"));
                }

                break;
        }

        if (reaction is { IsReversible: true, Reverse: { } reverse })
        {
            Line($"REV /{Numbers(reverse, RateUnits.Order(reaction.Products, []) + (written.HasM ? 1 : 0))}/");
        }

        if (reaction.ThirdBody is { } body && written.Partner is null)
        {
            WrittenThermo
                .Wrapped(Efficiencies(body).Select(given => $"{given.Name}/{Numbers(given.Efficiency)}/"), Width)
                .ForEach(Line);
        }

        reaction.Orders.ToList().ForEach(given => Line($"FORD /{given.Name} {Numbers(given.Order)}/"));
        reaction.ReverseOrders.ToList().ForEach(given => Line($"RORD /{given.Name} {Numbers(given.Order)}/"));
        if (written.IsDuplicate)
        {
            Line("DUPLICATE");
        }
    }

    private void Write(WrittenReaction written, Falloff falloff)
    {
        var (low, high) = RateUnits.Limits(written.Order, falloff.IsActivated);
        First(written, falloff.IsActivated ? falloff.Low : falloff.High, written.Order);
        Line(falloff.IsActivated ? $"HIGH /{Numbers(falloff.High, high)}/" : $"LOW /{Numbers(falloff.Low, low)}/");
        var broadening = falloff.Broadening switch
        {
            Troe(var a, var t3, var t1, var t2) => $"TROE /{(t2 == 0 ? Numbers(a, t3, t1) : Numbers(a, t3, t1, t2))}/",
            Sri(var a, var b, var c, 1, 0) => $"SRI /{Numbers(a, b, c)}/",
            Sri(var a, var b, var c, var d, var e) => $"SRI /{Numbers(a, b, c, d, e)}/",

            // These temperatures leave Troe's centre constant.
            Tsang(var a, 0) => $"TROE /{Numbers(a, 1e-30, 1e30)}/",
            Tsang => throw written.Refusal(
                "Chemkin",
                "the format has no fall-off whose centre is linear in T, as Tsang's is",
                UseYaml
            ),
            _ => null,
        };
        if (broadening is not null)
        {
            Line(broadening);
        }
    }

    // A species that is not listed counts as 1.
    private IEnumerable<(string Name, double Efficiency)> Efficiencies(ThirdBody body) =>
        body.Default == 1
            ? body.Efficiencies
            : body
                .Efficiencies.Concat(mechanism.Species.Select(species => (species.Name, body.Default)))
                .DistinctBy(given => given.Item1);

    private void First(WrittenReaction written, Arrhenius rate, double order)
    {
        var (a, exponent, energy) = Units.Write(rate, order);
        text.Append(Invariant($"{written.Equation(),-EquationWidth} {a,12} {exponent,8} {energy,10}\n"));
    }

    private void Line(string line) => text.Append("    ").Append(line).Append('\n');
}
