using CrnTimescales.Algebra;
using CrnTimescales.Expressions;
using CrnTimescales.Foundation;
using CrnTimescales.Mechanisms.Steady;
using CrnTimescales.Networks;
using CrnTimescales.Reduction.Printing;
using CrnTimescales.Reduction.Symbols;

namespace CrnTimescales.Mechanisms.Printing;

/// <summary>
/// Writes the formulas of a rate law as a textbook does, with names for what repeats. It drafts several forms, and
/// takes the most familiar one that is not much longer than the shortest.
/// </summary>
internal sealed class LawPrinter
{
    private const double FamiliarLength = 1.45;

    // The nested form of a reversible cycle is so far from the textbook's that it must save more.
    private const double FamiliarReversibleLength = 1.9;
    private const int FamiliarExcess = 4;
    private const int LargestUnnested = 4;
    private const int LargestFamiliar = 120;
    private const int ShortestNamedDenominator = 6;

    private readonly RateLaw law;
    private readonly Printer printer;
    private readonly LawNames names;
    private readonly ProductLayout products;
    private readonly UsersNames users;
    private readonly TextbookForm withUsersNames;
    private readonly TextbookForm withNames;
    private readonly List<NamedProduct> constants;
    private readonly Dictionary<NamedConstant, NamedProduct> reserved = [];
    private readonly Dictionary<Polynomial, Expr> denominators = [];
    private readonly Dictionary<RationalFunction, Expr> printed = [];

    /// <param name="law">The steady state.</param>
    /// <param name="preferred">Constants for any formula to use, before those of the equilibria.</param>
    /// <param name="enzymeForms">The species whose binding steps are described by dissociation constants.</param>
    public LawPrinter(
        RateLaw law,
        IEnumerable<NamedConstant>? preferred = null,
        IReadOnlyCollection<int>? enzymeForms = null
    )
    {
        var (field, positive) = (law.Mechanism.Field, law.State.Conditions.Needed);
        var layout = new FactorLayout(field.Variables, positive);
        (this.law, printer, names) = (law, new(field, positive), new(field.Network));
        products = new(field.Variables, layout, names);
        users = new(field, layout, products);
        constants = [.. users.Products];
        withUsersNames = new(products, users.Products);
        withNames = new(products, constants);

        var first = (preferred ?? []).ToList();
        bool IsNew(NamedConstant one) =>
            !first.Exists(other => other.Value.Equals(one.Value) || (other.Value * one.Value).IsOne);
        var equilibria = StepConstants.OfEquilibria(law, enzymeForms ?? []).Where(IsNew).DistinctBy(one => one.Value);
        foreach (var constant in equilibria.Concat(first).Where(one => one.Value.Size <= LargestFamiliar))
        {
            if (Budget.Try(Allowance.LawPrinting, () => Named(constant)).Value is { Factors.Weight: > 2 } name)
            {
                constants.Add(name);
            }
        }
    }

    /// <summary>The names that it has made so far. Each uses only earlier ones, and the network's.</summary>
    public IReadOnlyList<Definition> Names => names.Published;

    private Budget Budget => law.Mechanism.Budget;

    private List<NetRateConstants> Nestings =>
        field ??= Budget
            .Try(Allowance.LawPrinting, () => new List<NetRateConstants> { Nesting(-1), Nesting(1) })
            .Or([]);

    /// <summary>The shortest form, which may use <see cref="Names"/> and the user's definitions.</summary>
    public Expr Short(RationalFunction f)
    {
        if (!printed.TryGetValue(f, out var known))
        {
            var drafts = Drafts(f).Select(draft => (Form: draft, Length: names.Length(draft))).ToList();
            var isReversible = !law.Mechanism.Pools.IsEmpty && law.Mechanism.Variables.ManifestSign(f) == 0;
            var longest =
                ((isReversible ? FamiliarReversibleLength : FamiliarLength) * drafts.Min(draft => draft.Length))
                + FamiliarExcess;
            printed[f] = known = names.Publish(drafts.Find(draft => draft.Length <= longest).Form);
        }

        return known;
    }

