using CrnTimescales.Algebra;
using CrnTimescales.Foundation;
using CrnTimescales.Mechanisms.Steady;
using CrnTimescales.Reduction.Symbols;

namespace CrnTimescales.Mechanisms.Limits;

/// <summary>The leading terms of the target's rate, also where that has no closed form.</summary>
internal sealed class LawAsymptotics
{
    private readonly RateLaw law;
    private readonly VariableTable variables;
    private readonly List<RationalFunction> needed;

    // Each value is the rate's own wherever its share of neglected terms is small.
    private readonly List<(RationalFunction Value, RationalFunction Neglected)> cases;

    public LawAsymptotics(RateLaw law)
    {
        (this.law, variables) = (law, law.Mechanism.Variables);
        needed = [.. law.State.Conditions.Needed.Where(IsExplicit)];
        cases = IsExplicit(law.Rate) ? [(law.Rate, variables.Ring.Zero)] : [.. Balances()];
        Symbols =
        [
            .. variables.Plain(cases.SelectMany(one => one.Value.Variables.Concat(one.Neglected.Variables))).Distinct(),
        ];
        Species = [.. law.Mechanism.Concentrations.Intersect(Symbols)];
        Amounts = [.. Species, .. law.Mechanism.Pools.Select(law.Mechanism.TotalOf).Intersect(Symbols)];
    }

    /// <summary>Whether the rate is a formula in what is given, so that the searches here miss no limit.</summary>
    public bool HasClosedForm => IsExplicit(law.Rate);

    /// <summary>Whether the rate holds no function but roots, so that every symbol in it may be scaled.</summary>
    public bool IsAlgebraic => variables.AtomsIn(law.Rate.Variables).All(v => variables[v].Atom!.Kind == AtomKind.Root);

    /// <summary>All that the rate depends on.</summary>
    public ImmutableArray<int> Symbols { get; }

    /// <summary>The concentrations among <see cref="Symbols"/>.</summary>
    public ImmutableArray<int> Species { get; }

    /// <summary>Those and the pools' totals.</summary>
    public ImmutableArray<int> Amounts { get; }

    public LeadingForm? Under(SymbolScaling scaling)
    {
        foreach (var (value, neglected) in cases)
        {
            if ((neglected.IsZero || scaling.Of(neglected) is { Degree.Sign: < 0 }) && scaling.Of(value) is { } form)
            {
                var balance = new Dominance(variables.Ring.One, neglected);
                return neglected.IsZero ? form : form with { Conditions = [balance, .. form.Conditions] };
            }
        }

        return null;
    }

    /// <summary>False if a condition of the steady state is proved to fail in this limit.</summary>
    public bool MayBeSteady(SymbolScaling scaling) =>
        needed.TrueForAll(one => scaling.Of(one) is { } form && variables.ManifestSign(form.Value) >= 0);

    /// <summary>A scaling with the same leading term, that moves as few symbols as a greedy search finds.</summary>
    public SymbolScaling Plainest(SymbolScaling scaling)
    {
        var (lead, isSteady) = (Under(scaling)!.Value, MayBeSteady(scaling));
        SymbolScaling Better(SymbolScaling best, IEnumerable<KeyValuePair<int, Rational>> weights) =>
            new SymbolScaling(variables, weights.Where(one => !one.Value.IsZero).ToDictionary()) is var other
            && other.Weights.Count < best.Weights.Count
            && lead.Equals(Under(other)?.Value)
            && MayBeSteady(other) == isSteady
                ? other
                : best;

        // Another unit of time moves all rate constants alike.
        var given = Symbols.ToDictionary(v => v, v => scaling.Weights.GetValueOrDefault(v));
        var shifted = given
            .Values.Distinct()
            .Select(shift =>
                given.ToDictionary(one => one.Key, one => Amounts.Contains(one.Key) ? one.Value : one.Value - shift)
            )
            .Aggregate(scaling, Better);
        return shifted.Weights.Keys.Aggregate(
            shifted,
            (best, v) => Better(best, best.Weights.Where(one => one.Key != v))
        );
    }

    /// <inheritdoc cref="NewtonVertices.Of"/>
    public IEnumerable<SymbolScaling> Vertices(IEnumerable<int> symbols) =>
        Compared().SelectMany(functions => NewtonVertices.Of(variables, functions, symbols));

    /// <inheritdoc cref="NewtonVertices.Towards"/>
    public IEnumerable<SymbolScaling> Towards(RationalFunction form) =>
        Compared().SelectMany(functions => NewtonVertices.Towards(variables, functions, form));

    /// <summary>Each of these groups of symbols made small, and made large.</summary>
    public IEnumerable<SymbolScaling> LowAndHigh(IEnumerable<IEnumerable<int>> groups) =>
        groups.SelectMany(group => new SymbolScaling[] { new(variables, group, -1), new(variables, group, 1) });

    private IEnumerable<List<RationalFunction>> Compared() =>
        cases.Select(List<RationalFunction> (one) => [one.Value, variables.Ring.One + one.Neglected, .. needed]);

    private bool IsExplicit(RationalFunction f) =>
        !variables.Plain(f.Variables).Intersect(law.State.Solution.Left).Any();

    /// <summary>
    /// The one positive root of a constraint is close to where its largest terms of each sign balance.
    /// </summary>
    private IEnumerable<(RationalFunction, RationalFunction)> Balances()
    {
        if (!law.State.HasOneRoot)
        {
            return [];
        }

        var unknown = law.State.Solution.Left[0];
        var (power, coefficients) = (
            variables.Ring.Variable(unknown),
            law.State.Constraints.Single().Coefficients(unknown)
        );
        var mayCancel = law
            .Rate.Factors()
            .Any(one => variables.DependsOn(one.Base, unknown) && variables.ManifestSign(one.Base) == 0);
        var terms = coefficients
            .Index()
            .Where(one => !one.Item.IsZero && !mayCancel)
            .Select(one =>
                (Degree: one.Index, Sign: variables.ManifestSign(one.Item), Value: (RationalFunction)one.Item)
            )
            .ToList();
        RationalFunction Size(int place) =>
            (Rational)terms[place].Sign * terms[place].Value * power.Pow(terms[place].Degree);
        var places = Enumerable.Range(0, terms.Count);
        return from i in places
               from j in places
               where i < j && terms[i].Sign != terms[j].Sign
               let root = variables.Power(-terms[i].Value / terms[j].Value, new(1, terms[j].Degree - terms[i].Degree))
               let share = RationalFunction.Sum(variables.Ring, places.Except([i, j]).Select(Size)) / Size(i)
               select (variables.Substitute(law.Rate, unknown, root), variables.Substitute(share, unknown, root));
    }
}
