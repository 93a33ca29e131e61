using System.Numerics;
using CrnTimescales.Algebra;
using CrnTimescales.Foundation;
using CrnTimescales.Networks.Conservation;
using CrnTimescales.Reduction.Fields;
using CrnTimescales.Reduction.Symbols;

namespace CrnTimescales.Mechanisms.Steady;

/// <summary>
/// The balances at given sizes of the unknowns, added up until their leading parts are independent. In all that is
/// scaled here, the variable eps stands for the <see cref="Root"/>th root of eps.
/// </summary>
internal sealed class LeadingBalances
{
    private const int MostCancellations = 40;

    private readonly Mechanism mechanism;
    private readonly Dictionary<int, RationalFunction> scaling;
    private readonly List<Row> rows = [];

    public LeadingBalances(Mechanism mechanism, ImmutableArray<RationalFunction> rates, int[] sizes)
    {
        this.mechanism = mechanism;
        var unit = (int)
            sizes.Aggregate((BigInteger)Sizes.Unit, (common, size) => BigInteger.GreatestCommonDivisor(common, size));
        Root = Sizes.Unit / unit;
        IsGraded = rates.Any(rate => Variables.DependsOn(rate, Variables.Eps));
        scaling = mechanism
            .Unknowns.Zip(sizes)
            .ToDictionary(
                one => mechanism.VariableOf(one.First),
                one => mechanism.Field.EpsTo(one.Second / unit) * mechanism.Concentration(one.First)
            );
        scaling[Variables.Eps] = mechanism.Field.EpsTo(Root);

        // A pool's total takes the place of one balance, which the others imply: the carrier's, if it has one.
        var preferred = mechanism.Unknowns.OrderBy(i => mechanism.Pools.Any(pool => IsFreeForm(pool, i))).ToList();
        var kept = RationalMatrix
            .Independent(preferred.Select(i => FluxCone.Sparse(mechanism.Processes.Select(process => process[i]))))
            .Select(place => preferred[place])
            .Where(i => !mechanism.Pools.Any(pool => !pool.Sinks.IsEmpty && pool.Carrier == i));
        var relations = new List<Relation>();
        foreach (
            var (species, balance) in kept.Select(i => (i, Scaled(mechanism.Balance(i, rates))))
                .OrderBy(one => Order(one.Item2))
        )
        {
            var weights = new Dictionary<int, RationalFunction> { [species] = mechanism.Ring.One };
            var row = Reduced(new(balance, weights));
            if (!row.Value.IsZero)
            {
                rows.Add(row);
                relations.Add(new BalanceRelation(Lead(row.Value), row.Weights));
            }
        }

        Relations =
        [
            .. relations,
            .. mechanism.Pools.Select(pool => new PoolRelation(Lead(Scaled(mechanism.Excess(pool))), pool)),
        ];
    }

    public int Root { get; }

    /// <summary>Whether any rate holds eps. Otherwise the relations are the whole balances.</summary>
    public bool IsGraded { get; }

    public ImmutableArray<Relation> Relations { get; }

    private VariableTable Variables => mechanism.Variables;

    /// <summary>A function of the actual concentrations and eps, as one of the unknowns over their sizes.</summary>
    public RationalFunction Scaled(RationalFunction f) => IsGraded ? Variables.Substitute(f, scaling) : f;

    /// <summary>The first term of a scaled function.</summary>
    public RationalFunction Lead(RationalFunction scaled) => Laurent.Of(Variables, scaled).Series[0];

    /// <summary>
    /// The first term of f that the balances do not cancel, with its power of eps, and the multiples of the balances
    /// that were added to f to show it.
    /// </summary>
    public (RationalFunction Term, Rational Order, IReadOnlyDictionary<int, RationalFunction> Added) FirstTerm(
        RationalFunction f
    )
    {
        var row = Reduced(new(Scaled(f), []));
        return (Lead(row.Value), new Rational(Order(row.Value), Root), row.Weights);
    }

    private bool IsFreeForm(Networks.Pool pool, int species) =>
        species == (pool.Carrier ?? mechanism.LawOf(pool).Namesake);

    private int Order(RationalFunction scaled) => Laurent.Of(Variables, scaled).Valuation ?? 0;

    private Row Reduced(Row row)
    {
        for (var round = 0; IsGraded && !row.Value.IsZero; round++)
        {
            if (Combination(Lead(row.Value), rows.ConvertAll(one => Lead(one.Value))) is not { } multiples)
            {
                break;
            }

            // A sum that vanishes at every order would go on cancelling for ever.
            var whole = round == 2 ? Combination(row.Value, rows.ConvertAll(one => one.Value)) : null;
            var order = Order(row.Value);
            foreach (var (other, multiple) in rows.Zip(whole ?? multiples).Where(one => !one.Second.IsZero))
            {
                row = row.Less(
                    whole is null ? multiple * mechanism.Field.EpsTo(order - Order(other.Value)) : multiple,
                    other
                );
            }

            if (round == MostCancellations)
            {
                throw new UndecidedException(
                    "a balance vanishes to every order in eps that was tried",
                    "leave out the marks of speed"
                );
            }
        }

        return row;
    }

    /// <summary>The multiples, free of the unknowns, by which the basis adds up to f. Null if there are none.</summary>
    private List<RationalFunction>? Combination(RationalFunction f, List<RationalFunction> basis)
    {
        var ring = mechanism.Ring;
        var common = basis
            .Append(f)
            .SelectMany(one => one.DenominatorFactors)
            .Where(factor => factor.Base.Variables.Any(mechanism.IsUnknown))
            .GroupBy(factor => factor.Base, factor => factor.Exponent)
            .Aggregate(ring.One, (product, powers) => product * ((RationalFunction)powers.Key).Pow(powers.Max()));
        Dictionary<Polynomial, RationalFunction> Entries(RationalFunction g) =>
            g.Numerator.Collect(mechanism.IsUnknown).ToDictionary(one => one.Key, one => g / g.Numerator * one.Value);
        var columns = basis.Append(f).Select(one => Entries(one * common)).ToList();
        var monomials = columns.SkipLast(1).SelectMany(column => column.Keys).Distinct().ToList();
        if (columns[^1].Keys.Except(monomials).Any())
        {
            return null;
        }

        var equations = monomials.ConvertAll(monomial =>
            columns.Select(column => column.GetValueOrDefault(monomial) ?? ring.Zero).ToImmutableArray()
        );
        var matrix = Matrix.FromColumns(ring, columns.Count, equations).Transpose();
        if (matrix.IndependentColumns().Contains(basis.Count))
        {
            return null;
        }

        var left = matrix.Select([.. Enumerable.Range(0, monomials.Count)], [.. Enumerable.Range(0, basis.Count)]);
        var chosen = left.Transpose().IndependentColumns();
        return [.. left.Rows(chosen).Inverse()!.Apply([.. chosen.Select(i => matrix[i, basis.Count])])];
    }

    private sealed record Row(RationalFunction Value, Dictionary<int, RationalFunction> Weights)
    {
        public Row Less(RationalFunction multiple, Row other) =>
            new(
                Value - (multiple * other.Value),
                Weights
                    .Concat(other.Weights.Select(one => KeyValuePair.Create(one.Key, -multiple * one.Value)))
                    .AggregateBy(one => one.Key, Value.Ring.Zero, (sum, one) => sum + one.Value)
                    .Where(one => !one.Value.IsZero)
                    .ToDictionary()
            );
    }
}
