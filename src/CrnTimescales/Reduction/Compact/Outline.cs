using CrnTimescales.Algebra;
using CrnTimescales.Expressions;
using CrnTimescales.Networks;
using CrnTimescales.Reduction.Chains;
using CrnTimescales.Reduction.Diagnostics;
using CrnTimescales.Reduction.Fields;
using CrnTimescales.Reduction.Printing;
using CrnTimescales.Reduction.Symbols;

namespace CrnTimescales.Reduction.Compact;

/// <summary>
/// The first level to leading order, with nothing put into anything else: each fast species in the free ones, and each
/// pool's rate in the species. It grows only as the network does. All is in actual concentrations.
/// </summary>
internal sealed class Outline
{
    /// <summary>With fewer complexes than this, the usual formulas are short.</summary>
    public const int FewestProducts = 4;

    private readonly GradedField graded;
    private readonly VariableTable variables;
    private readonly Printer printer;
    private readonly BindingConstants constants;
    private readonly OrderedDictionary<int, Expr> values = [];

    private Outline(CompactLevel level, Lumps lumps, Printer printer)
    {
        (graded, variables, this.printer) = (level.Graded, level.Graded.Variables, printer);
        var (fresh, branch, sums) = (
            graded.Network.FreshNames(),
            level.Choice.Branch,
            new SpeciesSums(graded, printer)
        );
        constants = new(graded, printer, fresh);
        foreach (var (species, value) in branch.Solved)
        {
            values[species] = constants.Write(species, sums.Actual(value, variables[species].Scale));
        }

        var carriers = Carriers(branch.Solved.ToDictionary(), [.. branch.Eliminated]);
        Constraints = [.. branch.Piece.Space.Constraints.Select(c => sums.Actual(c.Equation, 0).Numerator)];
        Blocks =
        [
            .. carriers
                .Concat(values)
                .OrderBy(pair => values.ContainsKey(pair.Key))
                .GroupBy(pair => BlockOf(pair.Key), pair => new Definition(variables.Name(pair.Key), pair.Value))
                .Select(block => block.ToImmutableArray()),
        ];
        Pools =
        [
            .. from lump in lumps.Members.Zip(lumps.Weights)
            where !carriers.ContainsKey(graded.Species[lump.First])
            select sums.Pool(lump.First, lump.Second, fresh),
        ];
        SmallShares =
        [
            .. from total in graded.Totals
            let small = total.Weights.Minus(total.At(0))
            where variables[total.Variable].IsPositive && small.Any(weight => !weight.IsZero)
            select sums.Sum(small) / sums.Sum(total.At(0)),
        ];
    }

    /// <summary>The species that the fast steps fix, in groups between which no fast step acts.</summary>
    public ImmutableArray<ImmutableArray<Definition>> Blocks { get; }

    /// <summary>The equations of the manifold that are solved for no species.</summary>
    public ImmutableArray<Polynomial> Constraints { get; }

    public IReadOnlyList<Definition> Constants => constants.Definitions;

    /// <summary>How many species are a constant times a product of others.</summary>
    public int Products => constants.Products;

    public ImmutableArray<PoolLaw> Pools { get; }

    /// <summary>For each total with small members, what they hold of it over what the others hold.</summary>
    public ImmutableArray<Expr> SmallShares { get; }

    /// <summary>A flow in one direction is a single rate law, which a reader wants whole.</summary>
    public static bool MaySuit(Level level) =>
        level.Space.Dimension > level.Graded.Totals.Length + 1
        && level.Manifold.Projections.FastPart.Rates.RowCount >= FewestProducts;

    /// <summary>Null unless the fibres are constant, and some pool moves at the first order.</summary>
    public static Outline? Of(CompactLevel level, Printer printer)
    {
        var graded = level.Graded;
        bool Moves(ImmutableArray<RationalFunction> pool) =>
            !level.Space.IsZero(level.Chart.Restrict(graded.Ring.Dot(pool, graded.Field[1])));
        return
            level.Fast.Basis.Entries.All(entry =>
                graded.Variables.IsConstant(entry) && graded.Forcing?.Moves(entry) != true
            )
            && !level.Chart.IsUsers
            && BalancingLump.Of(graded).IsEmpty
            && level.Pools() is var lumps
            && lumps.Weights.Any(Moves)
            ? new(level, lumps, printer)
            : null;
    }

    /// <summary>
    /// A total gives its only free member, such as an enzyme, if its other members are multiples of that.
    /// </summary>
    private OrderedDictionary<int, Expr> Carriers(Dictionary<int, RationalFunction> solved, HashSet<int> eliminated)
    {
        var carriers = new OrderedDictionary<int, Expr>();
        foreach (var total in graded.Totals.Where(total => variables[total.Variable].IsPositive))
        {
            var members = graded.Species.Zip(total.At(0)).Where(one => !one.Second.IsZero).ToDictionary();
            if (members.Keys.Except(eliminated).ToList() is not [var free] || carriers.ContainsKey(free))
            {
                continue;
            }

            bool IsMultiple(int species) =>
                solved.TryGetValue(species, out var value)
                && value / graded.Ring.Variable(free) is var share
                && !carriers.Keys.Append(free).Any(v => variables.DependsOn(share, v));
            Expr Share(int species) =>
                species == free
                    ? 1
                    : values[species].Replace(leaf => leaf.Equals(printer.Symbol(free)) ? Expr.One : null);
            if (members.Keys.All(species => species == free || IsMultiple(species)))
            {
                var shares = members
                    .OrderBy(one => one.Key != free)
                    .Select(m => printer.Factored(m.Value) * Share(m.Key));
                carriers[free] = printer.Symbol(total.Variable) / Expr.Sum(shares);
            }
        }

        return carriers;
    }

    /// <summary>
    /// The first of the species that the fast terms join to this one. One that they do not move joins none.
    /// </summary>
    private int BlockOf(int species)
    {
        var (field, block) = (graded.Field, new List<int> { graded.Species.IndexOf(species) });
        for (var next = 0; next < block.Count; next++)
        {
            var i = block[next];
            bool IsJoined(int j) =>
                !field[0][j].IsZero && !(field.Jacobian[i, j].IsZero && field.Jacobian[j, i].IsZero);
            block.AddRange([.. Enumerable.Range(0, graded.Species.Length).Where(IsJoined).Except(block)]);
        }

        return block.Min();
    }
}
