using Antlr4.Runtime;
using Antlr4.Runtime.Tree;
using CrnTimescales.Expressions;
using CrnTimescales.Foundation;
using CrnTimescales.Language.Advice;
using CrnTimescales.Language.Syntax;
using CrnTimescales.Language.Text;
using static CrnTimescales.Language.Syntax.CrnParser;

namespace CrnTimescales.Language.Reading;

/// <summary>Turns parsed arithmetic into an expression, and notes the names that it uses.</summary>
/// <param name="file">The file so far.</param>
/// <param name="statement">The statement that the phrases come from.</param>
/// <param name="notesUses">False in a chart, whose new names are coordinates and not parameters.</param>
internal sealed class ExpressionReader(FileContents file, Statement statement, bool notesUses = true)
{
    private readonly SourceLine line = statement.Line;

    public Expr Sum(SumContext sum)
    {
        if (sum.ChildCount == 1)
        {
            return Product((ProductContext)sum.GetChild(0));
        }

        var terms = new List<Expr>();
        for (var i = 0; i < sum.ChildCount; i += 2)
        {
            var term = Product((ProductContext)sum.GetChild(i));
            terms.Add(i > 0 && TypeOf(sum.GetChild(i - 1)) == MINUS ? -term : term);
        }

        file.Numbers.CheckFolding(terms, isSum: true, line.At(sum));
        return Expr.Sum(terms);
    }

    /// <summary>What multiplies a derivative, as in eps*dy/dt or -d[A]/dt.</summary>
    public Expr Coefficient(CoefficientContext coefficient) => coefficient.MINUS() is null ? Product(coefficient) : -1;

    /// <summary>A symbolic yield, whose factors need no multiplication signs.</summary>
    public Expr Yield(ShareContext share) => Product(share);

    private static int TypeOf(IParseTree child) => child is ITerminalNode token ? token.Symbol.Type : 0;

    private Expr Product(ParserRuleContext product)
    {
        if (product.ChildCount == 1)
        {
            return Factor((FactorContext)product.GetChild(0));
        }

        var factors = new List<Expr>();
        FactorContext? divisor = null;
        for (var i = 0; i < product.ChildCount; i++)
        {
            switch (product.GetChild(i))
            {
                case FactorContext factor when i > 0 && TypeOf(product.GetChild(i - 1)) == SLASH:
                    RefuseUnbracketedRoot(product.GetChild(i - 2), factor);
                    factors.Add(Reciprocal(Factor(divisor = factor), line.At(factor)));
                    break;
                case FactorContext factor:
                    if (
                        divisor?.Start.Type == NUMBER
                        && product.GetChild(i - 1).GetText() == "×"
                        && factor.Start.Text == "10"
                        && factor.CARET() is not null
                    )
                    {
                        throw DoubtfulDivisor(line.At(divisor), line.At(factor));
                    }

                    divisor = null;
                    factors.Add(Factor(factor));
                    break;
                case ITerminalNode { Symbol.Type: NUMBER or NAME } inYield:
                    factors.Add(Leaf(inYield));
                    break;
                case ConcentrationContext juxtaposed:
                    factors.Add(
                        divisor is null
                            ? Raise(Leaf(juxtaposed.CONCENTRATION()), juxtaposed.factor(), line.At(juxtaposed))
                            : throw DoubtfulDivisor(line.At(divisor), line.At(juxtaposed))
                    );
                    break;
            }
        }

        file.Numbers.CheckFolding(factors, isSum: false, line.At(product));
        return Expr.Product(factors);
    }

    // a/(2*b) is a times 1/2 times 1/b, as the writers would have it.
    private static Expr Reciprocal(Expr divisor, Place place) =>
        Expr.Product(
            divisor.Factors.Select(factor =>
                factor switch
                {
                    { IsZero: true } => throw NumberReader.DivisionByZero(place),
                    { Kind: ExprKind.Power, Arguments: [var basis, { IsNumber: true } exponent] } => Expr.Power(
                        basis,
                        -exponent
                    ),
                    _ => Expr.Power(factor, -1),
                }
            )
        );

    private static InputException DoubtfulDivisor(Place divisor, Place next)
    {
        var both = divisor.Through(next);
        var apart = $"{divisor.Text}*{next.Text}";
        var cause = $"it is unclear whether {next.Quoted} is below the line";
        return both.Refuse(Problem.Ambiguous, cause, $"{both.Write($"({apart})")}  or: {both.With(apart)}");
    }