    /// <summary>Factored, with no names but the user's.</summary>
    public Expr InConstants(RationalFunction f) =>
        !f.IsZero
        && (HasAtoms(f) || f.Size > LargestFamiliar)
        && Try(() => withUsersNames.Of(users.In(f), (_, terms) => products.Nested(terms))) is { } other
            ? new[] { printer.Factored(f), other }.MinBy(LawNames.Operations)!
            : printer.Factored(f);

    /// <summary>A constant's name, which is listed from now on, and its formula. They are the user's, if any.</summary>
    public (Expr Symbol, Expr Formula) Defined(NamedConstant constant)
    {
        var symbol = names.Publish(Named(constant).Symbol);
        return (
            symbol,
            Names.Concat(law.Mechanism.Network.Graded.Definitions).First(one => one.Name == symbol.Name).Value
        );
    }

    /// <summary>A function as a product of the given constants' powers, or null if it is none.</summary>
    public Expr? AsProductOf(RationalFunction f, IEnumerable<NamedConstant> given) =>
        NamedProduct.Exactly(products.Of(users.In(f)), [.. given.Select(Named)]) is { } product
            ? names.Publish(products.Write(product))
            : null;

    /// <summary>
    /// The quotient of two sums, each of whose terms is a monomial in the concentrations times a constant. The
    /// constants are written in the given ones where they can be.
    /// </summary>
    public Expr Quotient(
        IEnumerable<(RationalFunction Constant, Polynomial Monomial)> above,
        IEnumerable<(RationalFunction Constant, Polynomial Monomial)> below,
        IEnumerable<NamedConstant> given
    )
    {
        List<NamedProduct> own = [.. given.Select(Named)];
        PowerProduct InNames(RationalFunction constant) =>
            products.Of(users.In(constant)) is var plain && NamedProduct.Exactly(plain, own) is { } exact
                ? exact
                : NamedProduct.Shortened(plain, own.Concat(constants));
        var terms = above.ToList();

        // The many terms of a reversible law are looked up one by one, so they stay apart.
        PowerProduct Sum(List<PowerProduct> all) =>
            all is [var only]
                ? only
                : PowerProduct.Of(
                    terms.Count > 1 && all.Count > LargestUnnested ? products.Flat(all) : products.Grouped(all),
                    1
                );
        var lead = terms[0].Constant;
        var product =
            InNames(lead)
            * Sum([.. terms.Select(term => InNames(term.Constant / lead) * products.Of(term.Monomial))])
            / Sum([.. below.Select(term => InNames(term.Constant) * products.Of(term.Monomial))]);
        return names.Publish(products.Write(product));
    }

    private NetRateConstants Nesting(int direction) => new(law.State, products, names, users.In, direction);

    private NamedProduct Named(NamedConstant constant)
    {
        if (!reserved.TryGetValue(constant, out var name))
        {
            var (factors, earlier) = (products.Of(users.In(constant.Value)), constants.ToList());
            earlier.AddRange(constant.Uses is { } other ? [Named(other)] : []);
            var symbol =
                users.SymbolOf(constant.Value)
                ?? names.Reserve(
                    constant.Name,
                    () => Definition(constant.Value, factors, constant.IsInSteps ? [] : earlier)
                );
            reserved[constant] = name = new(symbol, factors);
        }

        return name;
    }

    /// <summary>In earlier constants only where they save a third, and never as one that happens to equal it.</summary>
    private Expr Definition(RationalFunction value, PowerProduct factors, List<NamedProduct> earlier)
    {
        Expr In(IEnumerable<NamedProduct> usable) =>
            value.IsZero
                ? Expr.Zero
                : new TextbookForm(products, [.. usable]).Of(users.In(value), (_, terms) => products.Grouped(terms));
        var plain = In(users.Products);
        if (
            products.AsReciprocal(users.In(value)) is { } reciprocal
            && 3 * LawNames.Operations(reciprocal) <= 2 * LawNames.Operations(plain)
        )
        {
            plain = reciprocal;
        }

        var named = In(users.Products.Union(earlier.Where(name => (factors / name.Factors).Powers.Count > 0)));
        return 3 * LawNames.Operations(named) <= 2 * LawNames.Operations(plain) ? named : plain;
    }

