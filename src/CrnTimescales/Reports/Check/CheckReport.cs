using System.Globalization;
using CrnTimescales.Expressions;
using CrnTimescales.Networks;
using CrnTimescales.Reports.Documents;

namespace CrnTimescales.Reports.Check;

/// <summary>What <c>crn check</c> shows: the network as it was understood.</summary>
internal sealed class CheckReport(Network network)
{
    // Beyond this a matrix is mostly zeros, and its columns are listed instead.
    private const int LargestMatrix = 16;

    public Document Document(string fallbackTitle) =>
        new(network.Title ?? fallbackTitle, [.. Summary(), .. Reactions(), .. Field(), .. Rates(), .. Laws(), .. Values()])
        {
            Concentrations =
            [
                .. network.Species.Where(species => species.Equation is null).Select(species => species.Name),
                .. network.Parameters.Where(parameter => parameter.IsFixedSpecies).Select(parameter => parameter.Name),
            ],
        };

    private static Prose Count(int count, string one, string many) => count == 0 ? $"no {many}" : Prose.Of($"{count} {(count == 1 ? one : many)}");

    private static Prose Names(IEnumerable<string> names) => Prose.List(names.Select(name => Prose.Of($"{Expr.Symbol(name)}")));

    private static Notation Indexed(string letter, int order) => new(letter, order.ToString(CultureInfo.InvariantCulture));

    private IEnumerable<Block> Summary()
    {
        var equations = network.Species.Count(species => species.Equation is not null);
        Prose[] counts =
        [
            Count(network.Species.Length, "species", "species"),
            .. network.Reactions.IsEmpty ? [] : new[] { Count(network.Reactions.Length, "reaction", "reactions") },
            .. equations == 0 ? [] : new[] { Count(equations, "differential equation", "differential equations") },
            Count(network.Parameters.Length, "parameter", "parameters"),
            Count(network.ConservationLaws().Length, "conservation law", "conservation laws"),
        ];
        yield return new Paragraph(Prose.Of($"The network has {Prose.List(counts)}."));
        foreach (var size in network.Species.Where(species => network.Graded.ScaleOf(species) != 0).GroupBy(species => network.Graded.ScaleOf(species), species => species.Name))
        {
            yield return new Paragraph(Prose.Of($"Small, of size {Expr.Power(Expr.Eps, size.Key)}: {Names(size)}."));
        }

        if (network.Parameters.Where(parameter => parameter.IsFixedSpecies).Select(parameter => parameter.Name).ToList() is [_, ..] held)
        {
            yield return new Paragraph(Prose.Of($"Held fixed: {Names(held)}."));
        }

        if (network.Split.FastSpecies is [_, ..] fast)
        {
            yield return new Paragraph(Prose.Of($"Fast, with the whole equation: {Names(fast.Select(one => one.Name))}."));
        }

        if (network.Graded.IsSingularLimit)
        {
            yield return new Paragraph("The model is the limit in which the fast reactions are infinitely fast.");
        }
    }

    private IEnumerable<Block> Reactions()
    {
        if (network.Reactions.IsEmpty)
        {
            yield break;
        }

        var hasSpeeds = network.Graded.Steps.Any(step => step.Order != 0);
        ImmutableArray<Prose> Row(Prose label, Prose scheme, Prose speed, Prose rate) =>
            hasSpeeds ? [label, scheme, speed, rate] : [label, scheme, rate];
        yield return new Heading(1, "Reactions");
        yield return new Table(
            Row("Label", "Step", "Speed", "Rate"),
            [
                .. network.Graded.Steps.Select(step =>
                    Row(
                        step.Label,
                        Prose.Of($"{new Scheme(step.From, step.To, step.Reaction.HasNetRate)}"),
                        Kinetics.Speed(step.Order),
                        Prose.Of($"{Expr.Power(Expr.Eps, step.Order) * step.Rate}")
                    )
                ),
            ]
        );
    }

