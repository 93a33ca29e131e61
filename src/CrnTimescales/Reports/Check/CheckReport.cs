using CrnTimescales.Expressions;
using CrnTimescales.Foundation;
using CrnTimescales.Networks;
using CrnTimescales.Reports.Documents;
using CrnTimescales.Reports.Phrases;

namespace CrnTimescales.Reports.Check;

/// <summary>What <c>crn check</c> shows: the network as it was understood.</summary>
internal sealed class CheckReport(Network network)
{
    // Beyond this a matrix is mostly zeros, and its columns are listed instead.
    private const int LargestMatrix = 16;
    private const int LongestDecimal = 12;

    public Document Document(string fallbackTitle)
    {
        var laws = network.LawsOfFlow();
        var rates = network.Species.Zip(
            network.RightHandSides(),
            (one, side) => new Equation(new TimeDerivative(one.Name), side)
        );
        ImmutableArray<Block> blocks =
        [
            .. Summary(),
            .. Block.Under(new Heading(1, "Reactions"), Reactions()),
            .. Block.Under(new Heading(1, "Events"), EventPhrases.Listed(network)),
            .. Field(),
            .. Block.Under(new Heading(1, "Equations"), new Equations([.. rates])),
            .. Block.Under(
                new Heading(1, "Algebraic rules"),
                new Equations([.. network.Rules.Select(rule => new Equation(Expr.Zero, rule.Residual))])
            ),
            .. Block.Under(
                new Heading(1, "Definitions"),
                new Equations([.. network.Graded.Definitions.Select(NetworkPhrases.Defined)])
            ),
            new Heading(1, "Conservation laws"),
            laws.IsEmpty ? new Paragraph("None.") : NetworkPhrases.Totals(laws),
            .. Block.Present([EventPhrases.ChangedTotals(network, laws)]),
            .. Block.Under(new Heading(1, "Values"), Values()),
        ];
        return new(network.Title ?? fallbackTitle, blocks) { Concentrations = NetworkPhrases.Concentrations(network) };
    }

    private static Prose Count(int count, string one, string? many = null) =>
        count == 0 ? English.Count(0, one, many) : Prose.Of($"{count} {English.Agree(count, one, many)}");

    private static Paragraph? Listed(Prose kind, IEnumerable<string> names) =>
        names.Any() ? Paragraph.Of($"{kind}: {Prose.Symbols(names)}.") : null;

    private ImmutableArray<Block> Summary()
    {
        var equations = network.Species.Count(species => species.Equation is not null);
        Prose?[] counts =
        [
            Count(network.Species.Length, "species", "species"),
            network.Reactions.IsEmpty ? null : Count(network.Reactions.Length, "reaction"),
            equations == 0 ? null : Count(equations, "differential equation"),
            network.Events.IsEmpty ? null : Count(network.Events.Length, "event"),
            network.Rules.IsEmpty ? null : Count(network.Rules.Length, "algebraic rule"),
            Count(network.Constants.Count(), "parameter"),
            Count(network.LawsOfFlow().Length, "conservation law"),
        ];
        var sizes = network
            .Species.Select(one => (one.Name, Scale: network.Graded.ScaleOf(one)))
            .Concat(network.Graded.Parameters.Select(one => (one.Name, Scale: one.DeclaredScale)))
            .GroupBy(one => one.Scale, one => one.Name)
            .Where(size => size.Key != 0);
        return Block.Present([
            Paragraph.Of($"The network has {Prose.List(counts.OfType<Prose>())}."),
            network.Units is { } units ? new Paragraph(English.Sentence(units.Describe())) : null,
            network.Descriptions.Time is { } time ? new Paragraph(English.Sentence(time.Clause)) : null,
            Paragraph.Join(SteadyStatePhrases.Grading(network)),
            .. sizes.Select(size => Listed(Prose.Of($"Small, of size $eps^{size.Key}$"), size)),
            Listed("Not negative", network.Species.Where(one => one.IsDeclaredPositive).Select(one => one.Name)),
            Listed("Determined by the algebraic rules", network.Rules.Select(rule => rule.Unknown)),
            Listed("Held fixed", network.Parameters.Where(one => one.IsFixedSpecies).Select(one => one.Name)),
            Listed("Changed only by events", network.SetOnlyByEvents().Select(one => one.Name)),
            Listed("Fast, with the whole equation", network.Split.FastSpecies.Select(one => one.Name)),
            Paragraph.Join(
                network.Graded.IsSingularLimit
                    ? "The model is the limit in which the fast reactions are infinitely fast."
                    : ""
            ),
        ]);
    }

    private Table Reactions()
    {
        var hasSpeeds = network.Graded.Speeds.Any(order => order != 0);
        Prose[] Row(Prose label, Prose scheme, Prose speed, Prose rate) =>
            hasSpeeds ? [label, scheme, speed, rate] : [label, scheme, rate];
        var rows = network.Graded.Steps.Zip(
            network.Graded.Speeds,
            (step, mark) =>
                Row(
                    new StepName(step.Label),
                    NetworkPhrases.SchemeOf(step),
                    Kinetics.Speed(mark),
                    Expr.Power(Expr.Eps, step.Order) * step.Rate
                )
        );
        return Table.Of(Row("Label", "Step", "Speed", "Rate"), rows);
    }

