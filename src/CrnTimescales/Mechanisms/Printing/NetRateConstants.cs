using CrnTimescales.Algebra;
using CrnTimescales.Expressions;
using CrnTimescales.Foundation;
using CrnTimescales.Mechanisms.Steady;
using CrnTimescales.Reduction.Fields;

namespace CrnTimescales.Mechanisms.Printing;

/// <summary>
/// Nested formulas for a mechanism whose steps are first order in the intermediates. One state after another is
/// bypassed, and what entered it is shared among its exits: Cleland's net rate constants, for any graph. A cycle's
/// formula so grows with its length and no faster.
/// </summary>
internal sealed class NetRateConstants
{
    private const int Outside = -1;

    private readonly Mechanism mechanism;
    private readonly ProductLayout products;
    private readonly LawNames names;
    private readonly List<Passage> passages = [];
    private readonly Dictionary<ulong, PowerProduct> found = [];

    /// <param name="state">What is to be written.</param>
    /// <param name="products">The layout.</param>
    /// <param name="names">Where the parts go.</param>
    /// <param name="abbreviated">Puts the user's names into a step's constant.</param>
    /// <param name="direction">
    /// 1 to bypass early states first, where nothing else decides, and -1 for late ones.
    /// </param>
    public NetRateConstants(
        SteadyState state,
        ProductLayout products,
        LawNames names,
        Func<RationalFunction, RationalFunction> abbreviated,
        int direction
    )
    {
        (mechanism, this.products, this.names) = (state.Mechanism, products, names);
        Value Given(RationalFunction f)
        {
            var series = Laurent.Of(mechanism.Variables, f);
            return new(products.Of(abbreviated(series.Series[0])), series.Valuation ?? 0, Residue(series.Series[0]));
        }

        foreach (var (process, rate) in mechanism.Processes.Zip(state.Rates).Where(one => !one.Second.IsZero))
        {
            if (EndsOf(process, rate) is not var (from, to))
            {
                return;
            }

            var change = mechanism.Held.Select(i => process[i] * mechanism.Concentration(i));
            var constant = from == Outside ? rate : rate / mechanism.Concentration(from);
            passages.Add(new(from, to, RationalFunction.Sum(mechanism.Ring, change), Given(constant)));
        }

        var totals = new Dictionary<int, Value> { [Outside] = Value.One };
        foreach (var pool in mechanism.Pools)
        {
            var lost = RationalFunction.Sum(mechanism.Ring, pool.Sinks.Select(mechanism.Concentration));
            totals[mechanism.LawOf(pool).Namesake] = Given(mechanism.Ring.Variable(mechanism.TotalOf(pool)) - lost);
        }

        Solve(totals, direction);
    }

    /// <summary>
    /// A draft for a rate or a steady concentration, which is recognised by its value modulo a prime.
    /// </summary>
    public Expr? Of(RationalFunction f) =>
        Residue(f) is not 0 and var residue && found.TryGetValue(residue, out var form) ? products.Write(form) : null;

    private static ulong Residue(RationalFunction f) =>
        f.EvaluateModulo(Modulus.FirstPrime, v => SplitMix.At((ulong)v + 1) % Modulus.FirstPrime) ?? 0;

    private (int From, int To)? EndsOf(Process process, RationalFunction rate)
    {
        var from = mechanism.Unknowns.FirstOrDefault(i => rate.Contains(mechanism.VariableOf(i)), Outside);
        var constant = from == Outside ? rate : rate / mechanism.Concentration(from);
        var after = mechanism
            .Unknowns.Select(i => (State: i, Amount: mechanism.HeldChange(process, i) + (i == from ? 1 : 0)))
            .Where(one => !one.Amount.IsZero)
            .ToList();
        return constant.Variables.Any(mechanism.IsUnknown) ? null
            : after is [] ? (from, Outside)
            : after is [{ Amount.IsOne: true } only] ? (from, only.State)
            : null;
    }

