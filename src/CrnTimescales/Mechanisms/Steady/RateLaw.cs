using CrnTimescales.Algebra;
using CrnTimescales.Foundation;
using CrnTimescales.Networks;
using CrnTimescales.Reduction.Fields;
using CrnTimescales.Reduction.Symbols;

namespace CrnTimescales.Mechanisms.Steady;

/// <summary>A mechanism's steady state, and the species whose rate the user wants.</summary>
internal sealed class RateLaw
{
    private RateLaw(SteadyState state, IntermediatesSource source, int target, bool isLongChain) =>
        (State, Source, Target, IsLongChain) = (state, source, target, isLongChain);

    public SteadyState State { get; }

    public Mechanism Mechanism => State.Mechanism;

    public IntermediatesSource Source { get; }

    /// <summary>The place of the species that the report is about.</summary>
    public int Target { get; }

    /// <summary>Its d/dt.</summary>
    public RationalFunction Rate => State.RateOf(Target).Value;

    public bool IsLongChain { get; }

    /// <summary>For long chains, the size of the rate over that at which initiation makes radicals.</summary>
    public RationalFunction? ChainLength =>
        !IsLongChain
            ? null
            : field ??= Mechanism.Variables.Rationalised(
                (IsConsumed ? -Rate : Rate)
                    * Mechanism.VolumeOf(Target)
                    / State.Balances.Lead(State.Balances.Scaled(Mechanism.Initiation(State.Rates)))
            );

    /// <summary>Whether the target's rate was negative at each point that was tried.</summary>
    public bool IsConsumed =>
        Mechanism.Variables.ManifestSign(Rate) is not 0 and var sign
            ? sign < 0
            : State.Conditions.Points is [_, ..] points && points.TrueForAll(point => point.Of(Rate) < 0);

    /// <param name="network">With its intermediates named, or not.</param>
    /// <param name="of">The species whose rate is wanted; null for the main product.</param>
    /// <param name="isLongChain">Whether initiation and termination are taken to be slow.</param>
    /// <param name="budget">What the work may spend.</param>
    public static RateLaw Of(Network network, string? of, bool isLongChain, Budget budget)
    {
        GradedField.CheckSize(network);
        var choice = IntermediateChoice.Of(network, budget);
        var mechanism = new Mechanism(network, choice.Names, budget);
        NoSteadyState.Check(mechanism);
        if (mechanism.Held.IsEmpty)
        {
            throw new InputException(
                "every species is an intermediate or a carrier, so none is left to have a rate",
                "name fewer intermediates, or write the product into the last step"
            );
        }

        var target = of is null ? (int?)null : Place(mechanism, of);
        var isChain = mechanism.IsChain();
        if (isLongChain && !isChain)
        {
            throw new NoReductionException(
                "this is no chain reaction: that needs a step which makes radicals from stable species, and a cycle "
                    + "of steps which uses them and gives them back",
                "leave out --long-chain"
            );
        }

        var state = SteadyState.Of(mechanism, isLongChain ? mechanism.LongChainRates() : mechanism.MarkedRates);
        return new(state, choice.Source, target ?? MainSpecies(state, isChain), isLongChain);
    }

    /// <summary>
    /// The order of a rate in each concentration that it depends on, by variable. Null where that is not constant.
    /// </summary>
    public OrderedDictionary<int, Rational?> OrdersOf(RationalFunction rate)
    {
        var variables = Mechanism.Variables;
        var isImplicit = variables.Plain(rate.Variables).Intersect(State.Solution.Left).Any();
        bool IsHidden(int variable) => isImplicit && State.Constraints.Any(one => variables.DependsOn(one, variable));
        Rational? Order(int variable)
        {
            if (variables.IsInsideAtom(rate.Variables, variable))
            {
                var slope = variables.Partial(rate, variable) * Mechanism.Ring.Variable(variable);
                var order = variables.ReduceRoots(variables.ReduceRoots(slope) / rate);
                return order.IsConstant ? order.Coefficient : null;
            }

            var parts = rate
                .DenominatorFactors.Select(one => (one.Base, Power: -one.Exponent))
                .Append((Base: rate.Numerator, Power: 1));
            return parts.All(one => one.Base.Degree(variable) == one.Base.LowestDegree(variable))
                ? parts.Sum(one => one.Power * one.Base.Degree(variable))
                : null;
        }

        return new(
            Mechanism
                .Concentrations.Where(v => IsHidden(v) || variables.DependsOn(rate, v))
                .Select(v => KeyValuePair.Create(v, IsHidden(v) ? null : Order(v)))
        );
    }

