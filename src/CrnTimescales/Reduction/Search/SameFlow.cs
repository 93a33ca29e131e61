using CrnTimescales.Algebra;
using CrnTimescales.Expressions;
using CrnTimescales.Foundation;
using CrnTimescales.Reduction.Printing;
using CrnTimescales.Reduction.Symbols;

namespace CrnTimescales.Reduction.Search;

/// <summary>Compares the leading flows that two gradings of one network give.</summary>
internal static class SameFlow
{
    /// <summary>Whether, on the first split's manifold, the second one's laws give the same rate for every species that is abundant in both.</summary>
    public static bool Holds(Split first, Split second)
    {
        var (graded, other) = (first.Level.Graded, second.Level.Graded);
        var printer = new Printer(other);
        RationalFunction Abundant(Split split, ImmutableArray<RationalFunction> values, int s) =>
            split.Level.Graded.Network.Species[s].Scale == 0 ? values[s] : values[s].Ring.Zero;
        RationalFunction ValueOf(string name)
        {
            var variable = other.Alphabet.Find(name)!.Value;
            if (other.Totals.FirstOrDefault(total => total.Variable == variable) is { } sum)
            {
                return Carry(other.Ring.Dot(sum.At(0), other.Field.Species));
            }

            return other.Species.IndexOf(variable) is >= 0 and var s ? first.Level.Species(0)[s]
                : other.Alphabet[variable].RootOf is not null ? Translate(printer.Meaning(variable))
                : first.Level.Chart.Restrict(graded.Ring.Variable(graded.Alphabet.Find(name)!.Value));
        }

        RationalFunction Translate(Expr expression) => new Translation(graded.Alphabet, ValueOf).Of(expression);
        RationalFunction Carry(RationalFunction f) => Translate(printer.Plain(f));
        try
        {
            return Enumerable
                .Range(0, graded.Species.Length)
                .All(s =>
                    first.Level.Space.IsZero(Abundant(first, first.Laws.Velocity, s) - Carry(Abundant(second, second.Laws.Velocity, s)))
                    && first.Level.Space.IsZero(Abundant(first, first.Level.Species(0), s) - Carry(Abundant(second, second.Level.Species(0), s)))
                );
        }
        catch (CrnException)
        {
            // The second flow has no value on the first manifold.
            return false;
        }
    }
}
