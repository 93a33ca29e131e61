using CrnTimescales.Algebra;
using CrnTimescales.Expressions;
using CrnTimescales.Foundation;
using CrnTimescales.Reduction.Fields;
using CrnTimescales.Reduction.Symbols;

namespace CrnTimescales.Reduction.Identifiability;

/// <summary>Chooses simple generators among the laws' coefficients and what they determine.</summary>
/// <param name="graded">
/// The model. Its <c>const</c> species and inputs count as concentrations, and eps as known.
/// </param>
/// <param name="laws">Rates, in independent concentrations but for the constraints.</param>
/// <param name="constraints">Those of an implicit law.</param>
internal sealed class CombinationFinder(
    GradedField graded,
    IReadOnlyList<RationalFunction> laws,
    IReadOnlyList<RationalFunction> constraints
)
{
    private const int LargestTakenApart = 60;
    private const double Independent = 1e-6;

    private readonly VariableTable variables = graded.Variables;

    /// <summary>Null if the laws are too large.</summary>
    /// <param name="named">The report's own constants, which are taken first, with what stands for each.</param>
    /// <param name="write">Writes any other.</param>
    public Combinations? Find(
        IEnumerable<(RationalFunction Value, Expr Symbol)> named,
        Func<RationalFunction, Expr> write
    )
    {
        var symbols = named.DistinctBy(one => one.Value).ToList();
        var found = variables.Budget.Try(Allowance.Combinations, () => Choose(symbols.ConvertAll(one => one.Value)));
        Expr Written(RationalFunction f) =>
            f.Variables is [var v] && IsUnknown(v) && f.Equals(graded.Ring.Variable(v))
                ? Expr.Symbol(variables.Name(v))
                : symbols.Find(one => one.Value.Equals(f)).Symbol ?? write(f);
        return found.IsFinished
            ? found.Value.Facts with
            {
                Generators = [.. found.Value.Generators.Select(Written)],
            }
            : null;
    }

    /// <summary>A measure of length, by which a product is simpler than a quotient.</summary>
    private static int Length(RationalFunction f)
    {
        static int Of(Polynomial p) =>
            p.TermCount > LargestTakenApart
                ? 8 * p.TermCount
                : p.Terms.Sum(term => 2 + term.Powers.Sum(power => 3 + power.Exponent));
        return Of(f.Numerator)
            + f.DenominatorFactors.Sum(one => Of(one.Base) + one.Exponent - (one.Base.TermCount == 1 ? 2 : 1));
    }

    private static RationalFunction Bare(RationalFunction f) => f * (Rational.One / f.Coefficient);

    private bool IsUnknown(int v) =>
        variables[v] is { Role: Role.Total } or { Role: Role.Parameter, IsHeldFixed: false, RootOf: null }
        && (variables[v].Role == Role.Total || graded.Network.Parameters.Any(p => p.Name == variables.Name(v)));

    private IEnumerable<int> Within(IEnumerable<RationalFunction> functions) =>
        variables
            .Plain(functions.SelectMany(f => f.Variables).Distinct())
            .SelectMany(v =>
                variables[v] is { Role: Role.Parameter, RootOf: var (radicand, _) } ? Within([radicand]) : [v]
            )
            .Distinct()
            .Order();

    private bool Varies(int v) =>
        v != variables.Eps
        && !IsUnknown(v)
        && (variables[v] is not { Role: Role.Parameter, RootOf: var (radicand, _) } || Within([radicand]).Any(Varies));

    private GradientSpan SpanOf(List<int> constants, IEnumerable<RationalFunction> functions)
    {
        var span = new GradientSpan(variables, constants);
        foreach (var f in functions.TakeWhile(_ => span.Rank < constants.Count))
        {
            span.Add(f);
        }

        return span;
    }

    private (List<RationalFunction> Generators, Combinations Facts) Choose(List<RationalFunction> named)
    {
        var held = Within([.. laws, .. constraints]).ToList();
        var constants = held.FindAll(IsUnknown);
        var totals = constants.FindAll(v => variables[v].Role == Role.Total);

        // A name for a root of a constant and a concentration would hide the constant.
        var spelt = Spelt(laws);
        List<RationalFunction> Coefficients(Func<int, bool> varies) =>
            [
                .. new FlowCoefficients(variables, varies, spelt, Spelt(constraints))
                    .All.Where(f => !f.IsConstant)
                    .Select(Bare)
                    .Distinct(),
            ];
        var coefficients = Coefficients(Varies);
        var span = SpanOf(constants, coefficients);
        List<int> Alone(GradientSpan within) => constants.FindAll(v => within.Holds(graded.Ring.Variable(v)));
        var alone = Alone(span);

        var chosen = new GradientSpan(variables, constants);
        List<RationalFunction> Take(IEnumerable<RationalFunction> candidates) =>
            [
                .. candidates
                    .TakeWhile(_ => chosen.Rank < span.Rank)
                    .Where(f => !f.IsZero && !Within([f]).Any(v => v != variables.Eps && !constants.Contains(v)))
                    .Where(f => span.Holds(f) && chosen.Add(f)),
            ];
        var lets = graded.NamedConstants().ToList().Select(v => variables[v].RootOf!.Value.Radicand);
        var first = Take([.. alone.Select(graded.Ring.Variable), .. named, .. lets]);
        var others = Take(
            coefficients
                .Concat(coefficients.SelectMany(f => Parts(f, alone).Concat(Summands(f))))
                .Distinct()
                .OrderBy(Length)
        );
        var numbers = variables.AtomsIn(others.SelectMany(f => f.Variables)).Where(v => variables[v].Inside.IsEmpty);
        Shorten(others, [.. first, .. numbers.Append(variables.Eps).Select(graded.Ring.Variable)]);

        int Last(RationalFunction f) => Within([f]).Except(totals).LastOrDefault();
        others = [.. others.Select(WithoutRoot).OrderBy(f => (Length(f), Last(f)))];

        var isShortest = constraints.Count == 0 && IsRankSeen(spelt, held, constants, span.Rank);
        var given = totals.ConvertAll(graded.Ring.Variable);
        var known = totals.Count == 0 ? span : SpanOf(constants, [.. given, .. first, .. others]);
        var varied =
            totals.Count == 0 || variables.AtomsIn(spelt.SelectMany(f => f.Variables)).Any()
                ? known
                : SpanOf(constants, [.. given, .. Coefficients(v => Varies(v) || totals.Contains(v))]);
        ImmutableArray<string> Names(IEnumerable<int> some) => [.. some.Select(variables.Name)];
        return (
            [.. first, .. others],
            new([], isShortest)
            {
                Constants = Names(constants),
                Totals = Names(totals),
                Absent = Names(Within(graded.Exact).Where(IsUnknown).Except(constants)),
                Determined = isShortest ? Names(alone) : [],
                WithKnownTotals = isShortest ? Names(Alone(known).Except(alone).Except(totals)) : [],
                WithVariedTotals = isShortest ? Names(Alone(varied).Except(Alone(known))) : [],
                GainFromVariedTotals = isShortest ? varied.Rank - known.Rank : 0,
            }
        );
    }

    private List<RationalFunction> Spelt(IEnumerable<RationalFunction> functions)
    {
        RationalFunction Of(RationalFunction f) =>
            variables.Substitute(
                f,
                variables
                    .Plain(f.Variables)
                    .Where(v => variables[v] is { Role: Role.Parameter, RootOf: not null })
                    .ToDictionary(
                        v => v,
                        v =>
                            variables.Power(
                                Of(variables[v].RootOf!.Value.Radicand),
                                new Rational(1, variables[v].RootOf!.Value.Degree)
                            )
                    )
            );
        return [.. functions.Select(Of)];
    }

    /// <summary>
    /// Simpler functions that a coefficient may determine too: its factors, without what is known alone.
    /// </summary>
    private static IEnumerable<RationalFunction> Parts(RationalFunction f, List<int> alone) =>
        from factor in f.Size <= LargestTakenApart ? f.Factors() : []
        let known = factor.Base.Variables.Where(alone.Contains).ToArray()
        from part in known.Length == 0 ? [factor.Base] : factor.Base.Collect(known).Select(one => one.Coefficient)
        where part.TermCount > 1
        select Bare(part);

    private static IEnumerable<RationalFunction> Summands(RationalFunction f) =>
        f.Size <= LargestTakenApart && f.Numerator.TermCount > 1
            ? f.Numerator.Terms.Select(term =>
                Bare(
                    new RationalFunction(1, f.Ring.OnePolynomial, f.DenominatorFactors)
                        * (RationalFunction)Polynomial.FromTerms(f.Ring, [term])
                )
            )
            : [];

    /// <summary>A product of square roots says no more than its square.</summary>
    private RationalFunction WithoutRoot(RationalFunction f) =>
        f.Variables.All(v => variables[v].Atom is { Kind: AtomKind.Root, RootDegree: 2 })
        && f.Numerator.TermCount == 1
        && f.Denominator.TermCount == 1
            ? Bare(variables.ReduceRoots(f * f))
            : f;

    /// <summary>Combines each generator with the others for as long as that shortens it.</summary>
    private void Shorten(List<RationalFunction> generators, List<RationalFunction> kept)
    {
        for (var i = 0; i < generators.Count; i++)
        {
            var own = generators[i];
            var forms =
                from other in generators.Where((_, j) => j != i).Concat(kept)
                where own.Size <= LargestTakenApart && other.Size <= LargestTakenApart
                from form in new[] { own * other, own / other, other / own, own + other, own - other }
                where !form.IsZero
                select Bare(variables.ReduceRoots(form));
            if (forms.MinBy(Length) is { } best && Length(best) < Length(own))
            {
                (generators[i], i) = (best, -1);
            }
        }
    }

    /// <summary>
    /// With roots or other functions a law has several forms, so its coefficients may say more than it does. Then its own
    /// slopes by the constants, at seeded concentrations, must have the same rank.
    /// </summary>
    private bool IsRankSeen(List<RationalFunction> rates, List<int> held, List<int> constants, int rank)
    {
        if (!variables.AtomsIn(rates.SelectMany(f => f.Variables)).Any())
        {
            return true;
        }

        var slopes = rates.ConvertAll(f => constants.ConvertAll(v => variables.Partial(f, v)));
        var (random, basis) = (new SplitMix(1), new List<double[]>());
        static double Dot(double[] a, double[] b) => a.Zip(b, (x, y) => x * y).Sum();
        for (var sample = 0; sample < 20 + (4 * rank) && basis.Count < rank; sample++)
        {
            var point = new Point(
                variables,
                held.ToDictionary(v => v, v => Varies(v) ? Math.Exp((random.Next(10) / 170.0) - 3) : Sampler.Generic(v))
            );
            foreach (var gradient in slopes)
            {
                double[] row = [.. gradient.Select(point.Of)];
                var length = Math.Sqrt(Dot(row, row));

                // Twice, because once leaves the rounding of a row that is nearly dependent.
                foreach (var unit in basis.Concat(basis))
                {
                    var share = Dot(row, unit);
                    row = [.. row.Zip(unit, (x, u) => x - (share * u))];
                }

                var left = Math.Sqrt(Dot(row, row));
                basis.AddRange(
                    left > Independent * length
                        ?
                        [
                            [.. row.Select(x => x / left)],
                        ]
                        : []
                );
            }
        }

        return basis.Count >= rank;
    }
}
