using System.Globalization;
using System.Numerics;
using System.Xml;
using CrnTimescales.Expressions;
using CrnTimescales.Foundation;

namespace CrnTimescales.Sbml.Writing;

/// <summary>Writes MathML that reads back as the same expression, operand for operand.</summary>
internal sealed class MathWriter(XmlWriter xml, SbmlIds ids, bool isVersion1)
{
    private const int MostNodes = 2_000_000;

    // Each quotient in a product nests one deeper. Past this many, the rest are written as powers.
    private const int MostQuotients = 8;

    private long nodes;

    /// <summary>
    /// Writes a <c>math</c> element. A second formula is subtracted at the top, where the reader looks for it.
    /// </summary>
    public void Write(Expr formula, Expr? subtracted = null)
    {
        using var math = xml.OpenIn(SbmlVocabulary.MathML, "math");
        if (subtracted is null)
        {
            Value(Prepare(formula));
        }
        else
        {
            Apply("minus", Prepare(formula), Prepare(subtracted));
        }
    }

    /// <summary>Writes a <c>math</c> element whose value is a truth.</summary>
    public void WriteCondition(Expr condition)
    {
        using var math = xml.OpenIn(SbmlVocabulary.MathML, "math");
        Value(Counted(Level3Version1Maths.AsTruth(isVersion1 ? Level3Version1Maths.Within(condition) : condition)));
    }

    private Expr Prepare(Expr formula) => Counted(isVersion1 ? Level3Version1Maths.Rewrite(formula) : formula);

    private Expr Counted(Expr prepared)
    {
        return (nodes += prepared.Size) <= MostNodes
            ? prepared
            : throw new LimitException(
                string.Create(
                    CultureInfo.InvariantCulture,
                    $"as MathML, the formulas would have over {MostNodes:N0} elements"
                )
            );
    }

    private void Value(Expr node)
    {
        switch (node)
        {
            case { Kind: ExprKind.Number }:
                Number(node.Value);
                break;
            case { Kind: ExprKind.Symbol or ExprKind.Eps }:
                xml.WriteElementString("ci", node.Kind == ExprKind.Eps ? ids.Eps : ids[node.Name]);
                break;
            case { Kind: ExprKind.Time }:
                Symbol("time");
                break;
            case { IsDelay: true }:
                using (xml.Open("apply"))
                {
                    Symbol("delay");
                    Value(node.Arguments[0]);
                    Value(node.Arguments[1]);
                }

                break;
            case { Kind: ExprKind.Sum, Arguments: [var first, { Coefficient.Sign: < 0 } second] }:
                Apply("minus", first, -second);
                break;
            case { Kind: ExprKind.Sum }:
                Apply("plus", node.Arguments.AsSpan());
                break;
            case { Kind: ExprKind.Product, Arguments: [var sign, ..] } when sign.Equals(-Expr.One):
                Apply("minus", -node);
                break;
            case { Kind: ExprKind.Product }:
                Product(node.Arguments.AsSpan(), MostQuotients);
                break;
            case { Kind: ExprKind.Power }:
                Apply("power", node.Arguments.AsSpan());
                break;
            case { Function: Function.Piecewise }:
                Piecewise(node.Arguments);
                break;
            case { Function: Function.Pi or Function.Infinity or Function.NaN }:
                xml.Leaf(SbmlVocabulary.ElementOf(node.Function));
                break;
            default:
                Apply(SbmlVocabulary.ElementOf(node.Function), node.Arguments.AsSpan());
                break;
        }
    }

    private void Symbol(string name)
    {
        using var symbol = xml.Open("csymbol", ("encoding", "text"), ("definitionURL", SbmlVocabulary.Symbols + name));
        xml.WriteString(name);
    }

    private static Expr? Divisor(Expr factor) =>
        factor is { Kind: ExprKind.Power, Arguments: [var basis, { IsNumber: true } power] } && power.Value == -1
            ? basis
            : null;

    private void Product(ReadOnlySpan<Expr> factors, int quotients)
    {
        if (factors is [var only])
        {
            Value(only);
            return;
        }

        using var apply = xml.Open("apply");
        if (quotients > 0 && Divisor(factors[^1]) is { } divisor)
        {
            xml.Leaf("divide");
            Product(factors[..^1], quotients - 1);
            Value(divisor);
            return;
        }

        var head = factors.Length - 1;
        while (head > 1 && (quotients == 0 || Divisor(factors[head - 1]) is null))
        {
            head--;
        }

        xml.Leaf("times");
        Product(factors[..head], quotients);
        foreach (var factor in factors[head..])
        {
            Value(factor);
        }
    }

    private void Apply(string name, params ReadOnlySpan<Expr> operands)
    {
        using var apply = xml.Open("apply");
        xml.Leaf(name);
        foreach (var operand in operands)
        {
            Value(operand);
        }
    }

    private void Piecewise(ImmutableArray<Expr> operands)
    {
        using var piecewise = xml.Open("piecewise");
        foreach (var piece in operands.Chunk(2))
        {
            using var part = xml.Open(piece.Length == 2 ? "piece" : "otherwise");
            Array.ForEach(piece, Value);
        }
    }

    // No number is typed as an integer: libSBML holds those in 32 bits, and some simulators divide them as integers.
    private void Number(Rational value)
    {
        switch (Decimals.Exact(value)?.Split('e'))
        {
            // Other tools hold a number in a double, and reject a file with one beyond those.
            case not null when !value.IsZero && !double.IsNormal(value.ToDouble()):
                using (xml.Open("apply"))
                {
                    var power = (int)
                        Math.Floor(
                            BigInteger.Log10(BigInteger.Abs(value.Numerator)) - BigInteger.Log10(value.Denominator)
                        );
                    xml.Leaf("times");
                    Number(value / ((Rational)10).Pow(power));
                    Apply("power", 10, power);
                }

                break;
            case [var plain]:
                xml.WriteElementString("cn", plain);
                break;
            case [var mantissa, var exponent]:
                using (xml.Open("cn", ("type", "e-notation")))
                {
                    xml.WriteString(mantissa);
                    xml.Leaf("sep");
                    xml.WriteString(exponent);
                }

                break;
            default:
                Apply("divide", (Rational)value.Numerator, (Rational)value.Denominator);
                break;
        }
    }
}
