using CrnTimescales.Algebra;
using CrnTimescales.Expressions;
using CrnTimescales.Foundation;
using CrnTimescales.Reduction.Printing;
using CrnTimescales.Reduction.Symbols;

namespace CrnTimescales.Mechanisms.Printing;

/// <summary>Takes functions apart into products of powers, and writes those and their sums.</summary>
internal sealed class ProductLayout(VariableTable variables, FactorLayout layout, LawNames names)
{
    private const int LargestFlatSum = 3;

    private readonly Dictionary<Polynomial, Expr> sums = [];

    public PowerProduct Of(RationalFunction f) => Apart(f, _ => false).Outer;

    /// <summary>The sums among a function's factors that are wanted apart, and the product of the rest.</summary>
    public (PowerProduct Outer, List<(Polynomial Base, int Exponent)> Sums) Apart(
        RationalFunction f,
        Func<Polynomial, bool> isWanted
    )
    {
        var (coefficient, factors) = layout.Oriented(f);
        var wanted = factors.FindAll(factor => factor.Base.TermCount > 1 && isWanted(factor.Base));
        return (
            factors
                .Except(wanted)
                .Aggregate(
                    PowerProduct.Of(coefficient),
                    (product, factor) =>
                        product.Times(
                            factor.Base.TermCount == 1
                                ? Of(factor.Base.TermAt(0))
                                : PowerProduct.Of(Sum(factor.Base), 1),
                            factor.Exponent
                        )
                ),
            wanted
        );
    }

    /// <summary>Each monomial in the concentrations with its constant, by rising degree.</summary>
    public List<(PowerProduct Constant, PowerProduct Monomial)> Collected(Polynomial polynomial) =>
        [
            .. polynomial
                .Collect(v => !IsConstant(v))
                .OrderBy(one => one.Key.TotalDegree)
                .Select(one => (Of(one.Value), Of(one.Key.TermAt(0)))),
        ];

    public Expr Write(PowerProduct product)
    {
        var coefficient = product.Coefficient;
        var hasRoot = product.Powers.Any(one => !one.Value.IsInteger && IsConstant(one.Key));
        var powers = new List<(Expr Base, Rational Exponent, int Rank)>();
        foreach (var (basis, given) in product.Powers)
        {
            var (exponent, rank) = (given, Rank(basis));
            if (basis.IsNumber && exponent.Sign > 0 && (coefficient.Denominator % basis.Value.Numerator).IsZero)
            {
                // Not sqrt(2·a)/2, but sqrt(a/2).
                (coefficient, exponent) = (coefficient * basis.Value, exponent - 1);
            }

            var joinsRoot = hasRoot && exponent.Abs() < 1 && !IsConstant(basis);
            powers.Add(
                basis is { Kind: ExprKind.Call, Function: Function.Exp }
                    ? (Expr.Call(Function.Exp, exponent * basis.Arguments[0]), 1, rank)
                    : (basis, exponent, joinsRoot ? FactorLayout.Rank(Role.Parameter, ushort.MaxValue) : rank)
            );
        }

        return FactorLayout.Arranged(coefficient, [.. powers.OrderBy(power => power.Rank)]);
    }

    /// <summary>A sum in which a term stands before those that it divides, as in Km·(1 + I/Ki) + S.</summary>
    public Expr Grouped(IEnumerable<PowerProduct> given)
    {
        var terms = given.ToList();
        for (var i = 0; i < terms.Count; i++)
        {
            // A ligand multiplies the term of the form that it binds to; a power of the same one stays apart.
            var head = terms[i];
            bool IsMultiple(PowerProduct term) =>
                head.Divides(term) && head.Powers.All(one => term[one.Key] == one.Value);
            var group = head.Powers.Count == 0 ? [] : terms.FindAll(IsMultiple);
            if (group.Count > 1)
            {
                terms[i] =
                    head * PowerProduct.Of(Flat(group.OrderBy(term => term != head).Select(term => term / head)), 1);
                terms.RemoveAll(group.Contains);
                i = -1;
            }
        }

        return Flat(terms);
    }

