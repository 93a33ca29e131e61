using System.Globalization;
using System.Numerics;
using System.Text;
using CrnTimescales.Algebra.Kernels;
using CrnTimescales.Algebra.Modular;

namespace CrnTimescales.Algebra;

/// <summary>Writes formulas as plain infix, straight from the packed terms.</summary>
internal sealed unsafe class InfixWriter(StringBuilder text, Func<int, string> spell)
{
    private const int ChunkDigits = 18;
    private const ulong Chunk = 1_000_000_000_000_000_000;

    /// <summary>Writes, for example, <c>-3*x*(x + y)/(2*y^2*(x - 1)^3)</c>.</summary>
    public void Write(RationalFunction f)
    {
        if (f.IsZero || (f.DenominatorFactors.IsEmpty && f.Coefficient.IsOne))
        {
            Write(f.Numerator);
            return;
        }

        text.Append(f.Coefficient.Sign < 0 ? "-" : "");
        var monomial = f.Numerator.MonomialContent;
        var above = new List<Factor>();
        foreach (var variable in monomial.Variables)
        {
            above.Add(new Factor(f.Ring.Variable(variable).Numerator, monomial.Degree(variable)));
        }

        if (f.Numerator.TermCount > 1)
        {
            above.Add(new Factor(f.Numerator, 1));
        }

        WriteProduct(BigInteger.Abs(f.Coefficient.Numerator), [.. above], monomial);
        var parts = f.DenominatorFactors.Length + (f.Coefficient.IsInteger ? 0 : 1);
        if (parts > 0)
        {
            text.Append(parts > 1 ? "/(" : "/");
            WriteProduct(f.Coefficient.Denominator, f.DenominatorFactors, f.Ring.OnePolynomial);
            text.Append(parts > 1 ? ")" : "");
        }
    }

    public void Write(Polynomial polynomial) => WriteTerms(polynomial, polynomial.Ring.OnePolynomial);

    private void WriteProduct(BigInteger number, ImmutableArray<Factor> factors, Polynomial omitted)
    {
        var separator = "";
        if (!number.IsOne || factors.IsEmpty)
        {
            text.Append(number.ToString(CultureInfo.InvariantCulture));
            separator = "*";
        }

        foreach (var (factor, exponent) in factors)
        {
            text.Append(separator);
            separator = "*";
            if (factor.TermCount == 1)
            {
                text.Append(spell(factor.Variables[0]));
            }
            else
            {
                text.Append('(');
                WriteTerms(factor, omitted);
                text.Append(')');
            }

            text.Append(Raised(exponent));
        }
    }

    private static string Raised(int exponent) => exponent == 1 ? "" : "^" + exponent.ToString(CultureInfo.InvariantCulture);

    /// <summary>Writes a polynomial over a monomial that divides it.</summary>
    private void WriteTerms(Polynomial polynomial, Polynomial omitted)
    {
        if (polynomial.IsZero)
        {
            text.Append('0');
            return;
        }

        var (layout, variables, limbs) = (polynomial.Layout, polynomial.Variables, polynomial.LimbCount);
        var (places, shifts, powers) = (new int[variables.Length], new int[variables.Length], new string?[variables.Length][]);
        for (var i = 0; i < variables.Length; i++)
        {
            var field = layout.Field(variables[i]);
            (places[i], shifts[i], powers[i]) = (layout.Word(field), layout.Shift(field), new string?[polynomial.Degree(variables[i]) + 1]);
        }

        var (monomials, lowest, words, mask) = (polynomial.Monomials, omitted.MonomialsIn(layout), layout.Words, layout.MaxDegree);
        var (digits, chunk) = (new char[20 * limbs + ChunkDigits], new Modulus(Chunk));
        fixed (ulong* magnitude = new ulong[limbs], coefficients = polynomial.Digits)
        {
            for (var term = 0; term < polynomial.TermCount; term++)
            {
                polynomial.Ring.Budget.Check();
                Widths.Copy(new ManyWords(limbs), magnitude, coefficients + term * limbs);
                var negative = (long)magnitude[limbs - 1] < 0;
                if (negative)
                {
                    Limbs.Negate(limbs, magnitude);
                }

                text.Append(term > 0 ? (negative ? " - " : " + ") : negative ? "-" : "");
                var start = Decimal(limbs, magnitude, chunk, digits);
                var bare = start == digits.Length - 1 && digits[start] == '1';
                text.Append(digits, start, bare ? 0 : digits.Length - start);
                for (var i = 0; i < powers.Length; i++)
                {
                    if (((int)((monomials[term * words + places[i]] - lowest[places[i]]) >> shifts[i]) & mask) is var exponent and > 0)
                    {
                        text.Append((powers[i][exponent] ??= "*" + spell(variables[i]) + Raised(exponent)).AsSpan(bare ? 1 : 0));
                        bare = false;
                    }
                }

                text.Append(bare ? "1" : "");
            }
        }
    }

    /// <summary>Uses up a positive number, writes its digits at the end of the buffer, and returns where they start.</summary>
    private static int Decimal(int limbs, ulong* value, in Modulus chunk, char[] digits)
    {
        var start = digits.Length;
        while (true)
        {
            while (limbs > 1 && value[limbs - 1] == 0)
            {
                limbs--;
            }

            var (last, part, end) = (limbs == 1, limbs == 1 ? value[0] : 0, start - ChunkDigits);
            for (var i = limbs - 1; i >= 0 && !last; i--)
            {
                value[i] = chunk.DivRem(part, value[i], out part);
            }

            for (; last ? part > 0 : start > end; part /= 10)
            {
                digits[--start] = (char)('0' + part % 10);
            }

            if (last)
            {
                return start;
            }
        }
    }
}
