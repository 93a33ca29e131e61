using System.Globalization;
using CrnTimescales.Expressions;
using CrnTimescales.Foundation;
using CrnTimescales.Language.Text;

namespace CrnTimescales.Language.Reading;

/// <summary>Reads numbers exactly, and keeps them within the limits.</summary>
internal static class Numbers
{
    public static Rational Read(Place place) => Decimal(place.Text, place);

    /// <summary>A decimal or a fraction of two, perhaps in brackets.</summary>
    public static Rational Fraction(string text, Place place) => text.Trim('(', ')').Split('/') switch
    {
        [var top, var bottom] when Decimal(bottom.Trim(), place) is var divisor =>
            divisor.IsZero ? throw DivisionByZero(place) : Decimal(top.Trim(), place) / divisor,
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
        return int.TryParse(number, NumberStyles.None, CultureInfo.InvariantCulture, out var order) && order <= Limits.Order
            ? order
            : throw speed.Refuse(Problem.BadSpeed, $"an order is a whole number from 0 to {Limits.Order}", number switch
            {
                ['-', ..] => "give the fastest steps order 0, and raise the others",
                _ when number.AsSpan().ContainsAny('.', '/') => "for half an order, double every order in the file",
                _ => "only the differences between orders matter, so use smaller ones",
            });
    }

    public static long Bits(Rational value) => value.Numerator.GetBitLength() + value.Denominator.GetBitLength();

    /// <summary>Refuses a sum or product whose numbers outgrow the limit, before the work of combining them all is done.</summary>
    public static void CheckFolding(List<Expr> operands, bool isSum, Place place)
    {
        var total = isSum ? Rational.Zero : Rational.One;
        foreach (var operand in operands)
        {
            foreach (var part in isSum ? operand.Terms : operand.Factors)
            {
                if (part.IsNumber && Bits(total = isSum ? total + part.Value : total * part.Value) > Limits.Bits)
                {
                    throw TooLarge(place);
                }
            }
        }
    }

    public static InputException DivisionByZero(Place place) => place.Refuse(Problem.DivisionByZero, "this divides by zero", "correct the divisor");

    public static InputException TooLarge(Place place) =>
        place.Refuse(Problem.NumberTooLarge, $"the exact value needs more than {Limits.Bits} bits", "round it, or choose other units");

    private static Rational Decimal(string text, Place place)
    {
        var mark = text.AsSpan().IndexOfAny('e', 'E');
        var isModest = mark < 0
            || (int.TryParse(text.AsSpan(mark + 1), CultureInfo.InvariantCulture, out var power) && Math.Abs((long)power) <= Limits.PowerOfTen);
        return isModest && (mark < 0 ? text.Length : mark) <= Limits.Digits
            ? Rational.Parse(text)
            : throw place.Refuse(
                Problem.NumberTooLarge,
                $"a number has at most {Limits.Digits} digits, and a power of ten of at most {Limits.PowerOfTen}",
                "round it, or choose other units");
    }
}
