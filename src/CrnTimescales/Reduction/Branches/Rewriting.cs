using CrnTimescales.Algebra;
using CrnTimescales.Foundation;
using CrnTimescales.Reduction.Symbols;

namespace CrnTimescales.Reduction.Branches;

/// <summary>Rewrites one equation as simpler ones with the same solutions among non-negative species.</summary>
internal sealed class Rewriting(Alphabet alphabet)
{
    private const int MostMonomialsToReduce = 300;

    /// <summary>The sparsest basis that we can find of the polynomials' span over the rationals. It uncovers the single reactions.</summary>
    public static ImmutableList<Polynomial> SparseBasis(IEnumerable<Polynomial> polynomials)
    {
        var given = polynomials.Where(p => !p.IsZero).Distinct().ToList();
        if (given.Count < 2 || given.Sum(p => p.TermCount) > MostMonomialsToReduce)
        {
            return [.. given];
        }

        var terms = given.ConvertAll(p => p.Collect(_ => true));
        var monomials = terms.SelectMany(row => row.Keys).Distinct().ToList();
        var rows = terms.ConvertAll(row =>
            (IReadOnlyDictionary<int, Rational>)row.ToDictionary(term => monomials.IndexOf(term.Key), term => (Rational)term.Value.LeadingCoefficient)
        );
        var echelon = RationalMatrix.Kernel(RationalMatrix.Kernel(rows, monomials.Count), monomials.Count);
        var candidates = rows.Concat(echelon).OrderBy(row => row.Count).ToList();
        return
        [
            .. RationalMatrix
                .Independent(candidates)
                .Select(i =>
                    RationalFunction.Sum(given[0].Ring, candidates[i].Select(term => term.Value * (RationalFunction)monomials[term.Key])).Numerator
                ),
        ];
    }

    /// <summary>The irreducible factors that can vanish. Constants and conserved totals are in general position.</summary>
    public IEnumerable<Polynomial> LiveFactors(Polynomial polynomial) =>
        IsLive(polynomial) ? polynomial.Factor().Factors.Select(factor => factor.Base).Where(IsLive) : [];

    /// <summary>The equations that an irreducible one amounts to, or null if it is as simple as we can make it.</summary>
    public IEnumerable<Polynomial>? Simplify(Polynomial irreducible)
    {
        if (alphabet.AtomOf(irreducible) is { } atom)
        {
            return atom.Kind switch
            {
                AtomKind.Root or AtomKind.Power or AtomKind.Arctan => [atom.Argument.Numerator],
                AtomKind.Log => [(atom.Argument - alphabet.Ring.One).Numerator],
                _ => null,
            };
        }

        // Terms of one sign vanish together.
        return irreducible.TermCount > 1 && alphabet.WeakSign(irreducible) != 0
            ? irreducible.Terms.Select(term => Polynomial.FromTerms(alphabet.Ring, [term]))
            : null;
    }

    /// <summary>Turns atom = value into an equation for the atom's argument, where the value is free of that argument.</summary>
    public Polynomial? InvertAtom(Polynomial equation)
    {
        foreach (var variable in equation.Variables.Where(v => alphabet[v].Atom is not null && !alphabet.IsConstant(v)))
        {
            var atom = alphabet[variable].Atom!;
            if (
                alphabet.SolveLinear(equation, variable, alphabet.Ring.Zero) is not { } value
                || (atom.IsPositive && alphabet.ManifestSign(value) <= 0)
                || alphabet[variable].Inside.Any(v => !alphabet.IsConstant(v) && alphabet.DependsOn(value, v))
                || value.Variables.Any(v => alphabet[v].Atom is not null && !alphabet.IsConstant(v))
                || !alphabet.NeverVanishes(equation.Coefficients(variable)[1])
            )
            {
                continue;
            }

            var argument = atom.Kind switch
            {
                AtomKind.Root or AtomKind.Power when alphabet.IsConstant(atom.Exponent!) => alphabet.Power(value, alphabet.Ring.One / atom.Exponent!),
                AtomKind.Exp => alphabet.Log(value),
                AtomKind.Log => alphabet.Exp(value),
                _ => null,
            };
            if (
                argument is not null
                && atom.Argument.Variables.Any(v => alphabet[v].Atom is null && !alphabet.IsConstant(v) && atom.Argument.Numerator.Degree(v) == 1)
            )
            {
                return (atom.Argument - argument).Numerator;
            }
        }

        return null;
    }

    private bool IsLive(Polynomial polynomial) =>
        alphabet.Plain(polynomial.Variables).Any(v => alphabet[v].Role is Role.Species or Role.Coordinate) && !alphabet.NeverVanishes(polynomial);
}
