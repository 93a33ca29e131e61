using CrnTimescales.Algebra;
using CrnTimescales.Expressions;
using CrnTimescales.Foundation;
using CrnTimescales.Reduction.Printing;
using CrnTimescales.Reduction.Symbols;

namespace CrnTimescales.Reduction.Search;

/// <summary>Compares the leading flows that two gradings of one network give.</summary>
internal static class SameFlow
{
    /// <summary>
    /// Whether, on the first split's manifold and with eps at 1, the second one has the same rate laws. Where the two also
    /// give the species the same values, those that are rare in either are not asked to agree.
    /// </summary>
    public static bool Holds(FoundSplit first, FoundSplit second)
    {
        var (level, other) = (first.Level, second.Level);
        var all = Enumerable.Range(0, level.Graded.Species.Length).ToList();
        var abundant = all.FindAll(s => level.Graded.System.Scales[s] + other.Graded.System.Scales[s] == 0);
        var sized = all.FindAll(s => abundant.Contains(s) || !(level.Species(0)[s].IsZero || other.Species(0)[s].IsZero));
        var (own, carried) = (OnManifoldOf(first, first), OnManifoldOf(first, second));
        bool SameRate(int s) => level.Space.IsZero(own(first.Laws.Rates[s]) - carried(second.Laws.Rates[s]));
        bool SameValue(int s) => level.Space.IsZero(level.Species(0)[s] - carried(other.Species(0)[s]));
        bool Agree() =>
            abundant.TrueForAll(SameRate)
            && (
                (abundant.Exists(s => !first.Laws.Rates[s].IsZero) && sized.TrueForAll(SameValue))
                || all.Except(abundant).All(SameRate)
            );

        // The second flow may have no value on the first manifold.
        return Outcome.Of(Agree, also: StopKind.BadInput).Or(false);
    }

    /// <summary>Carries a function of the source's variables onto the target's manifold.</summary>
    private static Func<RationalFunction, RationalFunction> OnManifoldOf(FoundSplit target, FoundSplit source)
    {
        var (graded, other) = (target.Level.Graded, source.Level.Graded);
        var printer = new Printer(other);
        RationalFunction ValueOf(string name)
        {
            var variable = other.Variables.Find(name)!.Value;
            if (other.Totals.FirstOrDefault(total => total.Variable == variable) is { } sum)
            {
                // The members that lead on the target's manifold.
                var members = sum.Weights.Index().Where(one => !one.Item.IsZero).ToList();
                var leading = members.GroupBy(one => graded.System.Scales[one.Index]).MinBy(group => group.Key)!;
                return Transfer(RationalFunction.Sum(other.Ring, leading.Select(one => one.Item * other.Field.Species[one.Index])));
            }

            return other.Species.IndexOf(variable) is >= 0 and var s ? target.Level.Species(0)[s]
                : other.Variables[variable].RootOf is not null ? Translate(printer.Meaning(variable))
                : target.Level.Chart.Restrict(graded.Ring.Variable(graded.Variables.Find(name)!.Value));
        }

        RationalFunction Translate(Expr expression) => new ExprTranslator(graded.Variables, ValueOf).Of(expression);
        RationalFunction Transfer(RationalFunction f) =>
            Translate(printer.Plain(f).Replace(leaf => leaf.Kind == ExprKind.Eps ? Expr.One : null));
        return Transfer;
    }
}
