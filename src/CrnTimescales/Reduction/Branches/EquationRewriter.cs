using CrnTimescales.Algebra;
using CrnTimescales.Foundation;
using CrnTimescales.Reduction.Symbols;

namespace CrnTimescales.Reduction.Branches;

/// <summary>Rewrites one equation as simpler ones with the same solutions among non-negative species.</summary>
internal sealed class EquationRewriter(VariableTable variables)
{
    private const int MostMonomialsToReduce = 300;

    /// <summary>
    /// The sparsest basis that we can find of the polynomials' span over the rationals. It uncovers the single
    /// reactions.
    /// </summary>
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
            (IReadOnlyDictionary<int, Rational>)
                row.ToDictionary(term => monomials.IndexOf(term.Key), term => (Rational)term.Value.LeadingCoefficient)
        );
        var echelon = RationalMatrix.Kernel(RationalMatrix.Kernel(rows, monomials.Count), monomials.Count);
        var candidates = rows.Concat(echelon).OrderBy(row => row.Count).ToList();
        return
        [
            .. RationalMatrix
                .Independent(candidates)
                .Select(i =>
                    RationalFunction
                        .Sum(
                            given[0].Ring,
                            candidates[i].Select(term => term.Value * (RationalFunction)monomials[term.Key])
                        )
                        .Numerator
                ),
        ];
    }

    /// <summary>
    /// The irreducible factors that can vanish. Constants and conserved totals are in general position.
    /// </summary>
    public IEnumerable<Polynomial> VanishingFactors(Polynomial polynomial) =>
        CanVanish(polynomial) ? polynomial.Factor().Factors.Select(factor => factor.Base).Where(CanVanish) : [];

    /// <summary>
    /// The equations that an irreducible one amounts to, or null if it is as simple as we can make it.
    /// </summary>
    public IEnumerable<Polynomial>? Simplify(Polynomial irreducible)
    {
        if (variables.AtomOf(irreducible) is { } atom)
        {
            return atom.Kind switch
            {
                AtomKind.Root or AtomKind.Power or AtomKind.Arctan => [atom.Argument.Numerator],
                AtomKind.Log => [(atom.Argument - variables.Ring.One).Numerator],
                _ => null,
            };
        }

        // Terms of one sign vanish together.
        return irreducible.TermCount > 1 && variables.WeakSign(irreducible) != 0
            ? irreducible.Terms.Select(term => Polynomial.FromTerms(variables.Ring, [term]))
            : null;
    }

    /// <summary>
    /// Turns atom = value into an equation for the atom's argument, where the value is free of that argument.
    /// </summary>
    public Polynomial? InvertAtom(Polynomial equation)
    {
        foreach (
            var variable in equation.Variables.Where(v => variables[v].Atom is not null && !variables.IsConstant(v))
        )
        {
            var atom = variables[variable].Atom!;
            if (
                variables.SolveLinear(equation, variable, variables.Ring.Zero) is not { } value
                || (atom.IsPositive && variables.ManifestSign(value) <= 0)
                || variables[variable].Inside.Any(v => !variables.IsConstant(v) && variables.DependsOn(value, v))
                || value.Variables.Any(v => variables[v].Atom is not null && !variables.IsConstant(v))
                || !variables.NeverVanishes(equation.Coefficients(variable)[1])
            )
            {
                continue;
            }

            var argument = atom.Kind switch
            {
                AtomKind.Root or AtomKind.Power when variables.IsConstant(atom.Exponent!) => variables.TryPower(
                    value,
                    variables.Ring.One / atom.Exponent!
                ),
                AtomKind.Exp => variables.Log(value),
                AtomKind.Log => variables.Exp(value),
                _ => null,
            };
            if (
                argument is not null
                && atom.Argument.Variables.Any(v =>
                    variables[v].Atom is null && !variables.IsConstant(v) && atom.Argument.Numerator.Degree(v) == 1
                )
            )
            {
                return (atom.Argument - argument).Numerator;
            }
        }

        return null;
    }

    /// <summary>
    /// The variables whose product has the zeros of a + b·sqrt(D), where the root comes from a coordinate of the user's.
    /// Null unless a² - b²·D vanishes only with single variables, each of which settles the equation.
    /// </summary>
    public Polynomial? WithoutRoot(Polynomial equation)
    {
        if (
            variables.AtomsIn(equation.Variables).ToList() is not [var root]
            || variables[root] is not { Atom: { Kind: AtomKind.Root, RootDegree: 2 } atom } meaning
            || meaning.Inside.All(v => variables[v].Formula is null)
            || equation.Coefficients(root) is not [var a, var b]
        )
        {
            return null;
        }

        var (norm, product) = (
            (RationalFunction)(a * a) - ((RationalFunction)(b * b) * atom.Argument),
            variables.Ring.One
        );
        foreach (var factor in norm.IsZero ? [equation] : VanishingFactors(norm.Numerator))
        {
            if (factor is not { TermCount: 1, Variables: [var only] })
            {
                return null;
            }

            var there = variables.Substitute(equation, only, variables.Ring.Zero);
            if (!there.IsZero && !variables.NeverVanishes(there.Numerator))
            {
                return null;
            }

            product *= there.IsZero ? factor : variables.Ring.One;
        }

        return product.Numerator;
    }

    private bool CanVanish(Polynomial polynomial) =>
        variables.Plain(polynomial.Variables).Any(v => variables[v].Role is Role.Species or Role.Coordinate)
        && !variables.NeverVanishes(polynomial);
}
