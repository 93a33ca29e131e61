using System.Numerics;
using CrnTimescales.Expressions;
using CrnTimescales.Foundation;
using CrnTimescales.Mechanisms.Printing;
using CrnTimescales.Mechanisms.Steady;

namespace CrnTimescales.Mechanisms.Derivations;

/// <summary>
/// Checks each printed line against the network's own equations or the printed lines that it cites. A reason stands
/// for formulas that must vanish identically, and those are evaluated at seeded points.
/// </summary>
internal sealed class LineCheck(RateLaw law, LawPrinter printer)
{
    private const int PointsWanted = 2;
    private const int PointsTried = 60;

    private static readonly Expr TinyEps = new Rational(1, BigInteger.One << 200);

    private readonly Mechanism mechanism = law.Mechanism;
    private readonly Dictionary<int, DerivedLine> earlier = [];
    private readonly Dictionary<string, Expr?> meanings = [];
    private readonly List<ExactPoint> points =
    [
        .. Enumerable.Range(1, PointsTried).Select(seed => new ExactPoint(seed, law.Mechanism.Budget)),
    ];

    /// <exception cref="InvalidOperationException">A line does not follow.</exception>
    public CheckPrecision Verify(ImmutableArray<DerivedLine> lines)
    {
        var worst = CheckPrecision.Exact;
        foreach (var (place, printed) in lines.Index())
        {
            var line = printed with { Left = Spelt(printed.Left), Right = Spelt(printed.Right) };
            InvalidOperationException Fault() =>
                new(
                    $"Line ({place + 1}) of the derivation failed its check: {printed.RateOf ?? $"{printed.Left}"}, {printed.Right}."
                );
            if (!line.Reason.Cited.All(earlier.ContainsKey))
            {
                throw Fault();
            }

            earlier[line.Id] = line;
            foreach (var (formula, isLimit) in Claims(line, lines))
            {
                var values = points
                    .Select(point => point.Of(formula))
                    .OfType<PointValue>()
                    .Select(one =>
                        isLimit && one.Precision == CheckPrecision.Exact
                            ? one with
                            {
                                Precision = CheckPrecision.FortyDigits,
                            }
                            : one
                    )
                    .Take(PointsWanted)
                    .ToList();
                worst =
                    values.Count > 0 && values.TrueForAll(one => one.Vanishes)
                        ? values.Select(one => one.Precision).Append(worst).Max()
                        : throw Fault();
            }
        }

        return worst;
    }

    private static Expr Value(DerivedLine line) => line.RateOf is null ? line.Left - line.Right : line.Right;

    private static Expr Put(Expr formula, string name, Expr value) =>
        formula.Substitute(new Dictionary<string, Expr> { [name] = value });

    private Expr Value(int id) => Value(earlier[id]);

    private IEnumerable<(Expr Formula, bool IsLimit)> Claims(DerivedLine line, ImmutableArray<DerivedLine> lines) =>
        line.Reason is SmallTermsDropped small
            ?
            [
                (Spelt(small.Graded) - Value(small.Source), false),
                (
                    Value(line)
                        - (
                            small.Factor
                            * Spelt(small.Graded.Replace(leaf => leaf.Kind == ExprKind.Eps ? TinyEps : null))
                        ),
                    true
                ),
            ]
            : Identities(line, lines).Select(formula => (formula, false));

    private IEnumerable<Expr> Identities(DerivedLine line, ImmutableArray<DerivedLine> lines) =>
        line.Reason switch
        {
            WantedRate or ZeroBalance => [line.Right - RightHandSide(line.RateOf!)],
            AtEquilibrium one =>
            [
                line.Left - Spelt(one.Forward.Rate),
                line.Right - Spelt(one.Backward.Rate),
                Value(line)
                    .Substitute(
                        law.State.Solution.Values.ToDictionary(
                            value => mechanism.Variables.Name(value.Key),
                            value => Spelt(printer.InConstants(value.Value))
                        )
                    ),
            ],
            PoolTotal pool => [line.Left - Expr.Symbol(pool.Law.Name), line.Right - Spelt(pool.Law.Expression)],
            SumOfLines sum =>
            [
                Value(line)
                    - (sum.Factor * Expr.Sum(sum.Parts.Select(part => Spelt(part.Multiple) * Value(part.Line)))),
            ],
            ValuesPutIn put =>
            [
                Value(line)
                    - put.Values.Select(id => earlier[id])
                        .Aggregate(Value(put.Source), (f, one) => Put(f, one.Left.Name, one.Right)),
            ],
            SolvedFrom solved => [Put(Value(solved.Source), line.Left.Name, line.Right)],

            // The weights solve the balances together, so they are checked at the last of them.
            WeightOfForm when line.Id != lines.Last(one => one.Reason is WeightOfForm).Id => [],
            WeightOfForm weight => weight.Balances.Select(id =>
                Value(id).Substitute(ByForm(earlier.Keys, one => one.Right))
            ),
            ShareOfPool share => [Share(line, earlier[share.Pool], ByForm(share.Weights, one => one.Left))],
            _ => throw new ArgumentOutOfRangeException(nameof(line)),
        };

    private static Expr Share(DerivedLine line, DerivedLine pool, Dictionary<string, Expr> weights) =>
        line.Right - (pool.Left * (line.Left / pool.Right).Substitute(weights));

    private Dictionary<string, Expr> ByForm(IEnumerable<int> ids, Func<DerivedLine, Expr> side) =>
        ids.Select(id => earlier[id])
            .Where(one => one.Reason is WeightOfForm)
            .ToDictionary(one => ((WeightOfForm)one.Reason).Form, side);

    private Expr RightHandSide(string species) =>
        Spelt(
            mechanism.Network.Graded.RightHandSides()[
                mechanism.Network.Species.TakeWhile(one => one.Name != species).Count()
            ]
        );

    /// <summary>With each name that has a definition written out.</summary>
    private Expr Spelt(Expr formula) =>
        formula.Replace(leaf => leaf.Kind == ExprKind.Symbol ? Meaning(leaf.Name) : null);

    private Expr? Meaning(string name)
    {
        if (!meanings.TryGetValue(name, out var meaning))
        {
            var defined = mechanism
                .Network.Graded.Definitions.Concat(printer.Names)
                .FirstOrDefault(one => one.Name == name)
                ?.Value;
            if (
                defined is null
                && mechanism.Variables.Find(name) is { } variable
                && mechanism.Variables[variable].RootOf is var (radicand, degree)
            )
            {
                defined = Expr.Power(
                    new Reduction.Printing.Printer(mechanism.Field).Plain(radicand),
                    new Rational(1, degree)
                );
            }

            meanings[name] = meaning = defined is null ? null : Spelt(defined);
        }

        return meaning;
    }
}
