using CrnTimescales.Algebra;
using CrnTimescales.Foundation;
using CrnTimescales.Mechanisms.Steady;
using CrnTimescales.Networks;
using CrnTimescales.Networks.Conservation;
using CrnTimescales.Reduction.Symbols;

namespace CrnTimescales.Mechanisms.Enzymes;

/// <summary>What a pool is called. It is read off the names, and decides words and names but no value.</summary>
internal enum CatalystKind
{
    Enzyme,
    Surface,
    Other,
}

/// <summary>A pool, with what passes through it.</summary>
internal sealed class Catalyst
{
    private readonly Mechanism mechanism;
    private readonly SteadyState state;

    public Catalyst(RateLaw law, Pool pool)
    {
        (mechanism, state, Pool) = (law.Mechanism, law.State, pool);
        Free = pool.Carrier ?? mechanism.LawOf(pool).Namesake;
        Name = mechanism.NameOf(Free);
        Processes =
        [
            .. Enumerable
                .Range(0, mechanism.Processes.Length)
                .Where(j =>
                    pool.Forms.Any(i =>
                        !mechanism.Processes[j][i].IsZero || state.Rates[j].Contains(mechanism.VariableOf(i))
                    )
                ),
        ];
        Measured = mechanism
            .Held.Except(pool.Weights.Keys)
            .Where(i => IsTurnedOver(mechanism.NameOf(i)))
            .OrderBy(i => (i != law.Target, !IsMade(i)))
            .Cast<int?>()
            .FirstOrDefault();
    }

    public Pool Pool { get; }

    /// <summary>The place of its free form.</summary>
    public int Free { get; }

    public string Name { get; }

    /// <summary>The species by which its rate is measured: the one that was asked for, or else a product.</summary>
    public int? Measured { get; }

    /// <summary>The places of the processes in which its forms take part.</summary>
    public ImmutableArray<int> Processes { get; }

    public CatalystKind Kind =>
        Name is ['*', ..] or "site" or "Site"
        || (Name is "S" && Pool.Forms.All(i => mechanism.NameOf(i).Contains('S', StringComparison.Ordinal)))
            ? CatalystKind.Surface
        : Name
            is "E"
                or "F"
                or "K"
                or "Enz"
                or "enzyme"
                or "Enzyme"
                or [.., 'a', 's', 'e']
                or ['E', not (>= 'a' and <= 'z'), ..]
            ? CatalystKind.Enzyme
        : CatalystKind.Other;

    /// <summary>Whether the first of its steps that changes a species makes it.</summary>
    public bool IsMade(int species) =>
        Processes.Select(j => mechanism.Processes[j][species].Sign).FirstOrDefault(sign => sign != 0) > 0;

    /// <summary>Whether a steady flux through its steps can change a species. An inhibitor's does not.</summary>
    public bool IsTurnedOver(string name)
    {
        IReadOnlyDictionary<int, Rational> Row(string species) =>
            FluxCone.Sparse(
                Processes.Select(j =>
                    mechanism.Field.Species.IndexOf(mechanism.Variables.Find(species)!.Value) is >= 0 and var i
                        ? mechanism.Processes[j][i]
                        : mechanism.Processes[j].Step?.Change.FirstOrDefault(one => one.Name == species)?.Coefficient
                            ?? 0
                )
            );
        var rows = mechanism.Unknowns.Select(mechanism.NameOf).Append(name).Select(Row);
        return RationalMatrix.Independent(rows, mechanism.Budget).Contains(mechanism.Unknowns.Length);
    }

    /// <summary>Whether no other step changes a species.</summary>
    public bool IsAlone(int species) =>
        mechanism.Processes.Index().All(one => one.Item[species].IsZero || Processes.Contains(one.Index));

    /// <summary>Its share of a species' d/dt.</summary>
    public LeadingValue RateOf(int species) =>
        IsAlone(species)
            ? state.RateOf(species)
            : state.Leading(
                RationalFunction.Sum(
                    mechanism.Ring,
                    Processes.Select(j => mechanism.Processes[j][species] * state.Rates[j])
                ) / mechanism.VolumeOf(species)
            );

    /// <summary>A function of the steady state before any of the pool has been lost.</summary>
    public RationalFunction AtStart(RationalFunction f) =>
        mechanism.Variables.Substitute(f, Pool.Sinks.ToDictionary(mechanism.VariableOf, _ => mechanism.Ring.Zero));
}
