using CrnTimescales.Algebra;
using CrnTimescales.Foundation;
using CrnTimescales.Networks;

namespace CrnTimescales.Mechanisms.Steady;

/// <summary>Something that vanishes in the steady state, with the reason why.</summary>
internal abstract class Relation(RationalFunction value)
{
    /// <summary>It is free of eps, and holds actual concentrations.</summary>
    public RationalFunction Value { get; } = value;

    /// <summary>Whether it rests on a pool's total.</summary>
    public virtual bool HasTotal => false;
}

/// <summary>
/// The leading part of a species' balance, or of a sum of balances in which the faster processes cancel.
/// </summary>
internal sealed class BalanceRelation(RationalFunction value, IReadOnlyDictionary<int, RationalFunction> weights)
    : Relation(value)
{
    /// <summary>By the species' places. They may hold powers of eps, in the unit of the balances.</summary>
    public IReadOnlyDictionary<int, RationalFunction> Weights { get; } = weights;
}

/// <summary>A pool's abundant members less its total.</summary>
internal sealed class PoolRelation(RationalFunction value, Pool pool) : Relation(value)
{
    public Pool Pool { get; } = pool;

    public override bool HasTotal => true;
}

/// <summary>A sum of two earlier relations in which terms cancel.</summary>
internal sealed class SumRelation(Relation first, Rational multiple, Relation second)
    : Relation(first.Value + (multiple * second.Value))
{
    public Relation First { get; } = first;

    public Rational Multiple { get; } = multiple;

    public Relation Second { get; } = second;
}

/// <summary>An earlier relation with a solved unknown put in.</summary>
internal sealed class SubstitutedRelation(RationalFunction value, Relation source, Solved solved) : Relation(value)
{
    public Relation Source { get; } = source;

    public Solved Solved { get; } = solved;

    public override bool HasTotal => Source.HasTotal;
}

/// <summary>
/// An unknown, from one relation, in the given quantities and the unknowns that are solved for later.
/// </summary>
/// <param name="Variable">The unknown.</param>
/// <param name="Value">What it equals.</param>
/// <param name="From">The relation.</param>
/// <param name="Equation">The factor of the relation that vanishes.</param>
internal sealed record Solved(int Variable, RationalFunction Value, Relation From, Polynomial Equation);
