using CrnTimescales.Expressions;
using CrnTimescales.Expressions.Tapes;
using CrnTimescales.Foundation;
using CrnTimescales.Networks;
using CrnTimescales.Reduction.Symbols;

namespace CrnTimescales.Reduction.Fields;

/// <summary>
/// Rewrites laws so that the algebra can hold them. A function of time becomes a name. A law in pieces becomes the sum
/// of its pieces, each times a name that is 1 where it applies and 0 elsewhere.
/// </summary>
internal sealed class OpaqueSymbols
{
    private const int SignSamples = 120;

    private readonly GradedField graded;
    private readonly VariableTable variables;
    private readonly FreshNames fresh;
    private readonly Dictionary<string, Expr> definitions;
    private readonly Dictionary<Expr, Expr> rewritten = [];
    private readonly OrderedDictionary<Expr, OpaqueSymbol> symbols = [];

    public OpaqueSymbols(GradedField graded)
    {
        (this.graded, variables, fresh) = (graded, graded.Variables, graded.Network.FreshNames());
        definitions = graded.System.Definitions.ToDictionary(one => one.Name, one => one.Value);
        WrittenOrder = OrderOfTime(graded.Network, WithOrders);
    }

    public IReadOnlyList<OpaqueSymbol> All => symbols.Values;

    /// <summary>The j of the fastest eps^j·time in the laws.</summary>
    public int WrittenOrder { get; }

    public static bool AreNeeded(Network network) =>
        network
            .AllExpressions()
            .Nodes()
            .Any(node =>
                node.Kind == ExprKind.Time
                || node.IsNonSmooth()
                || node is { Kind: ExprKind.Call, Function: >= Function.Arcsin and <= Function.Arctanh }
            );

    /// <summary>The <see cref="WrittenOrder"/> of a network, without its algebra.</summary>
    public static int OrderOfTime(Network network)
    {
        if (network.Split.SetsSpeeds || !network.AllExpressions().Nodes().Contains(Expr.Time))
        {
            return 0;
        }

        var meanings = network.ExpandedDefinitions();
        return OrderOfTime(network, law => network.Graded.Sizes.Spelt(law.Substitute(meanings)));
    }

    /// <summary>The formula in species, constants and these symbols.</summary>
    public Expr In(Expr formula) =>
        rewritten.GetValueOrDefault(formula)
        ?? (
            rewritten[formula] = formula.Kind switch
            {
                ExprKind.Symbol when definitions.TryGetValue(formula.Name, out var meaning) => IsInput(formula)
                    ? Named(formula, "u")
                    : In(meaning),
                ExprKind.Time => WrittenOrder > 0
                    ? Named(Expr.Power(Expr.Eps, WrittenOrder) * formula, "tau") * Expr.Power(Expr.Eps, -WrittenOrder)
                    : Named(formula, "t"),
                ExprKind.Call => Call(formula),
                _ => formula.With([.. formula.Arguments.Select(In)]),
            }
        );

    public string NewName(string wanted) => fresh.Take(wanted);

    /// <summary>The species that a formula reads.</summary>
    public IEnumerable<int> SpeciesIn(Expr formula) =>
        graded.Written(formula).Symbols().Select(name => variables.Find(name)!.Value).Where(graded.Species.Contains);

    private static int OrderOfTime(Network network, Func<Expr, Expr> withOrders)
    {
        // Where a split sets the speeds, the eps beside a time may be its own.
        var laws = network
            .Graded.Steps.Select(step => step.Kinetics.Expression)
            .Concat(network.Species.Select(network.Graded.EquationOf).OfType<Expr>());
        return network.Split.SetsSpeeds ? 0 : LawForms.OrderOfTime([.. laws.Select(withOrders)]) ?? 0;
    }

    private Expr WithOrders(Expr formula) => graded.System.Sizes.Spelt(graded.Written(formula));

    private bool HasTime(Expr formula) => graded.Written(formula).Nodes().Contains(Expr.Time);

    /// <summary>Whether one name for it would hide no species and no order.</summary>
    private bool IsGiven(Expr formula) => !SpeciesIn(formula).Any() && !WithOrders(formula).HasOrder();

    private bool IsInput(Expr formula) => HasTime(formula) && IsGiven(formula);

    private Expr Call(Expr call)
    {
        var x = call.Arguments;
        if (call.Function == Function.Abs && !HasTime(call) && HasSign(x[0]))
        {
            return call.With([In(x[0])]);
        }

        if (IsGiven(call) && (HasTime(call) || call.IsNonSmooth()))
        {
            return Named(call, HasTime(call) ? "u" : "c");
        }

        if (call.IsStep())
        {
            return call.IsTruth() || (!WithOrders(call).HasOrder() && SpeciesIn(call).All(v => variables[v].Scale == 0))
                ? Named(call, "h")
                : throw new UndecidedException(
                    $"a law takes the {call.Function.ToString().ToLowerInvariant()} of something that holds eps or a "
                        + "small species, so its order is unknown",
                    "write the law for the regime of interest, or use `crn simulate --reduced`, which needs no formulas"
                );
        }

        return call.Function switch
        {
            Function.Piecewise when call.Values(x).All(value => IsGiven(value) && !HasTime(value)) => Named(call, "h"),
            Function.Piecewise => Pieces([.. call.Values(x)], i => Applies(x, i)),
            Function.Min => Pieces(x, i => IsFirstExtreme(x, i, Function.Lt, Function.Leq)),
            Function.Max => Pieces(x, i => IsFirstExtreme(x, i, Function.Gt, Function.Geq)),
            Function.Abs => Named(Derivatives.Slope(Function.Abs, x[0]), "h", picksAPiece: true) * In(x[0]),
            Function.Rem => In(x[0] - (x[1] * Expr.Call(Function.Quotient, x))),
            _ => x is [var only] && LawForms.ThroughAtoms(call.Function, only) is { } other
                ? In(other)
                : call.With([.. x.Select(In)]),
        };
    }

