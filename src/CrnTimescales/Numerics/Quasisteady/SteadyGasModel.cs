using CrnTimescales.Expressions;
using CrnTimescales.Foundation;
using CrnTimescales.Networks;
using CrnTimescales.Numerics.Formulas;
using CrnTimescales.Numerics.Reduced;

namespace CrnTimescales.Numerics.Quasisteady;

/// <summary>
/// The reduced model of a gas, at leading order. Its variables are species, pools and T, the steady species are unknowns, and
/// each element gives one species, and so is conserved exactly. The energy gives one more.
/// </summary>
/// <remarks>
/// A species that a law gives must spare the atoms that the steady species hold. The rates take it as it is before
/// that, as its pool, which differs only at the next order and keeps the steady species' equations sparse.
/// </remarks>
internal sealed class SteadyGasModel
{
    // A steady species that nothing consumes yet, as at time 0, still has one root if it decays at this rate, in 1/s.
    private static readonly Rational SlowestDecay = new(1, 1_000_000_000);

    private readonly Network gas;
    private readonly Balances balances;
    private readonly ImmutableArray<string> steady;
    private readonly FreshNames names;
    private readonly Dictionary<string, Expr> lumped;

    // The species that have pools, with their names. In the rates, only those that laws give are taken so.
    private readonly Dictionary<string, Expr> pools;
    private readonly Dictionary<string, Expr> poolsInRates = [];
    private readonly Dictionary<string, List<Expr>> production;
    private readonly List<Definition> definitions = [];

    private SteadyGasModel(Network gas, Balances balances)
    {
        (this.gas, this.balances, steady, names) = (gas, balances, gas.Pruning!.Steady, gas.FreshNames());
        lumped = SteadyGas.Lumped(gas.Pruning);
        pools = lumped.Keys.ToDictionary(name => name, NewPool);
        production = gas.Species.ToDictionary(one => one.Name, _ => new List<Expr>());
    }

    /// <exception cref="NoReductionException">All the species of an element are in steady state.</exception>
    public static ReducedModel Of(Network gas, Balances balances)
    {
        var laws = gas.ConservationLaws().ToLookup(law => law.Weights.Support.Length > 1);
        var inert = laws[false].Select(law => gas.Species[law.Namesake]).ToList();
        return
            balances.Solve(gas, [.. laws[true]]) is { } given
            && !inert.Exists(one => gas.Pruning!.Steady.Contains(one.Name))
            ? new SteadyGasModel(gas, balances).Build([.. laws[true]], inert, given)
            : throw new NoReductionException(
                "the species that are not in steady state are too few to carry the elements",
                "leave a major species of each element out of the steady ones"
            );
    }

    private ReducedModel Build(List<ConservationLaw> laws, List<Species> inert, ImmutableArray<Remainder> given)
    {
        definitions.AddRange(
            lumped.Select(one => new Definition(one.Key, SteadyGas.Free(pools[one.Key], one.Value))
            {
                IsSpecies = true,
            })
        );
        AddRemainders(given);
        definitions.AddRange(
            SteadyGas.Definitions(gas).Select(one => one with { Value = one.Value.Substitute(pools) })
        );
        var variables = gas
            .Species.Except(inert)
            .ExceptBy(given.Select(one => one.Name).Concat(steady), one => one.Name)
            .ToList();
        var totals = laws.ToDictionary(law => law.Name, law => law.Expression);
        var byEnergy = gas.Gas!.IsIsothermal ? null : AddEnergy(new(gas, given), variables, totals);
        variables.RemoveAll(one => one.Name == byEnergy);
        var moving = variables.Select(one => one.Name).ToHashSet();
        var reactions = gas.Reactions.Select(one => Among(moving, one)).OfType<Reaction>().ToImmutableArray();
        var starts = gas.Species.ToDictionary(
            one => one.Name,
            one => steady.Contains(one.Name) ? Expr.Zero : one.Initial!
        );
        var meanings = gas.Definitions.Expanded();
        var network = new Network
        {
            Title = gas.Title,
            Species =
            [
                .. variables.Select(one =>
                    one with
                    {
                        Name = VariableOf(one.Name),
                        Equation = one.Equation is null ? null : Heating(),
                    }
                ),
            ],
            Parameters =
            [
                .. gas.Parameters,
                .. inert.Select(one => new Parameter(one.Name, one.Initial) { IsFixedSpecies = true }),
                .. totals.Select(total => new Parameter(
                    total.Key,
                    total.Value.Substitute(meanings).Substitute(starts)
                )),
            ],
            Definitions = DependencyOrder.Sorted(definitions, one => one.Name, one => one.Value),
            Reactions = reactions,
            Gas = gas.Gas,
        };
        return new(
            network,
            [.. variables.Select(one => Expr.Symbol(one.Name) + lumped.GetValueOrDefault(one.Name, Expr.Zero))],
            totals.ToImmutableDictionary(),
            steady.Length,
            Truncation.Leading(gas),
            FlowOrder: 0
        )
        {
            Source = gas,
            Start = StartKind.Copied,
            InitialNames = gas.Gas!.RatiosIn(gas),
            Implicit = steady.IsEmpty
                ? null
                : new(
                    [.. steady.Select(name => new Unknown(name, Expr.Symbol(name), 0))],
                    [.. steady.Select(name => Expr.Sum(production[name]) - (SlowestDecay * Expr.Symbol(name)))],
                    [],
                    IsFastFlow: true
                ),
        };
    }