    private IEnumerable<Block> Field()
    {
        var orders = network.Graded.Fluxes.GroupBy(flux => flux.Order).ToList();
        if (orders.Count == 0)
        {
            yield break;
        }

        static Expr Rate(Flux flux) => flux.Rate / Expr.Power(Expr.Eps, flux.Size);
        static Formula Product(int order) => Formula.Of($"N_{order}·f_{order}");
        var sum = orders.Select(order =>
            order.Key == 0 ? Product(0) : Formula.Of($"eps^{order.Key}·{Product(order.Key)}")
        );
        var isSmall =
            network.Species.Length <= LargestMatrix && orders.TrueForAll(order => order.Count() <= LargestMatrix);
        Formula derivative = isSmall
            ? new FormulaGrid([
                .. network.Species.Select(species => ImmutableArray.Create<Formula>(new TimeDerivative(species.Name))),
            ])
            : new Notation("F");
        yield return new Heading(1, Prose.Of($"By order of $eps$"));
        yield return new Equations([new(derivative, Formula.Joined("+", sum))]);

        var volumes = network.Species.ToDictionary(species => species.Name, species => species.Volume ?? Expr.One);
        foreach (var order in orders)
        {
            Expr Entry(Participant? change) => change is null ? Expr.Zero : change.Coefficient / volumes[change.Name];
            if (isSmall)
            {
                var matrix = network.Species.Select(species =>
                    order.Select(flux => Entry(flux.Change.FirstOrDefault(one => one.Name == species.Name)))
                );
                var rates = new Grid([.. order.Select(flux => ImmutableArray.Create(Rate(flux)))]);
                var columns = new Grid([.. matrix.Select(row => row.ToImmutableArray())]);
                yield return new Equations([new(Product(order.Key), Formula.Of($"{columns}·{rates}"))]);
                continue;
            }

            yield return new Table(
                ["Column", Formula.Of($"N_{order.Key}"), Formula.Of($"f_{order.Key}")],
                [
                    .. from flux in order
                    let column = Expr.Sum(flux.Change.Select(one => Entry(one) * Expr.Symbol(one.Name)))
                    select ImmutableArray.Create<Prose>(flux.Label, column, Rate(flux)),
                ]
            );
        }
    }

    private static Prose Exact(Expr value) =>
        value.IsNumber ? (Prose)(Decimals.Exact(value.Value) ?? value.Value.ToString()) : value;

    // A value that was converted is shown as it was typed too. One that is then no decimal is rounded.
    private Prose Given(Expr name, Expr value)
    {
        var unit = value.Symbols().Any() ? "" : network.Units.SuffixOf(name.Name);
        if (network.Units?.Typed.GetValueOrDefault(name.Name) is not { } typed || !typed.Converted.Equals(value))
        {
            return Prose.Of($"{name} = {Exact(value)}{unit}");
        }

        var asTyped = Prose.Of($"{name} = {Exact(typed.Number)} {typed.Unit}");
        return typed.Number.Equals(value) || !typed.Dimension.IsUsual ? asTyped
            : value.IsNumber && Decimals.Exact(value.Value) is not { Length: <= LongestDecimal }
                ? Prose.Of($"{asTyped} (about {Figures.Precise(value.Value.ToDouble())}{unit})")
            : Prose.Of($"{asTyped} ({Exact(value)}{unit})");
    }

    private Bullets? Values()
    {
        var values = network
            .Constants.Where(parameter => parameter.Value is not null)
            .Select(parameter => Given(Expr.Symbol(parameter.Name), parameter.Value!))
            .Concat(network.Eps.IsOne ? [] : [Given(Expr.Eps, network.Eps)])
            .ToList();
        var initials = network
            .Species.Where(species => species.Initial is not null)
            .Select(species => Given(Expr.Symbol(species.Name), species.Initial!))
            .ToList();
        var missing = network
            .Constants.Where(parameter => parameter.Value is null)
            .Select(parameter => parameter.Name)
            .ToList();
        var guesses = network
            .Unknowns.Where(one => one.Value is not null)
            .Select(one => Given(Expr.Symbol(one.Name), one.Value!))
            .ToList();
        Prose Wanted(string name) =>
            Prose.Of($"{Expr.Symbol(name)}{network.Units.Headed("", network.Units.DimensionOf(name))}");
        return values.Count + initials.Count + guesses.Count == 0
            ? null
            : Bullets.Of([
                values.Count == 0 ? null : Prose.Of($"{Prose.List(values)}."),
                missing.Count == 0 ? null : Prose.Of($"Without a value: {Prose.List(missing, Wanted)}."),
                guesses.Count == 0 ? null : Prose.Of($"The rules are solved from the guess {Prose.List(guesses)}."),
                initials.Count == 0
                    ? "Every species starts at 0."
                    : Prose.Of(
                        $"At the start, "
                            + $"{Prose.List(initials)}{(initials.Count < network.Species.Length ? "; the rest are 0" : "")}."
                    ),
            ]);
    }
}