    private bool HasSign(Expr formula) =>
        !graded.Written(formula).Nodes().Any(LawForms.IsNonSmooth)
        && graded.Scaled(formula) is var value
        && (value.IsZero || variables.ManifestSign(value) != 0);

    private Expr Pieces(ImmutableArray<Expr> values, Func<int, IEnumerable<Expr>> conditions) =>
        Expr.Sum(
            from one in values.Index()
            where !graded.Written(one.Item).IsZero
            let all = conditions(one.Index).ToList()
            let applies = all switch
            {
                [] => Expr.One,
                [var only] when graded.Written(only).IsTruth() => Named(only, "h", picksAPiece: true),
                [var only] => Named(Expr.Call(Function.Neq, only, 0), "h", picksAPiece: true),
                _ => Named(Expr.Call(Function.And, all), "h", picksAPiece: true),
            }
            where !applies.IsZero
            select applies * In(one.Item)
        );

    private static IEnumerable<Expr> Applies(ImmutableArray<Expr> x, int piece) =>
        Enumerable
            .Range(0, piece)
            .Select(earlier => Negated(x[(2 * earlier) + 1]))
            .Concat(x.Skip((2 * piece) + 1).Take(1));

    private static Expr Negated(Expr condition) =>
        (condition.Kind == ExprKind.Call && condition.Arguments.Length == 2 ? condition.Function : Function.Not) switch
        {
            Function.Lt => Expr.Call(Function.Geq, condition.Arguments),
            Function.Leq => Expr.Call(Function.Gt, condition.Arguments),
            Function.Gt => Expr.Call(Function.Leq, condition.Arguments),
            Function.Geq => Expr.Call(Function.Lt, condition.Arguments),
            _ => Expr.Call(Function.Not, condition),
        };

    private static IEnumerable<Expr> IsFirstExtreme(ImmutableArray<Expr> x, int i, Function strict, Function weak) =>
        x.Index()
            .Where(other => other.Index != i)
            .Select(other => Expr.Call(other.Index < i ? strict : weak, x[i], other.Item));

    private Expr Named(Expr formula, string stem, bool picksAPiece = false)
    {
        var value = graded.Written(formula);
        if (!symbols.TryGetValue(value, out var symbol))
        {
            var isNumber = value
                .Nodes()
                .All(node => node.Kind is not (ExprKind.Symbol or ExprKind.Eps or ExprKind.Time));
            if (isNumber && ExprCompiler.Evaluate(value, _ => double.NaN) is var number && double.IsFinite(number))
            {
                return Rational.FromDouble(number);
            }

            var kind =
                SpeciesIn(value).Any() ? OpaqueKind.Switch
                : HasTime(value) ? OpaqueKind.Input
                : OpaqueKind.Constant;
            var name =
                formula.Kind == ExprKind.Symbol
                    ? formula.Name
                    : definitions.FirstOrDefault(one => one.Value.Equals(formula)).Key ?? Numbered(stem);
            var variable = variables.Declare(name, new(Role.Parameter, SeemsPositive(value)));
            symbols[value] = symbol = new(variable, name, value, kind);
        }

        symbols[value] = symbol with
        {
            PicksAPiece = symbol.PicksAPiece || picksAPiece || symbol.Kind == OpaqueKind.Switch,
        };
        return Expr.Symbol(symbol.Name);
    }

    private string Numbered(string stem) =>
        stem is "t" or "tau"
            ? fresh.Take(stem)
            : Enumerable
                .Range(1, int.MaxValue)
                .Select(i => stem + Figures.Write(i, 9))
                .First(name => fresh.Take(name) == name);

    /// <summary>Whether no sample is negative. That proves nothing, so the report states it as an assumption.</summary>
    private bool SeemsPositive(Expr value)
    {
        var random = new Random(1);
        var constants = value
            .Symbols()
            .Select(name => variables.Find(name)!.Value)
            .Except(graded.Species)
            .ToDictionary(v => v, graded.ActualValueOf);
        double Size() => Math.Pow(10, (9 * random.NextDouble()) - 3);
        double Draw(Expr leaf) =>
            leaf.Kind == ExprKind.Eps ? graded.Network.Eps.ToDouble()
            : leaf.Kind == ExprKind.Time ? Size()
            : variables.Find(leaf.Name)!.Value is var v && constants.TryGetValue(v, out var given)
                ? given ?? Math.Pow(10, (2 * random.NextDouble()) - 1)
            : Size() * (variables[v].IsPositive ? 1 : (2 * random.Next(2)) - 1);
        double Sample()
        {
            variables.Budget.Spend(value.Size);
            var point = new Dictionary<Expr, double>();
            return ExprCompiler.Evaluate(
                value,
                leaf => point.TryGetValue(leaf, out var x) ? x : point[leaf] = Draw(leaf)
            );
        }

        return value.IsTruth() || !Enumerable.Range(0, SignSamples).Any(_ => Sample() < 0);
    }
}
