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
    /// Whether, on the first split's manifold and with eps at 1, the second one gives the same value and the same rate law
    /// to every species that is rare in neither. One of those must move.
    /// </summary>
    public static bool Holds(FoundSplit first, FoundSplit second)
    {
        var (level, other) = (first.Level, second.Level);
        var abundant = Enumerable
            .Range(0, level.Graded.Species.Length)
            .Where(s => level.Graded.Network.Species[s].Scale == 0 && other.Graded.Network.Species[s].Scale == 0)
            .ToList();
        var (own, carried) = (OnManifoldOf(first, first), OnManifoldOf(first, second));
        try
        {
            return abundant.Exists(s => !first.Laws.Rates[s].IsZero)
                && abundant.TrueForAll(s =>
                    level.Space.IsZero(level.Species(0)[s] - carried(other.Species(0)[s]))
                    && level.Space.IsZero(own(first.Laws.Rates[s]) - carried(second.Laws.Rates[s]))
                );
        }
        catch (CrnException)
        {
            // The second flow has no value on the first manifold.
            return false;
        }
    }

    /// <summary>Carries a function of the source's variables onto the target's manifold.</summary>
    private static Func<RationalFunction, RationalFunction> OnManifoldOf(FoundSplit target, FoundSplit source)
    {
        var (graded, other) = (target.Level.Graded, source.Level.Graded);
        var printer = new Printer(other);
        RationalFunction ValueOf(string name)
        {
            var variable = other.Alphabet.Find(name)!.Value;
            if (other.Totals.FirstOrDefault(total => total.Variable == variable) is { } sum)
            {
                return Carry(other.Ring.Dot(sum.At(0), other.Field.Species));
            }

            return other.Species.IndexOf(variable) is >= 0 and var s ? target.Level.Species(0)[s]
                : other.Alphabet[variable].RootOf is not null ? Translate(printer.Meaning(variable))
                : target.Level.Chart.Restrict(graded.Ring.Variable(graded.Alphabet.Find(name)!.Value));
        }

        RationalFunction Translate(Expr expression) => new Translation(graded.Alphabet, ValueOf).Of(expression);
        RationalFunction Carry(RationalFunction f) =>
            Translate(printer.Plain(f).Replace(leaf => leaf.Kind == ExprKind.Eps ? Expr.One : null));
        return Carry;
    }
}
