using CrnTimescales.Expressions;
using CrnTimescales.Foundation;
using CrnTimescales.Networks;
using CrnTimescales.Networks.Gas;
using CrnTimescales.Reports.Documents;
using CrnTimescales.Reports.Phrases;
using CrnTimescales.Results;
using static CrnTimescales.Reports.Phrases.English;

namespace CrnTimescales.Reports.Check;

/// <summary>
/// What <c>crn check</c> shows of a gas: its mechanism and its start, and none of the formulas that they give.
/// </summary>
internal sealed class GasCheckReport(Network network, GasReactor gas, GasAtStart start)
{
    private const int MostReactions = 400;
    private const int MostNames = 12;
    private const int LongestTotal = 12;

    private readonly UnitSystem? units = network.ShownUnits;

    private readonly List<GasSpecies> species =
    [
        .. gas.Mechanism.Species.IntersectBy(network.Names(), one => one.Name),
    ];

    public Document Document(string fallbackTitle) =>
        new(
            network.Title ?? fallbackTitle,
            [
                .. Summary(),
                .. Block.Under(new Heading(1, "The start"), Start()),
                .. Block.Under(new Heading(1, "Species"), Species()),
                .. Block.Under(new Heading(1, "Conservation laws"), Laws()),
                .. Block.Under(new Heading(1, "Reactions"), Reactions()),
            ]
        )
        {
            Concentrations = NetworkPhrases.Concentrations(network),
        };

    private static string Form(GasReaction reaction) =>
        reaction.Rate switch
        {
            Falloff { IsActivated: true } => "chemically activated",
            Falloff { Broadening: Troe } => "Troe",
            Falloff { Broadening: Tsang } => "Tsang",
            Falloff { Broadening: Sri } => "SRI",
            Falloff => "Lindemann",
            PressureTable => "PLOG",
            ChebyshevFit => "Chebyshev",
            _ => reaction.HasM() ? "three-body" : "Arrhenius",
        };

    private static Prose Some(IReadOnlyList<string> names) =>
        Prose.List([
            .. names.Take(MostNames).Select(name => (Prose)new Chemical(name)),
            .. names.Count > MostNames ? [$"{Figures.Count(names.Count - MostNames)} more"] : Array.Empty<Prose>(),
        ]);

    private IEnumerable<Block?> Start()
    {
        if (start.Lack is { } lack)
        {
            return [new Paragraph($"{Sentence(lack.Message)} {lack.Remedy}")];
        }

        var (amounts, temperature) = (
            species.ConvertAll(one => (one.Name, Value: start[one.Name])),
            start[gas.TemperatureIn(network)]
        );
        var total = amounts.Sum(one => one.Value);
        List<string> beyond =
        [
            .. species
                .Where(one => temperature < one.Thermo.Bounds[0] || temperature > one.Thermo.Bounds[^1])
                .Select(one => one.Name)
                .Except(start.Absent),
        ];
        return
        [
            new Paragraph(
                $"It starts at {Figures.Precise(temperature)} K and "
                    + $"{Figures.Precise(total * GasMechanism.GasConstant * temperature)} Pa, with "
                    + $"{Figures.Write(total, 4)} mol/m^3 in all."
            ),
            Table.Of(
                ["Species", "Mole fraction", "Concentration (mol/m^3)"],
                from one in amounts
                where one.Value > 0
                select (Prose[])
                    [new Chemical(one.Name), Figures.Write(one.Value / total, 4), Figures.Write(one.Value, 4)]
            ),
            start.Absent.Count == 0 ? null : Paragraph.Of($"{Some(start.Absent)} cannot form in this mixture."),
            beyond.Count == 0
                ? null
                : new Warning(
                    Prose.Of(
                        $"The thermodynamic data of {Some(beyond)} do not reach this temperature, and are extrapolated."
                    )
                ),
        ];
    }