    /// <summary>Each species whose rate is a number times that of the target, or of an earlier species.</summary>
    public Dictionary<int, (int Of, Rational Times)> Multiples()
    {
        var variables = Mechanism.Variables;

        // With roots, one function has several forms, and only a polynomial has one.
        Rational? Ratio(RationalFunction a, RationalFunction b) =>
            !variables.AtomsIn([.. a.Variables, .. b.Variables]).Any()
                ? ((a * b.Coefficient).Equals(b * a.Coefficient) ? a.Coefficient / b.Coefficient : null)
            : variables.ReduceRoots(a.Numerator * b.Denominator) / variables.ReduceRoots(b.Numerator * a.Denominator)
                is { IsConstant: true } ratio
                ? ratio.Coefficient * a.Coefficient / b.Coefficient
            : null;
        var (multiples, own) = (new Dictionary<int, (int Of, Rational Times)>(), new List<int>());
        foreach (var species in Mechanism.Held.Where(i => !State.RateOf(i).Value.IsZero).OrderBy(i => i != Target))
        {
            var rate = State.RateOf(species);
            var same = own.Where(i => State.RateOf(i).Order == rate.Order)
                .Select(i => (Of: i, Times: Ratio(rate.Value, State.RateOf(i).Value)))
                .FirstOrDefault(one => one.Times is not null);
            if (same.Times is { } times)
            {
                multiples[species] = (same.Of, times);
            }
            else
            {
                own.Add(species);
            }
        }

        return multiples;
    }

    /// <summary>The reactions whose two directions cancel to leading order under the file's marks.</summary>
    public IEnumerable<Reaction> Equilibria()
    {
        Rational? OrderOf(IEnumerable<(Process Process, RationalFunction Rate)> parts, Step forward) =>
            RationalFunction.Sum(
                Mechanism.Ring,
                parts.Select(one => one.Process.Step!.Label == forward.Label ? one.Rate : -one.Rate)
            )
                is var net
            && State.Balances.FirstTerm(net) is { Term.IsZero: false } first
                ? first.Order
                : null;
        return from part in Mechanism.Processes.Zip(State.Rates)
               where Mechanism.Field.HasSmallParameter && part.First.Step?.Reaction.Backward is not null
               group part by part.First.Step!.Reaction.Label into parts
               let forward = parts.First().First.Step!
               where parts.Count() == 2 && !(OrderOf(parts, forward) <= OrderOf(parts.Take(1), forward))
               select forward.Reaction;
    }

    private static int Place(Mechanism mechanism, string name)
    {
        var held = mechanism.Held.Select(mechanism.NameOf).ToList();
        var remedy = $"there is a rate for {string.Join(", ", held)}";
        return held.Contains(name) ? mechanism.Held[held.IndexOf(name)]
            : mechanism.Unknowns.Any(i => mechanism.NameOf(i) == name)
                ? throw new InputException($"'{name}' is in steady state, so its rate is zero", remedy)
            : throw new InputException(
                $"no species that changes is named '{name}'",
                Spelling.Suggest(name, held, remedy)
            );
    }

    /// <summary>
    /// A product of the fastest turnover, which in a chain is the propagation. If that has none, as in a
    /// polymerisation, it is the reactant.
    /// </summary>
    private static int MainSpecies(SteadyState state, bool isChain)
    {
        var mechanism = state.Mechanism;
        int[]? LongChainOrders()
        {
            var search = new Sizes(mechanism, mechanism.LongChainRates());
            return search.Settle() is (var sizes, null) ? search.OrdersAt(sizes) : null;
        }

        var orders = isChain ? Outcome.Of(LongChainOrders).Value : null;
        var reactions = mechanism.Network.Reactions;
        return mechanism.Held.MinBy(i =>
        {
            var name = mechanism.NameOf(i);
            var changing = mechanism.Processes.Index().Where(one => !one.Item[i].IsZero).ToList();
            var isUsed = reactions.Any(one => one.Reactants.Any(part => part.Name == name));
            var isMadeFirst = changing is [var first, ..] && first.Item[i].Sign > 0;
            return (
                state.RateOf(i).Value.IsZero,
                state.RateOf(i).Order,
                changing.Where(one => one.Item.Step is { Reaction.IsReversible: false }).Min(one => orders?[one.Index])
                    ?? int.MaxValue,
                !isMadeFirst,
                isUsed,
                changing.Exists(one => one.Item[i].Sign < 0),
                !changing.Exists(one => one.Item.Rate.Variables.Any(mechanism.IsUnknown))
            );
        });
    }
}