    private void Solve(Dictionary<int, Value> totals, int direction)
    {
        // A loop without a change stands for time: it counts what a state holds, with the states that it bypasses.
        passages.RemoveAll(one => one.From == one.To && one.Change!.IsZero);
        passages.AddRange(mechanism.Unknowns.Select(i => new Passage(i, i, null, Value.One)));
        var left = mechanism.Unknowns.Except(totals.Keys).ToList();
        var bypassed = new Stack<(int State, List<(int From, Value Share)> Sources)>();
        while (left.Count > 0)
        {
            int Ends(Func<Passage, bool> isAt) =>
                passages.Where(one => one.From != one.To && isAt(one)).DistinctBy(one => (one.From, one.To)).Count();
            var next = left.MinBy(i => (Ends(one => one.From == i) * Ends(one => one.To == i), direction * i));
            left.Remove(next);
            if (Bypass(next) is not { } sources)
            {
                return;
            }

            bypassed.Push((next, sources));
        }

        var steady = totals.ToDictionary(
            one => one.Key,
            one =>
                one.Key == Outside
                    ? one.Value
                    : Short(
                        one.Value.Over(
                            Sum(
                                passages
                                    .Where(loop => loop.From == one.Key && loop.Change is null)
                                    .Select(loop => loop.Rate)
                            )
                        )
                    )
        );
        foreach (var (state, sources) in bypassed)
        {
            steady[state] = Short(Sum(sources.Select(source => source.Share.Times(steady[source.From]))));
        }

        var rates = mechanism.Held.Select(i =>
            passages
                .Select(loop => (Loop: loop, Amount: loop.Change?.Derivative(mechanism.VariableOf(i))))
                .Where(one => one.Amount is { IsZero: false })
                .GroupBy(
                    one => one.Loop.From,
                    one => one.Loop.Rate.Times(new(PowerProduct.Of(one.Amount!.Coefficient), 0, Residue(one.Amount))),
                    (root, loops) => Sum(loops).Times(steady[root])
                )
                .ToList()
        );
        foreach (var value in steady.Values.Concat(rates.Where(parts => parts.Count > 0).Select(Sum)))
        {
            found.TryAdd(value.Residue, value.Form);
        }
    }

    /// <summary>Leads every way into a state on to its exits. Null if it has no way in or none out.</summary>
    private List<(int From, Value Share)>? Bypass(int state)
    {
        List<Passage> Merged(Func<Passage, bool> isTaken) =>
            [
                .. passages
                    .Where(isTaken)
                    .GroupBy(
                        one => (one.From, one.To, one.Change),
                        (_, same) => same.First() with { Rate = Short(Sum(same.Select(one => one.Rate))) }
                    ),
            ];
        var (entries, own) = (Merged(one => one.To == state && one.From != state), Merged(one => one.From == state));
        if (entries.Count == 0 || own.TrueForAll(one => one.To == state))
        {
            return null;
        }

        mechanism.Budget.Spend(2000L * entries.Count * own.Count);
        passages.RemoveAll(one => one.From == state || one.To == state);
        var leaving = Sum(own.Where(one => one.To != state).Select(one => one.Rate));

        // The constant of an only exit cancels, so it must stay in sight.
        var hasOneExit = own.Count(one => one.To != state) == 1;
        var shares = entries.ConvertAll(entry =>
            hasOneExit ? entry.Rate.Over(leaving) : Short(entry.Rate.Over(leaving))
        );
        foreach (var (entry, share) in entries.Zip(shares))
        {
            passages.AddRange(
                own.Select(next =>
                        next.To == state
                            ? new Passage(entry.From, entry.From, next.Change, share.Times(next.Rate))
                            : new Passage(entry.From, next.To, entry.Change! + next.Change!, share.Times(next.Rate))
                    )
                    .Where(one => one.From != one.To || one.Change is not { IsZero: true })
            );
        }

        return [.. entries.Select(entry => entry.From).Zip(shares)];
    }

    /// <summary>Only the terms of the lowest order in eps are kept.</summary>
    private Value Sum(IEnumerable<Value> all)
    {
        var terms = all.GroupBy(term => term.Order).MinBy(same => same.Key)!.ToList();
        if (terms is [var only])
        {
            return only;
        }

        var common = PowerProduct.Common(terms.ConvertAll(term => term.Form));
        var sum = products.Nested(terms.Select(term => term.Form / common));
        return new(
            common * PowerProduct.Of(names.Part(sum), 1),
            terms[0].Order,
            terms.Aggregate(0UL, (total, term) => Modulus.First.Add(total, term.Residue))
        );
    }

    /// <summary>A quotient becomes one part, so that those built on it stay short.</summary>
    private Value Short(Value value) =>
        value.Form.Powers.Count <= 2 || value.Form.Powers.Values.All(power => power.Sign > 0)
            ? value
            : value with
            {
                Form = PowerProduct.Of(names.Part(products.Write(value.Form)), 1),
            };

    /// <summary>
    /// A way from one state to another, with what it does to the held species as a linear form in them.
    /// </summary>
    private sealed record Passage(int From, int To, RationalFunction? Change, Value Rate);

    private sealed record Value(PowerProduct Form, int Order, ulong Residue)
    {
        public static Value One { get; } = new(PowerProduct.One, 0, 1);

        public Value Times(Value other) =>
            new(Form * other.Form, Order + other.Order, Modulus.First.Multiply(Residue, other.Residue));

        public Value Over(Value other) =>
            new(
                Form / other.Form,
                Order - other.Order,
                other.Residue == 0 ? 0 : Modulus.First.Multiply(Residue, Modulus.First.Inverse(other.Residue))
            );
    }
}
