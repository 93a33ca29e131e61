using CrnTimescales.Expressions;
using CrnTimescales.Networks;
using CrnTimescales.Reports.Documents;
using CrnTimescales.Reports.Phrases;

namespace CrnTimescales.Reports.Check;

/// <summary>What <c>crn check</c> shows: the network as it was understood.</summary>
internal sealed class CheckReport(Network network)
{
    // Beyond this a matrix is mostly zeros, and its columns are listed instead.
    private const int LargestMatrix = 16;

    public Document Document(string fallbackTitle) =>
        new(network.Title ?? fallbackTitle, [.. Summary(), .. Reactions(), .. Field(), .. Rates(), .. Laws(), .. Values()])
        {
            Concentrations = NetworkPhrases.Concentrations(network),
        };

    private static Prose Count(int count, string one, string many) => count == 0 ? $"no {many}" : Prose.Of($"{count} {(count == 1 ? one : many)}");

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
        yield return Paragraph.Of($"The network has {Prose.List(counts)}.");
        foreach (var size in network.Species.Where(species => network.Graded.ScaleOf(species) != 0).GroupBy(species => network.Graded.ScaleOf(species), species => species.Name))
        {
            yield return Paragraph.Of($"Small, of size $eps^{size.Key}$: {Prose.Symbols(size)}.");
        }

        if (network.Parameters.Where(parameter => parameter.IsFixedSpecies).Select(parameter => parameter.Name).ToList() is [_, ..] held)
        {
            yield return Paragraph.Of($"Held fixed: {Prose.Symbols(held)}.");
        }

        if (network.Split.FastSpecies is [_, ..] fast)
        {
            yield return Paragraph.Of($"Fast, with the whole equation: {Prose.Symbols(fast.Select(one => one.Name))}.");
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
                .. from step in network.Graded.Steps
                let rate = Expr.Power(Expr.Eps, step.Order) * step.Rate
                select Row(step.Label, NetworkPhrases.SchemeOf(step), Kinetics.Speed(step.Order), rate),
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

        static Formula Product(int order) => Formula.Of($"N_{order}·f_{order}");
        var sum = orders.Select(order => order.Key == 0 ? Product(0) : Formula.Of($"eps^{order.Key}·{Product(order.Key)}"));
        var isSmall = network.Species.Length <= LargestMatrix && orders.TrueForAll(order => order.Count() <= LargestMatrix);
        Formula derivative = isSmall
            ? new FormulaGrid([.. network.Species.Select(species => ImmutableArray.Create<Formula>(new TimeDerivative(species.Name)))])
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
                var rates = new Grid([.. order.Select(flux => ImmutableArray.Create(flux.Rate))]);
                var columns = new Grid([.. matrix.Select(row => row.ToImmutableArray())]);
                yield return new Equations([new(Product(order.Key), Formula.Of($"{columns}·{rates}"))]);
                continue;
            }

            yield return new Table(
                ["Column", Formula.Of($"N_{order.Key}"), Formula.Of($"f_{order.Key}")],
                [
                    .. from flux in order
                    let column = Expr.Sum(flux.Change.Select(one => Entry(one) * Expr.Symbol(one.Name)))
                    select ImmutableArray.Create<Prose>(flux.Label, column, flux.Rate),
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

        if (!network.Graded.Definitions.IsEmpty)
        {
            yield return new Heading(1, "Definitions");
            yield return new Equations([.. network.Graded.Definitions.Select(NetworkPhrases.Defined)]);
        }
    }

    private IEnumerable<Block> Laws()
    {
        var laws = network.ConservationLaws();
        yield return new Heading(1, "Conservation laws");
        yield return laws.IsEmpty
            ? new Paragraph("None.")
            : NetworkPhrases.Totals(laws);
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
        yield return Bullets.Of([
            values.Count == 0 ? null : Prose.Of($"{Prose.List(values)}."),
            missing.Count == 0 ? null : Prose.Of($"Without a value: {Prose.Symbols(missing)}."),
            initials.Count == 0
                ? "Every species starts at 0."
                : Prose.Of($"At the start, {Prose.List(initials)}{(initials.Count < network.Species.Length ? "; the rest are 0" : "")}."),
        ]);
    }
}
