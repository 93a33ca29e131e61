using CrnTimescales.Algebra;
using CrnTimescales.Expressions;
using CrnTimescales.Mechanisms.Printing;
using CrnTimescales.Mechanisms.Steady;
using CrnTimescales.Reduction.Symbols;

namespace CrnTimescales.Mechanisms.Derivations;

/// <summary>The order in which a lecturer writes the lines, whatever the order in which they were needed.</summary>
internal enum DerivationStage
{
    Rate,
    Equilibria,
    Balances,
    Sums,
    Solving,
    SimplerRate,
    Result,
}

/// <summary>One term of a line, scaled by the sizes of the unknowns for as long as it holds eps.</summary>
/// <param name="Value">Positive for a gain.</param>
/// <param name="From">The processes whose rates it holds.</param>
internal sealed record LineTerm(RationalFunction Value, ImmutableArray<Process> From);

/// <summary>A line with its terms, which add up to Scale times the relation that it states.</summary>
internal sealed record WrittenLine(int Id, ImmutableArray<LineTerm> Terms, RationalFunction Scale);

/// <summary>The lines of a derivation as they are written.</summary>
internal sealed class Worksheet(SteadyState state, LawPrinter printer)
{
    private readonly List<(DerivationStage Stage, DerivedLine Line)> lines = [];

    public SteadyState State => state;

    public Mechanism Mechanism => state.Mechanism;

    public VariableTable Variables => Mechanism.Variables;

    public ImmutableArray<DerivedLine> Lines =>
        [.. lines.OrderBy(one => (one.Stage, Place(one.Line))).Select(one => one.Line)];

    public DerivedLine this[int id] => lines[id].Line;

    public int Add(DerivationStage stage, Expr left, Expr right, Reason reason, string? rateOf = null)
    {
        lines.Add((stage, new(lines.Count, left, right, reason) { RateOf = rateOf }));
        return lines.Count - 1;
    }

    /// <summary>Writes the terms as a species' d/dt, or else as gains equal to losses.</summary>
    public int Add(DerivationStage stage, IReadOnlyList<LineTerm> terms, Reason reason, string? rateOf)
    {
        var (gains, losses) = Sides(terms);
        return rateOf is null
            ? Add(stage, Sum(gains), Sum(losses), reason)
            : Add(
                stage,
                Expr.Zero,
                Expr.Sum(gains.Select(Print).Concat(losses.Select(one => -Print(one)))),
                reason,
                rateOf
            );
    }

    public (List<RationalFunction> Gains, List<RationalFunction> Losses) Sides(IEnumerable<LineTerm> terms)
    {
        var bySign = terms.Select(term => Actual(term.Value)).ToLookup(value => value.Coefficient.Sign > 0);
        return ([.. bySign[true]], [.. bySign[false].Select(value => -value)]);
    }

    /// <summary>In the actual constants and concentrations, which hold their own smallness.</summary>
    public RationalFunction Actual(RationalFunction graded) =>
        state.Balances.IsGraded ? Variables.Substitute(graded, Variables.Eps, Mechanism.Ring.One) : graded;

    public Expr Print(RationalFunction f) => printer.InConstants(Actual(f));

    public Expr Sum(IEnumerable<RationalFunction> terms) => Expr.Sum(terms.Select(Print));

    public RationalFunction Total(IEnumerable<LineTerm> terms) =>
        RationalFunction.Sum(Mechanism.Ring, terms.Select(term => term.Value));

    public Expr Symbol(int variable) => Expr.Symbol(Variables.Name(variable));

    /// <summary>The variables of the unknowns that a function depends on.</summary>
    public IEnumerable<int> UnknownsIn(RationalFunction f) => Variables.Plain(f.Variables).Where(Mechanism.IsUnknown);

    /// <summary>Balances are listed in the order of the species, and equilibria in that of the steps.</summary>
    private int Place(DerivedLine line) =>
        line.Reason switch
        {
            ZeroBalance => Mechanism.Network.Species.TakeWhile(one => one.Name != line.RateOf).Count(),
            AtEquilibrium one => Mechanism.Processes.TakeWhile(process => process.Step != one.Forward).Count(),
            _ => 0,
        };
}
