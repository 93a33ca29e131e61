using System.Globalization;
using CrnTimescales.Expressions;
using CrnTimescales.Networks;

namespace CrnTimescales.Mechanisms.Printing;

/// <summary>
/// The names that formulas may use. A draft holds them as symbols; only <see cref="Publish"/> lists a name, so a draft
/// that is dropped leaves none behind.
/// </summary>
internal sealed class LawNames(Network network)
{
    private const int DeepestInline = 7;

    private readonly FreshNames fresh = network.FreshNames();
    private readonly OrderedDictionary<string, Entry> entries = [];
    private readonly Dictionary<Expr, Expr> parts = [];
    private readonly List<Definition> published = [];
    private int numbered;

    /// <summary>Each uses only earlier ones, and the network's.</summary>
    public IReadOnlyList<Definition> Published => published;

    /// <summary>The signs and functions of a formula as it is typed.</summary>
    public static int Operations(Expr formula) =>
        Infix
            .Write(
                formula,
                new InfixStyle(
                    _ => "x",
                    value => value.IsInteger || Fraction.IsDecimal(value) ? "1" : null,
                    (_, all) => $"^({string.Concat(all)})",
                    "^"
                )
            )
            .Count("+-*/^".Contains);

    /// <summary>A name of the theory, such as Km. Its formula is asked for when it is first needed.</summary>
    public Expr Reserve(string wanted, Func<Expr> value, bool isConstant = true)
    {
        var name = fresh.Take(wanted);
        entries[name] = new(new(value, LazyThreadSafetyMode.None), isConstant) { Name = name };
        return Expr.Symbol(name);
    }

    /// <summary>Stands for a part of a formula, which gets a name only if it repeats or lies deep.</summary>
    public Expr Part(Expr value)
    {
        if (!parts.TryGetValue(value, out var symbol))
        {
            parts[value] = symbol = Expr.Symbol(string.Create(CultureInfo.InvariantCulture, $"\n{parts.Count}"));
            entries[symbol.Name] = new(new(value), false);
        }

        return symbol;
    }

    /// <summary>The same formula with each inner sum as a <see cref="Part"/>.</summary>
    public Expr InParts(Expr formula) =>
        formula.Fold<Expr>(
            (node, arguments) =>
                node.Kind == ExprKind.Sum && node != formula && node.Size > 3
                    ? Part(node.With(arguments))
                    : node.With(arguments)
        );

    public bool IsConstant(string name) => entries.TryGetValue(name, out var entry) && entry.IsConstant;

    public int PlaceOf(string name) => entries.IndexOf(name);

    /// <summary>The operations of a draft, with each name and part counted once.</summary>
    public int Length(Expr draft) => Operations(draft) + Needed(draft).Sum(name => Operations(ValueOf(name)!));

    /// <summary>The formula of a draft. The names that it needs are listed from now on.</summary>
    public Expr Publish(Expr draft)
    {
        var needed = Needed(draft).FindAll(name => !entries[name].IsListed);
        var uses = needed
            .Select(name => ValueOf(name)!)
            .Append(draft)
            .SelectMany(Leaves)
            .CountBy(name => name)
            .ToDictionary();
        var written = new Dictionary<string, Expr>();
        Expr Written(Expr formula) =>
            formula.Fold<Expr>(
                (node, arguments) =>
                    node.Kind == ExprKind.Power ? Power(arguments[0], arguments[1])
                    : node.Kind != ExprKind.Symbol ? node.With(arguments)
                    : entries.GetValueOrDefault(node.Name)?.Name is { } name ? Expr.Symbol(name)
                    : written.GetValueOrDefault(node.Name, node)
            );
        foreach (var key in needed)
        {
            var (entry, value) = (entries[key], Written(ValueOf(key)!));
            var isShared = uses.GetValueOrDefault(key) > 1 && Operations(value) > 1;
            if (entry.Name is null && !isShared && value.Depth <= DeepestInline)
            {
                written[key] = value;
                continue;
            }

            entry.Name ??= fresh.Take(string.Create(CultureInfo.InvariantCulture, $"q{++numbered}"));
            entry.IsListed = true;
            published.Add(new(entry.Name, value));
        }

        return Written(draft);
    }

    private static IEnumerable<string> Leaves(Expr formula) =>
        formula.Kind == ExprKind.Symbol ? [formula.Name] : formula.Arguments.SelectMany(Leaves);

    /// <summary>A whole power goes into a product, so that no fraction stands below a line.</summary>
    private static Expr Power(Expr basis, Expr exponent) =>
        (basis, exponent) switch
        {
            ({ Kind: ExprKind.Product }, { IsNumber: true, Value.IsInteger: true }) => Expr.Product(
                basis.Factors.Select(factor => Power(factor, exponent))
            ),
            (
                { Kind: ExprKind.Power, Arguments: [var inner, { IsNumber: true } first] },
                { IsNumber: true, Value.IsInteger: true }
            ) => Expr.Power(inner, first * exponent),
            _ => Expr.Power(basis, exponent),
        };

    private Expr? ValueOf(string name) => entries.GetValueOrDefault(name)?.Value.Value;

    /// <summary>Each after those that it uses.</summary>
    private List<string> Needed(Expr draft) =>
        [
            .. DependencyOrder
                .Of(draft.Symbols().OrderBy(PlaceOf), name => ValueOf(name) ?? Expr.Zero)
                .Where(entries.ContainsKey),
        ];

    private sealed record Entry(Lazy<Expr> Value, bool IsConstant)
    {
        public string? Name { get; set; }

        public bool IsListed { get; set; }
    }
}
