using CrnTimescales.Algebra;
using CrnTimescales.Reduction.Branches;
using CrnTimescales.Reduction.Charts;
using CrnTimescales.Reduction.Symbols;

namespace CrnTimescales.Reduction.Chains;

internal static class RestingSets
{
    private const long WorkOfDescribing = 5_000_000;

    /// <summary>
    /// The factors of a level's leading flow that vanish on some pieces, in the variables of its rate laws where its chart is a
    /// graph. They read like the net rates of reactions, which the solved equations often do not. Empty if too large to find.
    /// </summary>
    public static ImmutableArray<Polynomial> Equations(LevelFindings above, List<Chart> pieces) =>
        above.Level.Graded.Alphabet.Budget.Attempt<ImmutableArray<Polynomial>>(WorkOfDescribing, () =>
        {
            var (level, alphabet) = (above.Level, above.Level.Graded.Alphabet);
            Polynomial Keep(Polynomial f, Func<Polynomial, bool> matters) =>
                f.Factor().Factors.Select(factor => factor.Base).Where(matters).DefaultIfEmpty(f).Aggregate((a, b) => a * b);
            bool Vanishes(Polynomial factor) => pieces.Exists(piece => piece.Space.Remainder(piece.Restrict(factor).Numerator).IsZero);
            bool CanVanish(Polynomial factor) => !alphabet.IsConstant(factor) && (factor.TermCount == 1 || alphabet.ManifestSign(factor) == 0);
            var equations = level.FreeFlow(level.Order!.Value).Where(rate => !rate.IsZero).Select(rate => Keep(rate.Numerator, Vanishes))
                .Select(f => level.Chart.Kind == ChartKind.Graph ? Keep(above.Laws.Actual(f, 0).Numerator, CanVanish) : f);
            return [.. Rewriting.SparseBasis(equations), .. level.Space.Constraints.Select(constraint => constraint.Equation)];
        }, []);
}