    private ImmutableArray<Block> Summary()
    {
        var elements = species
            .SelectMany(one => one.Atoms)
            .Where(one => !one.Count.IsZero)
            .Select(one => one.Element)
            .Distinct()
            .ToList();
        var forms = network.Reactions.CountBy(one => Form(one.Gas!)).OrderByDescending(one => one.Value);
        var reversible = network.Reactions.Count(one => one.IsReversible);
        return Block.Present(
            Paragraph.Join(
                Prose.Of(
                    $"The mechanism has {Figures.Count(species.Count)} species of the "
                        + $"{Agree(elements.Count, "element")} "
                        + $"{Prose.Chemicals(elements)}, and {InDigits(network.Reactions.Length, "reaction")}."
                ),
                network.Reactions.IsEmpty
                    ? null
                    : Prose.Of(
                        $"By the form of the rate, it has "
                            + $"{Prose.List(forms, one => $"{Figures.Count(one.Value)} {one.Key}")}. "
                            + $"{(reversible == 0 ? "None" : reversible == network.Reactions.Length && reversible > 1 ? "All" : Figures.Count(reversible))} {Agree(Math.Max(1, reversible), "is", "are")} reversible."
                    )
            ),
            Paragraph.Join(
                "It is an ideal gas in a closed vessel of constant volume,",
                !network.HeatsItself
                    ? "at a fixed temperature."
                    : Prose.Of(
                        $"which keeps its heat, so that the temperature {Expr.Symbol(gas.Temperature)} is a variable."
                    ),
                "Concentrations are in mol/m^3, times in s and temperatures in K."
            ),
            Paragraph.Join(SteadyStatePhrases.Grading(network))
        );
    }

    private IEnumerable<Block?> Species()
    {
        List<string> inert =
        [
            .. species
                .Select(one => one.Name)
                .Except(network.Reactions.SelectMany(one => one.Steps[0].Change, (_, part) => part.Name)),
        ];
        return
        [
            Paragraph.Of($"{Prose.Chemicals(species.Select(one => one.Name))}."),
            inert.Count == 0 ? null : Paragraph.Of($"No reaction makes or consumes {Some(inert)}."),
        ];
    }

    private IEnumerable<Block?> Laws()
    {
        var laws = network.ConservationLaws().ToLookup(law => law.Weights.Support.Length <= LongestTotal);
        var longer = laws[false].ToList();
        return
        [
            NetworkPhrases.Totals(laws[true]),
            Paragraph.Join(
                longer.Count == 0
                    ? null
                    : Prose.Of(
                        $"{Prose.Symbols(longer.Select(law => law.Name))} "
                            + $"{Agree(longer.Count, "is a sum", "are sums")} of more "
                            + $"than {LongestTotal} species, which `--format json` lists."
                    ),
                network.HeatsItself ? "The internal energy is conserved too." : null
            ),
        ];
    }

    private IEnumerable<Block?> Reactions()
    {
        if (network.Reactions.Length is 0 or > MostReactions)
        {
            return
            [
                network.Reactions.IsEmpty
                    ? null
                    : Paragraph.Of($"They are too many to show. `--format json` lists them with their labels."),
            ];
        }

        var hasValues = start.Lack is null;
        Prose Coefficient(Step? step) =>
            step is null
                ? ""
                : Figures.Short(start.CoefficientOf(step)) + units.Suffix(GasDimensions.OfCoefficient(step));
        Prose[] Row(Reaction one) =>
            [
                new StepName(one.Label),
                Scheme.Of(one),
                Form(one.Gas!),
                .. hasValues
                    ? [Coefficient(one.Steps[0]), Coefficient(one.Steps.ElementAtOrDefault(1))]
                    : Array.Empty<Prose>(),
            ];
        Prose[] header = ["Label", "Equation", "Form", "Forward", "Reverse"];
        return
        [
            Table.Of(header[..(hasValues ? 5 : 3)], network.Reactions.Select(Row)),
            Paragraph.Join(
                hasValues ? "The rate coefficients are those at the start." : null,
                "Options take the labels, with + or - for one direction. In formulas, the coefficients of "
                    + "reaction N are kN and k-N."
            ),
        ];
    }
}
