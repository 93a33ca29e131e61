using CrnTimescales.Expressions;
using CrnTimescales.Networks;
using CrnTimescales.Reduction;
using CrnTimescales.Reduction.Chains;
using CrnTimescales.Reduction.Fields;
using CrnTimescales.Reports.Documents;
using CrnTimescales.Reports.Phrases;

namespace CrnTimescales.Reports.Timescales;

/// <summary>The network as it was read, and the conventions of the formulas that follow.</summary>
internal sealed class NetworkSection(Wording words)
{
    private const int MostReactions = 30;

    private readonly Network network = words.Findings.Network;

    /// <param name="isBrief">Whether the reactions are left out.</param>
    public IEnumerable<Block> Blocks(bool isBrief = false)
    {
        var (isListed, laws) = (!isBrief && network.Reactions.Length is > 0 and <= MostReactions, words.Graded.Laws);
        var equations =
            from species in network.Species
            let side = network.Graded.EquationOf(species)
            where side?.Size <= Wording.LongFormula
            select new Equation(new TimeDerivative(species.Name), side);
        var definitions = network
            .Graded.Definitions.Where(one => one.Value.Size <= Wording.ShortFormula)
            .Take(MostReactions);
        var conserved = English.Agree(laws.Length, "One total is conserved:", "These totals are conserved:");
        return Block.Present([
            new Heading(1, "The network"),
            isListed ? Reactions() : null,
            .. Block.Under(
                isListed ? new Paragraph("The file also defines") : null,
                new Equations([.. equations, .. definitions.Select(NetworkPhrases.Defined)])
            ),
            .. Block.Under(new Paragraph(conserved), NetworkPhrases.Totals(laws)),
            .. Block.Present([EventPhrases.ChangedTotals(network, laws)]),
            Paragraph.Join([.. FastSpecies(), SteadyStatePhrases.Grading(network), .. Conventions(isBrief)]),
        ]);
    }

    private Table Reactions()
    {
        var columns = network.Graded.Speeds.Any(order => order != 0) ? 4 : 3;
        static Prose Rate(Step step) =>
            step.Rate.Size <= Wording.ShortFormula ? Expr.Power(Expr.Eps, step.Order) * step.Rate : (Prose)"a long law";
        static Prose[] Cells(Step step, int mark) =>
            [new StepName(step.Label), NetworkPhrases.SchemeOf(step), Rate(step), Kinetics.Speed(mark)];
        Prose[] header = ["", "Reaction", "Rate", "Speed"];
        var rows = network.Graded.Steps.Zip(network.Graded.Speeds, Cells);
        return Table.Of(header[..columns], rows.Select(cells => cells[..columns]));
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
            $"The whole {English.Agree(fast.Length, "equation", "equations")} of "
                + $"{words.Names(graded.Species.Where(graded.IsFast))} "
                + $"{English.Agree(fast.Length, "is", "are")} taken as fast, whatever the speeds of the reactions."
        );
        yield return sums.Count == 0
            ? Prose.Of($"The rate of every other species has the factor {slowness}.")
            : Prose.Of($"The rates of {Prose.List(sums.Append("any other species"))} have the factor {slowness}.");
        var balancing = BalancingLump
            .Of(graded)
            .Select(lump => graded.Species[lump.Species])
            .Distinct()
            .Order()
            .ToList();
        if (balancing.Count > 0)
        {
            yield return Prose.Of(
                $"The rate law of {words.Names(balancing)} is the classical one: the species' own equation, "
                    + $"on the manifold. "
                    + $"The series and their flow differ from it by what the fast species gain, "
                    + $"which keeps the totals exact."
            );
        }
    }

    private IEnumerable<Prose> SmallSpecies() =>
        from species in network.Species
        group species.Name by network.Graded.ScaleOf(species) into size
        where size.Key > 0
        orderby size.Key
        select Prose.Of($"{Prose.Symbols(size)} {English.Agree(size.Count(), "is", "are")} of size $eps^{size.Key}$.");

    private Prose?[] Conventions(bool isBrief)
    {
        var (findings, shift) = (words.Findings, words.Graded.TimeShift);
        var hasSeries =
            findings.Verdict == Verdict.Reduced && (!isBrief || findings.Options.Form == SeriesForm.Compact);
        return
        [
            network.Eps.IsOne
            && (network.Graded.Steps.Any(step => step.Order > 0) || !network.Split.FastSpecies.IsEmpty)
                ? Prose.Of(
                    $"Here $eps$ only keeps the orders apart: with physical rate constants, "
                        + $"set it to 1 in every formula."
                )
                : null,
            .. network
                .Graded.Parameters.Where(one => one.DeclaredScale > 0)
                .GroupBy(one => one.DeclaredScale, one => one.Name)
                .OrderBy(size => size.Key)
                .Select(size =>
                    Prose.Of(
                        $"{English.Agree(size.Count(), "The parameter", "The parameters")} {Prose.Symbols(size)} "
                            + $"{English.Agree(size.Count(), "is", "are")} small, of size $eps^{size.Key}$."
                    )
                ),
            shift == 0
                ? null
                : Prose.Of(
                    $"The fastest term is of order $eps^{shift}$, so time is rescaled: "
                        + $"orders and series are those of the "
                        + $"equations divided by $eps^{shift}$. The rate laws are in your own time."
                ),
            hasSeries ? words.Scaled.Definition() : null,
            .. hasSeries || isBrief ? [] : SmallSpecies(),
            findings.Options.IsNumeric ? Prose.Of($"The file's values were put in, all but $eps$.") : null,
        ];
    }
}