    /// <summary>
    /// A sum by Horner's rule, with the most frequent factor taken out first. An inner sum that comes up twice is such
    /// a factor too.
    /// </summary>
    public Expr Nested(IEnumerable<PowerProduct> given)
    {
        var terms = given.ToList();
        while (terms.Count > 1)
        {
            variables.Budget.Spend(terms.Sum(term => 50L * term.Powers.Count));
            var (literal, count) = terms
                .SelectMany(term => term.Powers.Select(one => (Base: one.Key, one.Value.Sign)))
                .CountBy(one => one)
                .DefaultIfEmpty()
                .MaxBy(one => one.Value < 2 ? 0 : (long)(one.Value - 1) * one.Key.Base.Size);
            if (count < 2)
            {
                break;
            }

            bool Has(PowerProduct term) => term[literal.Base].Sign == literal.Sign;
            var (group, first) = (terms.FindAll(Has), terms.FindIndex(Has));
            var common = PowerProduct.Common(group);
            common *= PowerProduct.Of(group.TrueForAll(term => term.Coefficient.Sign < 0) ? -1 : 1);
            terms.RemoveAll(Has);
            terms.Insert(first, common * PowerProduct.Of(Nested(group.Select(term => term / common)), 1));
        }

        return Flat(terms);
    }

    /// <summary>A product of constants over a sum, as 1/(1/k2 + 1/k3 + 1/k4). Null for any other form.</summary>
    public Expr? AsReciprocal(RationalFunction f) =>
        f is { Numerator.TermCount: 1, DenominatorFactors: [{ Exponent: 1, Base.TermCount: > 1 } below] }
        && IsConstant(f)
            ? Expr.Power(Nested(below.Base.Terms.Select(term => Of(term) / Of(f * below.Base))), -1)
            : null;

    public Expr Flat(IEnumerable<PowerProduct> terms) =>
        Expr.Sum(terms.OrderBy(term => term.Coefficient.Sign < 0).Select(Write));

    public bool IsHeldFixed(Expr formula) => variables.Find(formula.Name) is { } v && variables[v].IsHeldFixed;

    public bool IsConstant(RationalFunction f) => f.Variables.All(IsConstant);

    public bool IsConstant(Expr formula) =>
        formula.Symbols().All(name => variables.Find(name) is { } v ? IsConstant(v) : names.IsConstant(name));

    // A species that is held fixed is a parameter to the algebra, and a concentration to the reader.
    private bool IsConstant(int variable) =>
        variables.IsConstant(variable) && !variables.Plain([variable]).Any(v => variables[v].IsHeldFixed);

    private Expr Sum(Polynomial polynomial)
    {
        if (!sums.TryGetValue(polynomial, out var sum))
        {
            sums[polynomial] = sum =
                polynomial.TermCount <= LargestFlatSum ? layout.Collected(polynomial)
                : IsConstant(polynomial) ? Nested(polynomial.Terms.Select(Of))
                : Nested(Collected(polynomial).Select(term => term.Constant * term.Monomial));
        }

        return sum;
    }

    private PowerProduct Of(Term term) =>
        term.Powers.Aggregate(
            PowerProduct.Of(term.Coefficient),
            (product, power) => product.Times(Of(power.Variable), power.Exponent)
        );

    private PowerProduct Of(int variable) =>
        variables[variable].Atom switch
        {
            { Kind: AtomKind.Root } root => PowerProduct.Of(layout.Factored(root.Argument), root.Exponent!.Coefficient),
            _ => PowerProduct.Of(layout.Factored(variables.Ring.Variable(variable)), 1),
        };

    /// <summary>Rate constants come before equilibrium constants, and those before sums, totals and species.</summary>
    private int Rank(Expr basis) =>
        basis.Kind != ExprKind.Symbol
            ? basis.IsNumber
                ? 0
                : IsConstant(basis)
                    ? FactorLayout.Rank(Role.Parameter, ushort.MaxValue - 1)
                    : int.MaxValue
            : variables.Find(basis.Name) is { } v
                ? FactorLayout.Rank(variables[v].IsHeldFixed ? Role.Coordinate : variables[v].Role, v)
                : !names.IsConstant(basis.Name)
                    ? int.MaxValue - 1
                    : basis.Name is ['k' or 'V', ..]
                        ? 1
                        : FactorLayout.Rank(Role.Parameter, short.MaxValue + names.PlaceOf(basis.Name));
}
