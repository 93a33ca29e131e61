using System.Text.RegularExpressions;
using System.Xml.Linq;
using CrnTimescales.Foundation;
using CrnTimescales.Sbml.Reading;

namespace CrnTimescales.Sbml.Level1;

/// <summary>
/// Turns a formula of Level 1 into MathML. Its grammar is not that of .crn: a sign binds tighter than a power, and
/// powers group from the left.
/// </summary>
/// <param name="text">The formula.</param>
/// <param name="at">The element that has it.</param>
/// <param name="name">The MathML of a name.</param>
/// <param name="call">The MathML of a function and its arguments.</param>
/// <param name="log">Takes its problems.</param>
internal sealed partial class InfixFormula(
    string text,
    XElement at,
    Func<string, XElement> name,
    Func<string, List<XElement>, XElement> call,
    DiagnosticLog log
)
{
    private Match token = Token().Match(text);
    private int depth;

    public static XElement Node(string tag, params object[] content) =>
        new(XName.Get(tag, SbmlVocabulary.MathML), content);

    public static XElement Apply(string operation, params IEnumerable<XElement> operands) =>
        Node("apply", Node(operation), operands);

    /// <exception cref="InputException">It is no formula.</exception>
    public XElement Read()
    {
        var formula = Sum();
        return token.Success ? throw Expected("an operator") : formula;
    }

    [GeneratedRegex(@"(?<number>([0-9]+\.?[0-9]*|\.[0-9]+)([eE][-+]?[0-9]+)?)|(?<name>\w+)|\S")]
    private static partial Regex Token();

    private InputException Expected(string what) =>
        log.Fatal(at, Level1Problems.BadFormula(text, token.Success ? token.Index : text.Length, what));

    private bool Take(string sign)
    {
        var isThere = token.ValueSpan.SequenceEqual(sign);
        token = isThere ? token.NextMatch() : token;
        return isThere;
    }

    private void Deepen()
    {
        if (++depth > SbmlLimits.Nesting)
        {
            throw log.Fatal(at, SbmlProblems.TooDeep());
        }
    }

    private XElement Sum() => Chain(Product, "+", "plus", "-", "minus");

    private XElement Product() => Chain(Power, "*", "times", "/", "divide");

    // a - b + c - d is (a + c) - (b + d), so that a long sum is not a deep one.
    private XElement Chain(Func<XElement> operand, string sign, string operation, string inverseSign, string inverse)
    {
        List<XElement> direct = [operand()],
            inverted = [];
        while (
            (
                Take(sign) ? direct
                : Take(inverseSign) ? inverted
                : null
            )
                is { } operands
        )
        {
            operands.Add(operand());
        }

        XElement Joined(List<XElement> operands) => operands is [var only] ? only : Apply(operation, operands);
        return inverted.Count == 0 ? Joined(direct) : Apply(inverse, Joined(direct), Joined(inverted));
    }

    private XElement Power()
    {
        var (outside, isDoubtful) = (depth, token.Value == "-");
        var power = Signed();
        for (; Take("^"); isDoubtful = true)
        {
            if (isDoubtful)
            {
                log.Add(at, Level1Problems.SignedPower());
            }

            Deepen();
            power = Apply("power", power, Signed());
        }

        depth = outside;
        return power;
    }

    private XElement Signed()
    {
        Deepen();
        var operand =
            Take("-") ? Apply("minus", Signed())
            : Take("+") ? Signed()
            : Operand();
        depth--;
        return operand;
    }

    private XElement Operand()
    {
        if (Take("("))
        {
            var inner = Sum();
            return Take(")") ? inner : throw Expected("')'");
        }

        var (word, isNumber) = (token.Value, token.Groups["number"].Success);
        token =
            isNumber || token.Groups["name"].Success ? token.NextMatch() : throw Expected("a number, a name or '('");
        if (isNumber || !Take("("))
        {
            return isNumber ? Node("cn", word) : name(word);
        }

        List<XElement> arguments = [Sum()];
        while (Take(","))
        {
            arguments.Add(Sum());
        }

        return Take(")") ? call(word, arguments) : throw Expected("',' or ')'");
    }
}
