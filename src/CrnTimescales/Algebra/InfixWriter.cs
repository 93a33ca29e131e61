using System.Globalization;
using System.Numerics;
using System.Runtime.CompilerServices;
using CrnTimescales.Algebra.Kernels;
using CrnTimescales.Foundation;

namespace CrnTimescales.Algebra;

/// <summary>
/// Writes formulas as plain infix, straight from the packed terms. The text is handed on in pieces, since a formula may
/// run to many megabytes.
/// </summary>
internal sealed unsafe class InfixWriter(Action<ReadOnlySpan<char>> write, Func<int, string> spell)
{
    private const int PieceLength = 8192;
    private const int ChunkDigits = 18;

    // Powers are copied in whole blocks of this many characters, and the surplus is overwritten.
    private const int Block = 8;

    private static readonly Modulus Chunk = new(1_000_000_000_000_000_000);

    /// <summary>Writes, for example, <c>-3*x*(x + y)/(2*y^2*(x - 1)^3)</c>.</summary>
    public void Write(RationalFunction f)
    {
        if (f.IsZero || (f.DenominatorFactors.IsEmpty && f.Coefficient.IsOne))
        {
            Write(f.Numerator);
            return;
        }

        write(f.Coefficient.Sign < 0 ? "-" : "");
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
            write(parts > 1 ? "/(" : "/");
            WriteProduct(f.Coefficient.Denominator, f.DenominatorFactors, f.Ring.OnePolynomial);
            write(parts > 1 ? ")" : "");
        }
    }

    public void Write(Polynomial polynomial)
    {
        if (polynomial.IsZero)
        {
            write("0");
            return;
        }

        WriteTerms(polynomial, polynomial.Ring.OnePolynomial);
    }

    private static string Raised(int exponent) =>
        exponent == 1 ? "" : "^" + exponent.ToString(CultureInfo.InvariantCulture);

    private void WriteProduct(BigInteger number, ImmutableArray<Factor> factors, Polynomial omitted)
    {
        var separator = "";
        if (!number.IsOne || factors.IsEmpty)
        {
            write(number.ToString(CultureInfo.InvariantCulture));
            separator = "*";
        }

        foreach (var (factor, exponent) in factors)
        {
            write(separator);
            separator = "*";
            if (factor.TermCount == 1)
            {
                write(spell(factor.Variables[0]));
            }
            else
            {
                write("(");
                WriteTerms(factor, omitted);
                write(")");
            }

            write(Raised(exponent));
        }
    }

    /// <summary>Writes a nonzero polynomial over a monomial that divides it.</summary>
    private void WriteTerms(Polynomial polynomial, Polynomial omitted)
    {
        var (layout, variables, limbs) = (polynomial.Layout, polynomial.Variables, polynomial.LimbCount);
        var (columns, numberRoom) = (new Column[variables.Length], 20 * limbs + ChunkDigits + Block);
        var termRoom = numberRoom + 2 * Block;
        for (var i = 0; i < columns.Length; i++)
        {
            var field = layout.Field(variables[i]);
            columns[i] = new Column(
                spell(variables[i]),
                layout.Word(field),
                layout.Shift(field),
                polynomial.Degree(variables[i])
            );
            termRoom += columns[i].Name.Length + 2 * Block;
        }

        var (monomials, lowest, words, mask) = (
            polynomial.Monomials,
            omitted.MonomialsIn(layout),
            layout.Words,
            layout.MaxDegree
        );
        using var scratch = Scratch.Rent(limbs + (numberRoom + PieceLength + termRoom) / 4 + 4);
        var magnitude = scratch.Start;
        char* numberEnd = (char*)(magnitude + limbs) + numberRoom,
            piece = numberEnd + Block,
            end = piece;
        fixed (ulong* coefficients = polynomial.Digits)
        {
            for (var term = 0; term < polynomial.TermCount; term++)
            {
                Widths.Copy(new ManyWords(limbs), magnitude, coefficients + term * limbs);
                var negative = (long)magnitude[limbs - 1] < 0;
                if (negative)
                {
                    Limbs.Negate(limbs, magnitude);
                }

                end[0] = term > 0 ? ' ' : '-';
                end[1] = negative ? '-' : '+';
                end[2] = ' ';
                end +=
                    term > 0 ? 3
                    : negative ? 1
                    : 0;
                char* number = Decimal(limbs, magnitude, numberEnd),
                    start = end;
                end = Append(end, number, (int)(numberEnd - number));
                foreach (var column in columns)
                {
                    end = column.AppendPower(
                        end,
                        (int)((monomials[term * words + column.Word] - lowest[column.Word]) >> column.Shift) & mask
                    );
                }

                if (end - start > 1 && start[0] == '1' && start[1] == '*')
                {
                    new Span<char>(start + 2, (int)(end - start - 2)).CopyTo(new Span<char>(start, (int)(end - start)));
                    end -= 2;
                }

                if (end - piece >= PieceLength || term == polynomial.TermCount - 1)
                {
                    polynomial.Ring.Budget.Check();
                    write(new ReadOnlySpan<char>(piece, (int)(end - piece)));
                    end = piece;
                }
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static char* Append(char* end, char* source, int length)
    {
        var copied = 0;
        do
        {
            Unsafe.CopyBlockUnaligned(end + copied, source + copied, Block * sizeof(char));
            copied += Block;
        } while (copied < length);
        return end + length;
    }

    /// <summary>
    /// Uses up a positive number, writes its digits before the given place, and returns where they start.
    /// </summary>
    private static char* Decimal(int limbs, ulong* value, char* start)
    {
        for (; limbs > 1; limbs -= value[limbs - 1] == 0 ? 1 : 0)
        {
            if (value[limbs - 1] != 0)
            {
                ulong part = 0;
                for (var i = limbs - 1; i >= 0; i--)
                {
                    value[i] = Chunk.DivRem(part, value[i], out part);
                }

                // Two halves at once, since each digit must wait for the one before.
                var (high, low) = ((uint)(part / 1_000_000_000), (uint)(part % 1_000_000_000));
                start -= ChunkDigits;
                for (var i = ChunkDigits / 2 - 1; i >= 0; i--, high /= 10, low /= 10)
                {
                    start[i] = (char)('0' + high % 10);
                    start[i + ChunkDigits / 2] = (char)('0' + low % 10);
                }
            }
        }

        for (var rest = *value; rest > 0; rest /= 10)
        {
            *--start = (char)('0' + rest % 10);
        }

        return start;
    }

    /// <summary>
    /// One variable: where its exponent lies, and the text of each power met so far, such as <c>*x^2</c>, with a block
    /// of padding.
    /// </summary>
    private sealed class Column(string name, int word, int shift, int degree)
    {
        private readonly string?[] powers = new string?[degree + 1];

        public string Name => name;

        public int Word => word;

        public int Shift => shift;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public char* AppendPower(char* end, int exponent)
        {
            var power = powers[exponent] ?? Spell(exponent);
            fixed (char* source = &power.GetPinnableReference())
            {
                return Append(end, source, power.Length - Block);
            }
        }

        private string Spell(int exponent) =>
            powers[exponent] = (exponent == 0 ? "" : "*" + name + Raised(exponent)) + new string(' ', Block);
    }
}
