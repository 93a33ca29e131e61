using System.Globalization;
using CrnTimescales.Expressions;
using CrnTimescales.Foundation;
using CrnTimescales.Language.Text;

namespace CrnTimescales.Language.Reading;

/// <summary>Reads numbers exactly, and keeps them within the limits.</summary>
internal sealed class NumberReader
{
    private const int ShortBits = 256;

    private long longBits;

    public bool IsExhausted => longBits > Limits.BitsOfFile;

    public Rational Read(Place place) => Decimal(place.Text, place);

    /// <summary>A decimal or a fraction of two, perhaps in brackets.</summary>
    public Rational Fraction(string text, Place place) =>
        text.Trim('(', ')').Split('/') switch
        {
            [var top, var bottom] when Decimal(bottom.Trim(), place) is var divisor => divisor.IsZero
                ? throw DivisionByZero(place)
                : Decimal(top.Trim(), place) / divisor,
            var whole => Decimal(whole[0], place),
        };

    /// <summary>The order that a speed stands for.</summary>
    public static int Order(Place speed)
    {
        var words = speed.Text.Trim('(', ')', '[', ']', ':', ' ').ToLowerInvariant();
        if (!words.StartsWith("order", StringComparison.Ordinal))
        {
            return words.StartsWith("fast", StringComparison.Ordinal) ? 0 : 1;
        }

        var number = words.Split(' ', ',')[1];
        return
            int.TryParse(number, NumberStyles.None, CultureInfo.InvariantCulture, out var order)
            && order <= Limits.Order
            ? order
            : throw speed.Refuse(
                Problem.BadSpeed,
                $"an order is a whole number from 0 to {Limits.Order}",
                number switch
                {
                    ['-', ..] => "give the fastest steps order 0, and raise the others",
                    _ when number.AsSpan().ContainsAny('.', '/') => "for half an order, double every order in the file",
                    _ => "only the differences between orders matter, so use smaller ones",
                }
            );
    }

    public static long Bits(Rational value) => value.Numerator.GetBitLength() + value.Denominator.GetBitLength();

    public Rational Admit(Rational value, Place place)
    {
        var bits = Bits(value);
        longBits += bits > ShortBits ? bits : 0;
        return bits > Limits.Bits || IsExhausted ? throw TooLarge(place) : value;
    }

    /// <summary>A power whose exponent, and whose value if it is a number, are within the limits.</summary>
    public Expr Power(Expr basis, Expr exponent, Place place)
    {
        if (exponent.IsNumber && exponent.Value.Abs() > Limits.Exponent)
        {
            var cause = $"an exponent is beyond ±{Limits.Exponent}";
            throw place.Refuse(Problem.NumberTooLarge, cause, "write the power with exp and log");
        }

        if (basis.IsZero && exponent.IsNumber && exponent.Value.Sign < 0)
        {
            throw DivisionByZero(place);
        }

        var power = Expr.Power(basis, exponent);
        return power.IsNumber ? Admit(power.Value, place)
            : basis.IsNumber && exponent is { IsNumber: true, Value.IsInteger: true } ? throw TooLarge(place)
            : power;
    }

    /// <summary>
    /// Refuses a sum or product whose numbers outgrow the limit, before the work of combining them all is done.
    /// </summary>
    public void CheckFolding(List<Expr> operands, bool isSum, Place place)
    {
        var total = isSum ? Rational.Zero : Rational.One;
        foreach (var operand in operands)
        {
            foreach (var part in isSum ? operand.Terms : operand.Factors)
            {
                total = part.IsNumber ? Admit(isSum ? total + part.Value : total * part.Value, place) : total;
            }
        }
    }

    public static InputException DivisionByZero(Place place) =>
        place.Refuse(Problem.DivisionByZero, "this divides by zero", "correct the divisor");

    private static InputException TooLarge(Place place) =>
        place.Refuse(Problem.NumberTooLarge, "the exact value has too many digits", "round it, or choose other units");

    private Rational Decimal(string text, Place place)
    {
        var mark = text.AsSpan().IndexOfAny('e', 'E');
        var isModest =
            mark < 0
            || (
                int.TryParse(text.AsSpan(mark + 1), CultureInfo.InvariantCulture, out var power)
                && Math.Abs((long)power) <= Limits.PowerOfTen
            );
        return isModest && (mark < 0 ? text.Length : mark) <= Limits.Digits
            ? Admit(Rational.Parse(text), place)
            : throw place.Refuse(
                Problem.NumberTooLarge,
                $"a number has at most {Limits.Digits} digits, and a power of ten of at most {Limits.PowerOfTen}",
                "round it, or choose other units"
            );
    }
}
