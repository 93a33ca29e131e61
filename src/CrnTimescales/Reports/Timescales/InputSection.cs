using CrnTimescales.Expressions;
using CrnTimescales.Reduction.Diagnostics;
using CrnTimescales.Reduction.Fields;
using CrnTimescales.Reports.Documents;
using CrnTimescales.Reports.Phrases;

namespace CrnTimescales.Reports.Timescales;

/// <summary>The names that stand for inputs and conditions, and what the formulas assume of them.</summary>
internal sealed class InputSection(Wording words)
{
    private readonly GradedField graded = words.Graded;
    private readonly IReadOnlyList<OpaqueSymbol> symbols = words.Graded.Opaque;

    public IEnumerable<Block> Blocks() =>
        symbols.Count == 0
            ? []
            : Block.Present([
                Paragraph.Of($"*Inputs and conditions.* The formulas carry these as symbols:"),
                new Equations([.. symbols.Select(Defined)]),
                Paragraph.Join(Drift(), Jumps(), Signs(), Divisors()),
                .. Warnings().Select(text => new Warning(text)),
            ]);

    private static Prose Names(IEnumerable<OpaqueSymbol> some) => Prose.Symbols(some.Select(symbol => symbol.Name));

    private Equation Defined(OpaqueSymbol symbol) =>
        new(
            Expr.Symbol(symbol.Name),
            words.IsFull || symbol.Value.Size <= Wording.LongFormula ? symbol.Value : new Words("a long formula")
        );

    private Prose? Drift()
    {
        if (graded.Forcing is not { } forcing)
        {
            return null;
        }

        var (count, clock) = (forcing.Inputs.Count, Expr.Power(Expr.Eps, forcing.UsersOrder) * Expr.Time);
        var first = forcing.Derivatives.FirstOrDefault();
        return Prose.Join(
            Prose.Of(
                $"{Names(forcing.Inputs)} {English.Agree(count, "is", "are")} taken to change slowly, over "
                    + $"{words.Duration(forcing.Order)} or more."
            ),
            first is null ? null : Prose.Of($"A name such as {Expr.Symbol(first.Name)} is a derivative by {clock}.")
        );
    }

    private Prose? Jumps() =>
        symbols.Where(symbol => symbol.Jumps).ToList() is [_, ..] some
            ? Prose.Join(
                Prose.Of(
                    $"The formulas hold piece by piece. Where "
                        + $"{Prose.List(some.Select(one => (Prose)Expr.Symbol(one.Name)), "or")} "
                        + $"switches, a new initial layer brings the state back to the "
                        + $"manifold, and the coordinates may jump."
                ),
                some.Exists(symbol => symbol.Kind == OpaqueKind.Switch)
                    ? "They do not describe a run that slides along the boundary between two pieces."
                    : null
            )
            : null;

    private Prose? Signs() =>
        symbols.Where(symbol => words.Variables[symbol.Variable].IsPositive).ToList() is [_, ..] some
            ? Prose.Of(
                $"Stability and orders are those for positive {Names(some)}: at 0 a flow may stop, or a manifold "
                    + $"cease to attract."
            )
            : null;

    private Prose? Divisors() =>
        InputLimits.Divisors(words.Findings.Levels.Select(level => level.Level)).ToList() is [_, ..] divisors
            ? Prose.Of(
                $"These formulas fail where "
                    + $"{Wording.Inline(divisors.Select(f => new Equation(words.ShownUpTo(words.Condition(f), Wording.ShortFormula), Expr.Zero)), "or")}."
            )
            : null;

    private IEnumerable<Prose> Warnings()
    {
        // With eps at 1, or under a split, the orders are formal, and the constants alone say what is slow.
        if (
            graded.Forcing is { IsAssumed: true } forcing
            && !graded.Network.Eps.IsOne
            && !graded.Network.Split.OverridesMarks
        )
        {
            yield return Prose.Of(
                $"No power of $eps$ makes {Names(forcing.Inputs)} slow, so the constants must. An input that changes "
                    + $"as quickly as the fastest processes invalidates every formula here."
            );
        }

        var onFast = symbols.Where(symbol => InputLimits.FastSpeciesOf(graded, symbol).Any()).ToList();
        if (onFast.Count > 0)
        {
            var species = onFast.SelectMany(symbol => InputLimits.FastSpeciesOf(graded, symbol)).Distinct();
            yield return Prose.Of(
                $"{Names(onFast)} {English.Agree(onFast.Count, "depends", "depend")} on {words.Names(species)}, "
                    + $"which the fastest processes move, so the equations are not smooth across the manifold. A piece "
                    + $"holds only where the state that it gives meets its own condition, and not at its edge. "
                    + $"Several pieces may do so, or none."
            );
        }
    }
}