    private Expr NewPool(string species) => Expr.Symbol(names.Take(species + "_pool"));

    private string VariableOf(string species) => pools.GetValueOrDefault(species)?.Name ?? species;

    private void AddRemainders(ImmutableArray<Remainder> given)
    {
        foreach (var one in given)
        {
            var (exact, pool) = (one.Sum(_ => true), one.Sum(name => !steady.Contains(name)).Substitute(pools));
            definitions.Add(new(one.Name, exact) { IsSpecies = true });
            if (!pool.Equals(exact))
            {
                definitions.Add(new((pools[one.Name] = poolsInRates[one.Name] = NewPool(one.Name)).Name, pool));
            }
        }
    }

    /// <summary>Adds the total of the energy, and says which of the variables it gives, if any.</summary>
    private string? AddEnergy(EnergyBalance energy, List<Species> variables, Dictionary<string, Expr> totals)
    {
        var free = variables.Where(one => one.Equation is null).Select(one => one.Name).Except(lumped.Keys);
        if (energy.Choose(free, balances) is not { } species)
        {
            return null;
        }

        var total = names.Take("U" + ConservedTotals.Suffix);
        totals[total] = energy.Total;
        definitions.Add(new(species, energy.Solve(species, Expr.Symbol(total)).Substitute(pools)) { IsSpecies = true });
        return species;
    }

    /// <summary>Names a reaction's net rate, and gives it as it changes the variables, or null if it changes none.</summary>
    private Reaction? Among(HashSet<string> moving, Reaction reaction)
    {
        definitions.Add(new(names.Take("rate_" + reaction.Label), reaction.NetRate.Substitute(poolsInRates)));
        var (rate, change) = (Expr.Symbol(definitions[^1].Name), reaction.Change);
        foreach (var one in change)
        {
            production.GetValueOrDefault(one.Name)?.Add(one.Coefficient * rate);
        }

        ImmutableArray<Participant> Side(int sign) =>
            [
                .. from one in change
                where moving.Contains(one.Name) && one.Sign == sign
                select new Participant(VariableOf(one.Name), one.Coefficient.Abs()),
            ];
        return change.Any(one => moving.Contains(one.Name))
            ? new(reaction.Label, Side(-1), Side(1), new(rate, IsMassAction: false, 0))
            {
                HasNetRate = reaction.IsReversible,
            }
            : null;
    }

    // The steady species are made as fast as they are used, and so take up no energy.
    private Expr Heating()
    {
        var slow = SteadyGas.Slow(gas);
        var taken = slow.Select(name => Expr.Symbol(gas.Gas!.Species[name].Energy!) * Expr.Sum(production[name]));
        return -Expr.Sum(taken) / gas.Gas!.Capacity(slow).Substitute(pools);
    }
}
