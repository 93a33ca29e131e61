using CrnTimescales.Algebra;
using CrnTimescales.Expressions;
using CrnTimescales.Foundation;
using CrnTimescales.Reduction.Chains;
using CrnTimescales.Reduction.Fields;
using CrnTimescales.Reduction.Symbols;
using CrnTimescales.Reports.Documents;
using CrnTimescales.Reports.Phrases;
using CrnTimescales.Results.Symbolic;

namespace CrnTimescales.Reports.Timescales;

/// <summary>One level's manifold and flow to leading order, as a textbook would set them out.</summary>
internal sealed class LeadingOrder
{
    /// <summary>In characters. A law that fits a line is written again, rather than referred to.</summary>
    private const int ShortestReferredTo = 70;

    private readonly Wording words;
    private readonly LeadingSystem system;
    private readonly Level level;
    private readonly GradedField graded;
    private readonly List<LumpedLaw>? lumped;

    public LeadingOrder(Wording words, LeadingSystem system)
    {
        (this.words, this.system, level, graded) = (words, system, system.Found.Level, words.Graded);

        // Where buffering makes the species' own laws long, those of the lumps say the same in a line each.
        lumped = system.Laws.TrueForAll(law => words.Fits(law.Value, Wording.LongFormula)) ? null : system.LumpedLaws();
        var formulas = (system.Eliminated ?? [])
            .Select(row => row.Value)
            .Concat(lumped?.Select(law => law.Rate) ?? system.Laws.Select(law => law.Value));
        words.NameDenominators(formulas.Where(f => !f.IsZero).DistinctBy(WithoutNumber));
    }

    public Equations Manifold() =>
        new([
            .. system.Eliminated?.Select(row => Value(row.Variable, row.Value)) ?? Balances().Select(Approximate),
            .. words.NamesUsed(),
        ]);

    public Equations Flow() =>
        new([
            .. lumped?.Select(law => new Equation(LumpRate(law), words.ShownUpTo(law.Rate, Wording.LongLaw)))
                ?? system.Laws.GroupBy(law => WithoutNumber(law.Value)).SelectMany(group => Proportional([.. group])),
            .. graded
                .System.Definitions.Where(one => level.Chart.Named.Any(v => words.Variables.Name(v) == one.Name))
                .Select(NetworkPhrases.Defined),
            .. system
                .Ties()
                .Select(tie => new Equation(words.Printer.Symbol(tie.Variable), words.Shown(tie.Value), "≈")),
            .. words.NamesUsed(),
        ]);

    /// <summary>The laws that <see cref="Flow"/> leaves out, as far as they are short.</summary>
    public List<Equation> OtherLaws() =>
        [
            .. graded
                .Species.Zip(system.Found.Laws.Rates)
                .Where(law =>
                    !law.Second.IsZero
                    && (lumped is not null || !system.Laws.Exists(shown => shown.Variable == law.First))
                )
                .Select(law =>
                    words.Within(law.Second, Wording.ShortFormula) is { } formula
                        ? new Equation(Rate(law.First), formula)
                        : null
                )
                .OfType<Equation>(),
        ];

    private static RationalFunction WithoutNumber(RationalFunction f) => f / f.Ring.Constant(f.Coefficient);

    private Equation Value(int species, RationalFunction value) =>
        value.IsZero && system.Found.FirstTerms[graded.Species.IndexOf(species)].Order is { } order
            ? words.AtMost(species, order + words.Variables[species].Scale)
            : new(words.Printer.Symbol(species), words.Shown(value), "≈");

    /// <summary>A species that is zero on the critical manifold shows its first term.</summary>
    private Equation Approximate(Equation balance) =>
        balance is { Left: Scalar { Value: { Kind: ExprKind.Symbol } name }, Right: Scalar { Value.IsZero: true } }
        && words.Variables.Find(name.Name) is { } species
        && graded.Species.Contains(species)
            ? Value(species, system.FirstTerm(species))
            : balance with
            {
                Relation = "≈",
            };

    private Sequence LumpRate(LumpedLaw law)
    {
        var terms =
            from part in law.Weights.Index()
            where !part.Item.IsZero
            orderby part.Index != law.Member
            let isNegative = part.Item.Coefficient.Sign < 0
            let weight = words.FromScaled(isNegative ? -part.Item : part.Item)
            let term = Multiple(words.Printer.Factored(weight), graded.Species[part.Index])
            select part.Index == law.Member ? term : new Sequence([new Sign(isNegative ? "-" : "+"), term]);
        return new([.. terms]);
    }

    private Formula Multiple(Expr factor, int variable) =>
        factor.IsOne ? Rate(variable) : Formula.Of($"{factor}·{Rate(variable)}");

    private TimeDerivative Rate(int variable) => words.RateOf(variable);

    /// <summary>Laws that differ by a number. A long one is written once, for a product if there is one.</summary>
    private IEnumerable<Equation> Proportional(List<(int Variable, RationalFunction Value)> group)
    {
        var first = group
            .OrderBy(each => (!graded.IsEndProduct(each.Variable), words.Variables.ManifestSign(each.Value) < 0))
            .First();
        var shown = words.ShownUpTo(first.Value, Wording.LongLaw);
        if (shown is Scalar law && law.Value.ToString().Length < ShortestReferredTo)
        {
            return group.Select(each => new Equation(Rate(each.Variable), words.Shown(each.Value)));
        }

        Formula Referring(Rational ratio) =>
            ratio.Sign < 0 ? Formula.Of($"-{Multiple(-ratio, first.Variable)}") : Multiple(ratio, first.Variable);
        return group
            .Where(each => each != first)
            .Select(each => new Equation(
                Rate(each.Variable),
                Referring(each.Value.Coefficient / first.Value.Coefficient)
            ))
            .Prepend(new Equation(Rate(first.Variable), shown));
    }

    private IEnumerable<Equation> Balances() =>
        system.Balances.IsEmpty ? words.Defining(level.Choice.Branch) : system.Balances.Select(f => words.Balanced(f));
}
