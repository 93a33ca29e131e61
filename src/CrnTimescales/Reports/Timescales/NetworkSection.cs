using CrnTimescales.Expressions;
using CrnTimescales.Networks;
using CrnTimescales.Reduction.Fields;
using CrnTimescales.Reports.Documents;
using CrnTimescales.Reports.Phrases;

namespace CrnTimescales.Reports.Timescales;

/// <summary>The network as it was read, and the conventions of the formulas that follow.</summary>
internal sealed class NetworkSection(Wording words)
{
    private const int MostReactions = 30;

    private readonly Network network = words.Findings.Network;

    public IEnumerable<Block> Blocks()
    {
        yield return new Heading(1, "The network");
        if (network.Reactions.Length is > 0 and <= MostReactions)
        {
            var columns = network.Graded.Steps.Any(step => step.Order > 0) ? 4 : 3;
            Prose Rate(Step step) => step.Rate.Size <= Wording.ShortFormula ? Expr.Power(Expr.Eps, step.Order) * step.Rate : (Prose)"a long law";
            Prose[] Cells(Step step) => [step.Label, NetworkPhrases.SchemeOf(step), Rate(step), Kinetics.Speed(step.Order)];
            Prose[] header = ["", "Reaction", "Rate", "Speed"];
            yield return Table.Of(header[..columns], network.Graded.Steps.Select(step => Cells(step)[..columns]));
        }

        ImmutableArray<Equation> rows =
        [
            .. network.Species.Select(s => s with { Equation = network.Graded.EquationOf(s) }).Where(s => s.Equation?.Size <= Wording.LongFormula).Select(s => new Equation(new TimeDerivative(s.Name), s.Equation!)),
            .. network.Graded.Definitions.Where(d => d.Value.Size <= Wording.ShortFormula).Take(MostReactions).Select(NetworkPhrases.Defined),
        ];
        if (!rows.IsEmpty)
        {
            if (network.Reactions.Length is > 0 and <= MostReactions)
            {
                yield return new Paragraph("The file also defines");
            }

            yield return new Equations(rows);
        }

        if (!words.Graded.Laws.IsEmpty)
        {
            yield return new Paragraph(words.Graded.Laws.Length == 1 ? "One total is conserved:" : "These totals are conserved:");
            yield return NetworkPhrases.Totals(words.Graded.Laws);
        }

        if (Conventions().ToList() is { Count: > 0 } conventions)
        {
            yield return new Paragraph(Prose.Join(conventions));
        }
    }

    private IEnumerable<Prose> FastSpecies()
    {
        var (graded, fast) = (words.Graded, network.Split.FastSpecies);
        if (fast.IsEmpty)
        {
            yield break;
        }

        Expr Volume(string name) => network.Species.First(species => species.Name == name).Volume ?? Expr.One;
        var sums = fast.SelectMany(one => one.Lumps.Concat(one.Balances), (one, lump) => (one.Name, Lump: lump))
            .GroupBy(pair => pair.Lump.Name, pair => pair.Lump.Coefficient * Volume(pair.Name) * Expr.Symbol(pair.Name))
            .Select(held => Prose.Of($"{Expr.Sum(held.Prepend(Volume(held.Key) * Expr.Symbol(held.Key)))}"))
            .ToList();
        var slowness = Expr.Eps / network.Split.Eps;
        yield return Prose.Of(
            $"The whole {English.Agree(fast.Length, "equation", "equations")} of {words.Names(graded.Species.Where(graded.IsFast))} "
                + $"{English.Agree(fast.Length, "is", "are")} taken as fast, whatever the speeds of the reactions."
        );
        yield return sums.Count == 0
            ? Prose.Of($"The rate of every other species has the factor {slowness}.")
            : Prose.Of($"The rates of {Prose.List(sums.Append("any other species"))} have the factor {slowness}.");
        var balancing = BalancingLump.Of(graded).Select(store => graded.Species[store.Species]).Distinct().Order().ToList();
        if (balancing.Count > 0)
        {
            yield return Prose.Of(
                $"The rate law of {words.Names(balancing)} is the classical one: the species' own equation, on the manifold. "
                    + $"The series and their flow differ from it by what the fast species gain, which keeps the totals exact."
            );
        }
    }

    private IEnumerable<Prose> Conventions()
    {
        var graded = words.Graded;
        foreach (var sentence in FastSpecies())
        {
            yield return sentence;
        }

        if (network.Eps.IsOne && (network.Graded.Steps.Any(step => step.Order > 0) || !network.Split.FastSpecies.IsEmpty))
        {
            yield return Prose.Of($"Here $eps$ only keeps the orders apart: with physical rate constants, set it to 1 in every formula.");
        }

        var scaled = graded
            .Species.Concat(graded.Totals.Select(total => total.Variable))
            .Where(v => words.Variables[v].Scale > 0)
            .GroupBy(v => words.Variables[v].Scale)
            .ToList();
        if (scaled.Count > 0)
        {
            var meanings = scaled.Select(group =>
                Prose.Of(
                    $"{words.Names(group)} {(group.Count() == 1 ? "stands for its value" : "stand for their values")} over $eps^{group.Key}$"
                )
            );
            yield return Prose.Of($"In the series and branches, {Prose.List(meanings)}. The rate laws are in the actual concentrations.");
        }

        if (graded.TimeShift != 0)
        {
            yield return Prose.Of(
                $"The fastest term is of order $eps^{graded.TimeShift}$, so time is rescaled: "
                    + $"orders and series are those of the equations divided by $eps^{graded.TimeShift}$. The rate laws are in your own time."
            );
        }

        if (words.Findings.Options.IsNumeric)
        {
            yield return Prose.Of($"The file's values were put in, all but $eps$.");
        }
    }
}