    // Nobody raises to the first power: [A]^1/2 is a root that lost its brackets.
    private void RefuseUnbracketedRoot(IParseTree dividend, FactorContext divisor)
    {
        var exponent = dividend is FactorContext factor
            ? factor.factor()
            : (dividend as ConcentrationContext)?.factor();
        if (
            exponent is { Start.Type: NUMBER or MINUS }
            && divisor.Start.Type == NUMBER
            && line.At(exponent).Text is "1" or "-1"
            && line.At(exponent).Through(line.At(divisor)) is var fraction
        )
        {
            var cause = "a power binds more tightly than a division, so this is no root";
            throw fraction.Refuse(Problem.Ambiguous, cause, fraction.Fix($"({fraction.Text})"));
        }
    }

    private Expr Factor(FactorContext factor)
    {
        var (signs, isNegative) = (0, false);
        for (; factor.GetChild(signs) is ITerminalNode sign; signs++)
        {
            isNegative ^= sign.Symbol.Type == MINUS;
        }

        var value = Atom((AtomContext)factor.GetChild(signs));
        value = signs + 1 < factor.ChildCount ? Raise(value, factor.factor(), line.At(factor)) : value;
        return isNegative ? -value : value;
    }

    private Expr Raise(Expr basis, FactorContext? exponent, Place place) =>
        exponent is null ? basis : file.Numbers.Power(basis, Factor(exponent), place);

    private Expr Atom(AtomContext atom)
    {
        if (atom.ChildCount == 1)
        {
            return Leaf((ITerminalNode)atom.GetChild(0));
        }

        var (open, close) = (line.At(atom.OPEN()), line.At(atom.CLOSE()));
        var closing = ExpressionAdvice.Closing(open);

        // Version 1 files may mismatch the outermost brackets before a derivative.
        if (
            close.Text != closing
            && (atom.Parent.Parent as FactorContext ?? atom.Parent).Parent is not CoefficientContext
        )
        {
            throw close.Refuse(Problem.UnbalancedBracket, $"{close.Quoted} closes a {open.Quoted}", close.Fix(closing));
        }

        return atom.NAME() is null ? Sum(atom.sum()) : Call(atom, line.At(atom.NAME()));
    }

    private Expr Call(AtomContext call, Place name)
    {
        var (place, arguments) = (line.At(call), call.argument());
        if (!notesUses && arguments.Length == 2 && BuiltInFunctions.IsDelay(name.Text))
        {
            throw place.Refuse(Problem.BadValue, "a chart cannot hold a delay", "give the species at one time");
        }

        if (
            !BuiltInFunctions.Exists(name.Text)
            && SpeedAdvice.Misspelt(line.At(call.OPEN()).Through(place)) is { } speed
        )
        {
            throw new InputException([speed]);
        }

        if (
            !BuiltInFunctions.Exists(name.Text)
            && arguments is [{ Start.Type: NAME or NUMBER } only]
            && only.Start == only.Stop
        )
        {
            var ofTime = only.Start.Text is "t" or "time";
            return UseAsSpecies(
                file.Names.Read(ofTime ? name : place),
                ofTime ? DeferredKind.FunctionOfTime : DeferredKind.Call,
                place
            );
        }

        return BuiltInFunctions.Call(name.Text, [.. arguments.Select(Argument)], place, file.Numbers)
            ?? throw new InputException([BuiltInFunctions.Unknown(place)]);
    }

    private Expr Argument(ArgumentContext argument) =>
        argument.COMPARISON() is { } relation
            ? Expr.Call(BuiltInFunctions.Relation(relation.GetText()), argument.sum().Select(Sum))
            : Sum(argument.sum(0));

    private Expr Leaf(ITerminalNode token)
    {
        var place = line.At(token);
        var text = place.Text;
        switch (token.Symbol.Type)
        {
            case NUMBER:
                // Nobody means twice E1 by "param k = 2E1".
                var isInFormula = statement.Kind is REACTION or EQUATION || statement.Tokens[0].Type == LET;
                if (
                    isInFormula
                    && text.AsSpan().IndexOfAny('e', 'E') is > 0 and var mark
                    && char.IsAsciiDigit(text[mark + 1])
                )
                {
                    file.DeferredChecks.Add(new(text[mark..], DeferredKind.Exponent, place));
                }

                return file.Numbers.Read(place);
            case CONCENTRATION:
                return UseAsSpecies(file.Names.Read(place), DeferredKind.Concentration, place);
            default:
                return NameReader.IsEps(text) ? Expr.Eps
                    : NameReader.IsTime(text) ? Expr.Time
                    : Use(file.Names.Read(place), place);
        }
    }

    private Expr UseAsSpecies(string name, DeferredKind kind, Place place)
    {
        file.DeferredChecks.Add(new(name, kind, place));
        return Use(name, place);
    }

    private Expr Use(string name, Place place)
    {
        if (notesUses)
        {
            file.Uses.TryAdd(name, place);
        }

        return Expr.Symbol(name);
    }
}