    /// <summary>The most familiar first.</summary>
    private List<Expr> Drafts(RationalFunction f)
    {
        if (f.IsConstant || f.Contains(law.Mechanism.Variables.Eps))
        {
            return [printer.Factored(f)];
        }

        var nested =
            f.Size <= LargestUnnested ? null : Nestings.Select(one => one.Of(f)).OfType<Expr>().MinBy(names.Length);
        if (nested is not null && f.Size > LargestFamiliar)
        {
            return [nested];
        }

        var brief = users.In(f);
        var form = f.Size > LargestFamiliar ? withUsersNames : withNames;
        Expr Grouped(RationalFunction part) =>
            form.TermByTerm(part) ?? form.Of(part, (sum, terms) => Shared(f, sum, products.Grouped(terms)));
        var grouped = Try(() => Expr.Sum(ByPools(brief).Select(Grouped).OrderBy(term => term.Coefficient.Sign < 0)));
        var deep =
            f.Size <= LargestUnnested
                ? null
                : Try(() => names.InParts(form.Of(brief, (_, terms) => products.Nested(terms))));
        var plain = printer.Factored(f);
        var isFamiliar = grouped is not null && (HasAtoms(f) || grouped.Symbols().Any(IsName));
        List<Expr?> last = [.. new[] { deep, nested }.OfType<Expr>().OrderBy(names.Length)];
        return [.. new[] { isFamiliar ? grouped : null, plain, grouped }.Concat(last).OfType<Expr>()];
    }

    /// <summary>Where a catalyst's rate is one of several, each keeps its own denominator.</summary>
    private List<RationalFunction> ByPools(RationalFunction f)
    {
        var mechanism = law.Mechanism;
        var parts = mechanism
            .Pools.Where(pool => pool.Sinks.IsEmpty)
            .Select(mechanism.TotalOf)
            .Where(total => f.Numerator.Degree(total) == 1 && f.Numerator.LowestDegree(total) == 0)
            .Select(total => f.Derivative(total) * mechanism.Ring.Variable(total))
            .ToList();
        parts.Add(f - RationalFunction.Sum(mechanism.Ring, parts));
        return
            parts.Sum(part => part.DenominatorFactors.Count(one => one.Base.TermCount > 1))
            <= f.DenominatorFactors.Length
            ? parts.FindAll(part => !part.IsZero)
            : [f];
    }

    /// <summary>The law shows its denominator. Other formulas name it, if it is long and the steady state's.</summary>
    private Expr Shared(RationalFunction f, Polynomial sum, Expr written)
    {
        bool Divides(int species) =>
            law.State.Concentration(species).DenominatorFactors.Any(one => one.Base.Equals(sum));
        return
            LawNames.Operations(written) < ShortestNamedDenominator
            || law.Mechanism.Unknowns.Count(Divides) < 2
            || law.Mechanism.Held.Any(i => law.State.RateOf(i).Value.Equals(f))
            ? written
            : denominators.GetValueOrDefault(sum) ?? (denominators[sum] = names.Reserve("D", () => written, false));
    }

    private bool IsName(string symbol) =>
        law.Mechanism.Variables.Find(symbol) is not { } v || law.Mechanism.Variables[v].RootOf is not null;

    private bool HasAtoms(RationalFunction f) => law.Mechanism.Variables.AtomsIn(f.Variables).Any();

    private Expr? Try(Func<Expr> draft) => Budget.Try(Allowance.LawPrinting, draft).Value;
}
