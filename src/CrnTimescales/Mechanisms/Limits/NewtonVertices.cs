using CrnTimescales.Algebra;
using CrnTimescales.Foundation;
using CrnTimescales.Reduction.Symbols;
using Vector = System.Collections.Generic.IReadOnlyDictionary<int, CrnTimescales.Foundation.Rational>;

namespace CrnTimescales.Mechanisms.Limits;

/// <summary>
/// The vertices of the Newton polytope of some functions, as scalings within given directions see it. At a vertex, each
/// sum in the functions has a largest part that no such scaling splits further.
/// </summary>
internal sealed class NewtonVertices
{
    private readonly VariableTable variables;
    private readonly IReadOnlyList<Vector> directions;
    private readonly Dictionary<Polynomial, Rational[]> chosen = [];

    private NewtonVertices(VariableTable variables, IEnumerable<Vector> directions) =>
        (this.variables, this.directions) = (variables, [.. directions]);

    /// <summary>One scaling of these symbols for each vertex.</summary>
    public static IEnumerable<SymbolScaling> Of(
        VariableTable variables,
        IReadOnlyList<RationalFunction> functions,
        IEnumerable<int> symbols
    )
    {
        var search = new NewtonVertices(variables, Free(variables, functions).Intersect(symbols).Select(Unit));
        return search.Choose(search.Sums(functions), [], () => true);
    }

    /// <summary>
    /// Scalings among which is one that takes the first function to this form, if any does. Such a scaling only
    /// multiplies the form, and any other of that kind may be added to it, so only their vertices need be tried.
    /// </summary>
    public static IEnumerable<SymbolScaling> Towards(
        VariableTable variables,
        IReadOnlyList<RationalFunction> functions,
        RationalFunction form
    )
    {
        var symbols = Free(variables, [.. functions, form]).ToList();
        var plain = new NewtonVertices(variables, symbols.Select(Unit));
        var ties =
            from sum in plain.Sums([form], withNorms: false)
            let first = plain.PointOf(sum)
            from term in sum.Terms.Skip(1)
            select (Vector)
                Less(plain.PointOf(term), first)
                    .Index()
                    .Where(one => !one.Item.IsZero)
                    .ToDictionary(one => one.Index, one => one.Item);
        var search = new NewtonVertices(
            variables,
            RationalMatrix
                .Kernel(ties, symbols.Count, variables.Budget)
                .Select(Vector (direction) => direction.ToDictionary(one => symbols[one.Key], one => one.Value))
        );

        // Without roots of sums nothing cancels, so the degrees must add up.
        var (f, wanted) = (functions[0], search.PointOf(form));
        var mayCancel = f.Variables.Any(v => SymbolScaling.IsRootOfSum(variables, v));
        return search.Choose(search.Sums(functions), [], () => mayCancel || search.PointOf(f).SequenceEqual(wanted));
    }

    private static Vector Unit(int symbol) => new Dictionary<int, Rational> { [symbol] = Rational.One };

    private static Rational[] Less(Rational[] a, Rational[] b) => [.. a.Zip(b, (x, y) => y.IsZero ? x : x - y)];

    /// <summary>The symbols that stand in no function but roots.</summary>
    private static IEnumerable<int> Free(VariableTable variables, IReadOnlyList<RationalFunction> functions)
    {
        var all = functions.SelectMany(f => f.Variables).Distinct().ToList();
        var others = variables.AtomsIn(all).Where(v => variables[v].Atom!.Kind != AtomKind.Root);
        return variables.Plain(all).Except(variables.Plain(others));
    }

    /// <summary>Each radicand comes before the sums that hold its root.</summary>
    private List<Polynomial> Sums(IEnumerable<RationalFunction> functions, bool withNorms = true)
    {
        var found = new HashSet<Polynomial>();
        void Add(RationalFunction f)
        {
            foreach (var (factor, _) in f.Factors().Where(one => found.Add(one.Base)))
            {
                foreach (var root in factor.Variables.Where(v => SymbolScaling.IsRootOfSum(variables, v)))
                {
                    Add(variables[root].Atom!.Argument);
                }

                var mayCancel = withNorms && variables.ManifestSign(factor) == 0;
                if (mayCancel && SymbolScaling.Conjugate(variables, factor) is { } conjugate)
                {
                    Add(variables.ReduceRoots(factor * conjugate));
                }
            }
        }

        functions.ToList().ForEach(Add);
        return
        [
            .. found
                .Where(sum => sum.TermCount > 1)
                .OrderBy(sum => sum.Variables.LastOrDefault(v => SymbolScaling.IsRootOfSum(variables, v), -1))
                .ThenBy(sum => sum.TermCount),
        ];
    }

    private IEnumerable<SymbolScaling> Choose(List<Polynomial> sums, List<Rational[]> rows, Func<bool> isWanted)
    {
        if (sums is not [var sum, .. var rest])
        {
            yield break;
        }

        variables.Budget.Spend(200L * sum.TermCount * directions.Count);
        var points = sum.Terms.Select(PointOf).DistinctBy(point => string.Join(' ', point)).ToList();
        foreach (var point in points)
        {
            chosen[sum] = point;
            variables.Budget.Spend(100L * directions.Count);
            if (rest.Count == 0 && !isWanted())
            {
                continue;
            }

            List<Rational[]> all = [.. rows, .. points.Where(one => one != point).Select(one => Less(point, one))];
            if (StrictInequalities.Solve(all, directions.Count, variables.Budget) is not { } amounts)
            {
                continue;
            }

            var weights = directions
                .Zip(amounts)
                .SelectMany(pair => pair.First.Select(one => (one.Key, Weight: one.Value * pair.Second)))
                .AggregateBy(one => one.Key, Rational.Zero, (total, one) => total + one.Weight)
                .Where(one => !one.Value.IsZero);
            foreach (
                var scaling in rest.Count > 0 ? Choose(rest, all, isWanted) : [new(variables, weights.ToDictionary())]
            )
            {
                yield return scaling;
            }
        }
    }

    private Rational[] PointOf(RationalFunction f) =>
        Total(f.Factors().Select(factor => (PointOf(factor.Base), (Rational)factor.Exponent)));

    private Rational[] PointOf(Polynomial sum) => chosen.GetValueOrDefault(sum) ?? PointOf(sum.TermAt(0));

    private Rational[] PointOf(Term term) =>
        Total(
            term.Powers.Select(power =>
                variables[power.Variable].Atom is { Kind: AtomKind.Root } root
                    ? (PointOf(root.Argument), new Rational(power.Exponent, root.RootDegree))
                    : ([.. directions.Select(one => one.GetValueOrDefault(power.Variable))], power.Exponent)
            )
        );

    private Rational[] Total(IEnumerable<(Rational[] Point, Rational Times)> parts)
    {
        var total = new Rational[directions.Count];
        foreach (var (point, times) in parts)
        {
            for (var i = 0; i < total.Length; i++)
            {
                total[i] = point[i].IsZero ? total[i] : total[i] + (times * point[i]);
            }
        }

        return total;
    }
}