    private IEnumerable<Block> Field()
    {
        var orders = network.Graded.Fluxes.GroupBy(flux => flux.Order).ToList();
        if (orders.Count == 0)
        {
            yield break;
        }

        var sum = orders.SelectMany(order =>
            (Formula[])
                [
                    new Sign("+"),
                    .. order.Key == 0 ? [] : new Formula[] { Expr.Power(Expr.Eps, order.Key), new Sign("·") },
                    Indexed("N", order.Key),
                    new Sign("·"),
                    Indexed("f", order.Key),
                ]
        );
        var isSmall = network.Species.Length <= LargestMatrix && orders.TrueForAll(order => order.Count() <= LargestMatrix);
        Formula derivative = isSmall
            ? new FormulaGrid([.. network.Species.Select(species => ImmutableArray.Create<Formula>(new TimeDerivative(species.Name)))])
            : new Notation("F");
        yield return new Heading(1, Prose.Of($"By order of {Expr.Eps}"));
        yield return new Equations([new(derivative, new Sequence([.. sum.Skip(1)]))]);

        var volumes = network.Species.ToDictionary(species => species.Name, species => species.Volume ?? Expr.One);
        foreach (var order in orders)
        {
            var product = new Sequence([Indexed("N", order.Key), new Sign("·"), Indexed("f", order.Key)]);
            Expr Entry(Participant? change) => change is null ? Expr.Zero : change.Coefficient / volumes[change.Name];
            if (isSmall)
            {
                var matrix = network.Species.Select(species =>
                    order.Select(flux => Entry(flux.Change.FirstOrDefault(one => one.Name == species.Name)))
                );
                var rates = new Grid([.. order.Select(flux => ImmutableArray.Create(flux.Rate))]);
                yield return new Equations([
                    new(product, new Sequence([new Grid([.. matrix.Select(row => row.ToImmutableArray())]), new Sign("·"), rates])),
                ]);
                continue;
            }

            yield return new Table(
                ["Column", Prose.Of($"{Indexed("N", order.Key)}"), Prose.Of($"{Indexed("f", order.Key)}")],
                [
                    .. order.Select(flux =>
                        ImmutableArray.Create(
                            flux.Label,
                            Prose.Of($"{Expr.Sum(flux.Change.Select(one => Entry(one) * Expr.Symbol(one.Name)))}"),
                            Prose.Of($"{flux.Rate}")
                        )
                    ),
                ]
            );
        }
    }

    private IEnumerable<Block> Rates()
    {
        if (!network.Species.IsEmpty)
        {
            yield return new Heading(1, "Equations");
            yield return new Equations([
                .. network.Species.Zip(network.RightHandSides(), (species, side) => new Equation(new TimeDerivative(species.Name), side)),
            ]);
        }

        if (!network.Definitions.IsEmpty)
        {
            yield return new Heading(1, "Definitions");
            yield return new Equations([.. network.Definitions.Select(definition => new Equation(Expr.Symbol(definition.Name), definition.Value))]);
        }
    }

    private IEnumerable<Block> Laws()
    {
        var laws = network.ConservationLaws();
        yield return new Heading(1, "Conservation laws");
        yield return laws.IsEmpty
            ? new Paragraph("None.")
            : new Equations([.. laws.Select(law => new Equation(Expr.Symbol(law.Name), law.Expression))]);
    }

    private IEnumerable<Block> Values()
    {
        Prose Given(Expr name, Expr value) =>
            value.IsNumber ? Prose.Of($"{name} = {Decimals.Exact(value.Value) ?? value.Value.ToString()}") : Prose.Of($"{name} = {value}");
        var values = network
            .Parameters.Where(parameter => parameter.Value is not null)
            .Select(parameter => Given(Expr.Symbol(parameter.Name), parameter.Value!))
            .Concat(network.Eps.IsOne ? [] : [Given(Expr.Eps, network.Eps)])
            .ToList();
        var initials = network
            .Species.Where(species => species.Initial is not null)
            .Select(species => Given(Expr.Symbol(species.Name), species.Initial!))
            .ToList();
        var missing = network.Parameters.Where(parameter => parameter.Value is null).Select(parameter => parameter.Name).ToList();
        if (values.Count + initials.Count == 0)
        {
            yield break;
        }

        yield return new Heading(1, "Values");
        yield return new Bullets([
            .. values.Count == 0 ? [] : new[] { Prose.Of($"{Prose.List(values)}.") },
            .. missing.Count == 0 ? [] : new[] { Prose.Of($"Without a value: {Names(missing)}.") },
            initials.Count == 0
                ? "Every species starts at 0."
                : Prose.Of($"At the start, {Prose.List(initials)}{(initials.Count < network.Species.Length ? "; the rest are 0" : "")}."),
        ]);
    }
}
