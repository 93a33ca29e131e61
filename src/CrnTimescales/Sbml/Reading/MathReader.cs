using System.Xml.Linq;
using CrnTimescales.Expressions;
using CrnTimescales.Foundation;

namespace CrnTimescales.Sbml.Reading;

/// <summary>
/// What the names in a formula mean: the value of one, and its rate of change. Each logs its own errors.
/// </summary>
internal sealed record MathScope(Func<XElement, Expr> Value, Func<string, XElement, Expr>? RateOf = null);

/// <summary>Reads MathML, and writes function definitions out where they are called.</summary>
internal sealed class MathReader(
    IReadOnlyDictionary<string, XElement> functions,
    Func<string, bool> isNotNegative,
    FormulaGuard guard,
    DiagnosticLog log
)
{
    // The value that the SBML Level 3 specification fixes.
    private const string Avogadro = "6.02214179e23";

    // How a function definition is marked as rateOf before Level 3 Version 2.
    private const string Derivative = "http://en.wikipedia.org/wiki/Derivative";

    // In a function's body, the rate of an argument is its name and this, which no id may hold.
    private const char Prime = '\'';

    private readonly Dictionary<string, (ImmutableArray<string> Arguments, Expr Body)?> lambdas = [];
    private readonly List<string> calling = [];
    private int depth;

    // Whether a root with a degree has been read, here or in a function that a formula may call.
    private bool hasRoots;

    /// <summary>Whether a delay has been read.</summary>
    public bool HasDelays { get; private set; }

    public static bool IsRateOf(XElement definition) =>
        definition.Child("annotation")?.Child("symbols")?.Given("definition") == Derivative;

    /// <summary>The formula in an element's <c>math</c>, or null if it has none, as Level 3 Version 2 allows.</summary>
    public Expr? MathOf(XElement? owner, MathScope scope) =>
        Content(owner?.Child("math")) is { } content ? Read(content, scope) : null;

    public Expr Read(XElement element, MathScope scope)
    {
        if (++depth > SbmlLimits.Nesting)
        {
            throw log.Fatal(element, SbmlProblems.TooDeep());
        }

        var value = element.Tag switch
        {
            "ci" => scope.Value(element),
            "cn" => Literals.Constant(element, log),
            "csymbol" => SymbolName(element) switch
            {
                "time" => Expr.Time,
                "avogadro" => Rational.Parse(Avogadro),
                _ => Fail(element, $"the csymbol '{element.Given("definitionURL")}' has no value"),
            },
            "apply" when element.HasElements => Apply(element, scope),
            "piecewise" => Piecewise(element, scope),
            "semantics" when element.HasElements => Read(element.Children[0], scope),
            _ => MathOperators.Constant(element.Tag)
                ?? Fail(element, $"<{element.Tag}> is not a formula of SBML's MathML"),
        };
        return --depth == 0 && hasRoots ? OddRoots.Simplify(value, isNotNegative) : value;
    }

    private static string SymbolName(XElement csymbol) =>
        csymbol.Given("definitionURL") is { } address
        && address.StartsWith(SbmlVocabulary.Symbols, StringComparison.Ordinal)
            ? address[SbmlVocabulary.Symbols.Length..]
            : "";

    private XElement? Content(XElement? math)
    {
        if (math is not null && (math.Children.Count > 1 || !string.IsNullOrWhiteSpace(math.Text)))
        {
            Fail(math, "<math> must hold one MathML element, and no text");
        }

        return math?.Children.FirstOrDefault();
    }

    private Expr Apply(XElement apply, MathScope scope)
    {
        var head = apply.Children[0];
        var rest = apply.Children[1..];
        if (head.Tag == "csymbol")
        {
            return ApplySymbol(head, rest, scope);
        }

        var qualifier = rest.Find(child =>
            (head.Tag, child.Tag) is ("root", "degree") or ("log", "logbase") && child.Children.Count == 1
        );
        hasRoots |= qualifier?.Tag == "degree";
        var operands = guard.Admit(
            [.. rest.Where(child => child != qualifier).Select(child => Read(child, scope))],
            apply
        );
        return head.Tag == "ci"
            ? Call(head, operands, scope)
            : MathOperators.Apply(head.Tag, operands, qualifier is null ? null : Read(qualifier.Children[0], scope))
                ?? Fail(head, $"SBML's MathML has no <{head.Tag}> with this number of operands");
    }

    private Expr ApplySymbol(XElement head, List<XElement> operands, MathScope scope)
    {
        switch (SymbolName(head), operands)
        {
            case ("delay", { Count: 2 }):
                HasDelays = true;
                return Expr.Call(Function.Delay, guard.Admit([.. operands.Select(one => Read(one, scope))], head));
            case ("rateOf", [var target]):
                return RateOf(Read(target, scope), scope, head);
            case ("delay" or "rateOf", _):
                return Fail(head, "delay takes two operands, and rateOf takes one");
            default:
                return Fail(head, $"the csymbol '{head.Given("definitionURL")}' is not a function of SBML core");
        }
    }

    private Expr RateOf(Expr formula, MathScope scope, XElement at)
    {
        if (scope.RateOf is { } rateOf && !formula.HasDelay)
        {
            return guard.Admit([formula.RateOfChange(name => rateOf(name, at))], at)[0];
        }

        log.Add(at, SbmlProblems.RateOf(formula.HasDelay ? "for what rests on a delay" : "here"));
        return Expr.One;
    }

    private Expr Piecewise(XElement piecewise, MathScope scope)
    {
        var pieces = piecewise.Children.FindAll(child => child is { Tag: "piece", Children.Count: 2 });
        var otherwise = piecewise.Children.FindAll(child => child is { Tag: "otherwise", Children.Count: 1 });
        if (otherwise.Count > 1 || pieces.Count + otherwise.Count < piecewise.Children.Count)
        {
            return Fail(
                piecewise,
                "<piecewise> holds pieces of a value and a condition each, and at most one <otherwise>"
            );
        }

        var operands = guard.Admit(
            [.. pieces.Concat(otherwise).SelectMany(part => part.Children).Select(part => Read(part, scope))],
            piecewise
        );
        return operands.Length switch
        {
            0 => Expr.Call(Function.NaN),
            1 => operands[0],
            _ => Expr.Call(Function.Piecewise, operands),
        };
    }

    private Expr Call(XElement head, Expr[] operands, MathScope scope)
    {
        var name = head.Text.Trim();
        if (!lambdas.TryGetValue(name, out var known))
        {
            known = lambdas[name] = Lambda(name, head);
        }

        if (known is not var (arguments, body))
        {
            return Expr.One;
        }

        if (arguments.Length != operands.Length)
        {
            return Fail(head, $"the call of '{name}' does not have as many arguments as its definition");
        }

        var values = arguments.Zip(operands).ToDictionary();
        Expr ValueOf(string argument) =>
            values.GetValueOrDefault(argument) ?? RateOf(ValueOf(argument[..^1]), scope, head);
        return guard.Substitute(body, ValueOf, head);
    }

    private (ImmutableArray<string>, Expr)? Lambda(string name, XElement call)
    {
        if (calling.Contains(name) || !functions.TryGetValue(name, out var definition))
        {
            log.Add(
                call,
                calling.Contains(name)
                    ? SbmlProblems.Circular([.. calling, name])
                    : SbmlProblems.Undeclared(name, "function")
            );
            return null;
        }

        if (IsRateOf(definition))
        {
            return (["x"], Expr.Symbol("x" + Prime));
        }

        var lambda = Content(definition.Child("math"));
        lambda = lambda is { Tag: "semantics", Children: [var inner, ..] } ? inner : lambda;
        var variables = lambda?.Children.FindAll(child => child.Tag == "bvar") ?? [];
        ImmutableArray<string> arguments = [.. variables.Select(variable => variable.Child("ci")?.Text.Trim() ?? "")];
        var bound = arguments.ToHashSet();
        if (
            lambda is not { Tag: "lambda" }
            || lambda.Children.Count != variables.Count + 1
            || bound.Count < arguments.Length
        )
        {
            Fail(definition, $"the function '{name}' is not a <lambda> of distinct arguments and one formula");
            return null;
        }

        calling.Add(name);
        var body = Read(
            lambda.Children[^1],
            new(
                ci =>
                    bound.Contains(ci.Text.Trim())
                        ? Expr.Symbol(ci.Text.Trim())
                        : Fail(ci, $"'{ci.Text.Trim()}' is not an argument of the function '{name}'"),
                (argument, _) => Expr.Symbol(argument + Prime)
            )
        );
        calling.RemoveAt(calling.Count - 1);
        return (arguments, body);
    }

    private Expr Fail(XElement at, string cause)
    {
        log.Add(at, SbmlProblems.BadMath(cause));
        return Expr.One;
    }
}
