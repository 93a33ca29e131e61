using CrnTimescales.Foundation;

namespace CrnTimescales.Algebra.Kernels;

/// <summary>
/// Cuts a sum of products into ranges of monomials, after Gastineau and Laskar. Each row meets a range in one stretch,
/// so a slice needs only a small table of its own, any core can work on any slice, and the slices' results follow one
/// another in order.
/// </summary>
internal sealed unsafe class SlicedSum<TWords, TLimbs, TArithmetic>(
    ProductSum sum,
    TWords words,
    TLimbs limbs,
    TArithmetic arithmetic,
    int slices
)
    where TWords : struct, IWidth
    where TLimbs : struct, IWidth
    where TArithmetic : struct, IArithmetic
{
    private const int SamplesPerSlice = 8;

    private readonly Operand[] operands = new Operand[2 * sum.Products.Count];
    private readonly Piece[] pieces = new Piece[slices];
    private ulong* samples;
    private int taken;
    private long terms;

    private int Stride => words.Count + limbs.Count;

    public Polynomial Run()
    {
        Records.CheckRoom(sum.Ring, sum.OperandTerms / 8, words.Count + arithmetic.Count);
        using Scratch monomials = Scratch.Rent(sum.OperandTerms * words.Count),
            digits = Scratch.Rent(sum.OperandTerms * arithmetic.Count);
        Load(monomials.Start, digits.Start);
        if (slices == 1)
        {
            using var only = Scratch.Rent(0);
            Work(only);
            return Records.ToPolynomial(sum.Ring, sum.Layout, only.Start, (int)terms, limbs.Count);
        }

        using var sampled = Scratch.Rent(2L * slices * SamplesPerSlice * words.Count);
        Sample(samples = sampled.Start);
        var outputs = new Scratch[
            Cores.For(Math.Min(slices, Coefficients.Weigh(sum.Work, words.Count, limbs.Count) / Cores.LeastWork))
        ];
        for (var i = 0; i < outputs.Length; i++)
        {
            outputs[i] = Scratch.Rent(0);
        }

        Cores.Run(outputs.Length, worker => Work(outputs[worker]));
        using var joined = Scratch.Rent(terms * Stride);
        var write = joined.Start;
        foreach (var piece in pieces)
        {
            Buffer.MemoryCopy(piece.Output.Start + piece.Offset, write, 8 * piece.Length, 8 * piece.Length);
            write += piece.Length;
        }

        Array.ForEach(outputs, output => output.Dispose());
        return Records.ToPolynomial(sum.Ring, sum.Layout, joined.Start, (int)terms, limbs.Count);
    }

    private void Load(ulong* monomials, ulong* digits)
    {
        for (var i = 0; i < operands.Length; i++)
        {
            sum.Ring.Budget.Check();
            var product = sum.Products[i / 2];
            var polynomial = i % 2 == 0 ? product.Short : product.Long;
            polynomial
                .MonomialsIn(sum.Layout)
                .AsSpan()
                .CopyTo(new Span<ulong>(monomials, polynomial.TermCount * words.Count));
            arithmetic.Load(polynomial, i % 2 == 0 ? product.Scale : 1, digits);
            operands[i] = new Operand
            {
                Monomials = monomials,
                Digits = digits,
                Length = polynomial.TermCount,
            };
            monomials += (long)polynomial.TermCount * words.Count;
            digits += (long)polynomial.TermCount * arithmetic.Count;
        }
    }

    /// <summary>Sorts a sample of the products' monomials. Its quantiles cut the work into about equal parts.</summary>
    private void Sample(ulong* target)
    {
        var (count, drawn, work) = (slices * SamplesPerSlice, 0, 0L);
        for (var i = 0; i < operands.Length; i += 2)
        {
            var (a, b) = (operands[i], operands[i + 1]);
            for (work += (long)a.Length * b.Length; drawn < count && drawn * (sum.Work / count) < work; drawn++)
            {
                var random = SplitMix.At((ulong)drawn);
                var (row, column) = ((uint)random % a.Length, (uint)(random >> 32) % b.Length);
                Widths.MultiplyMonomials(
                    words,
                    target + drawn * words.Count,
                    a.Monomials + row * words.Count,
                    b.Monomials + column * words.Count
                );
            }
        }

        Records.Sort(words, new ManyWords(0), target, target + count * words.Count, count);
    }

    /// <summary>Takes slices until none is left.</summary>
    private void Work(Scratch output)
    {
        using var table = new TermTable<TWords, TArithmetic>(words, arithmetic);
        long offset = 0;
        while (Interlocked.Increment(ref taken) - 1 is var slice && slice < slices)
        {
            for (var i = 0; i < operands.Length; i += 2)
            {
                AddProduct(table, operands[i], operands[i + 1], slice);
            }

            var count = table.Drain(limbs, output.Reserve(offset + 2L * (table.Count + 1) * Stride, offset) + offset);
            pieces[slice] = new Piece
            {
                Output = output,
                Offset = offset,
                Length = (long)count * Stride,
            };
            offset += pieces[slice].Length;
            Records.CheckRoom(sum.Ring, Interlocked.Add(ref terms, count), Stride);
        }
    }

    private void AddProduct(TermTable<TWords, TArithmetic> table, in Operand a, in Operand b, int slice)
    {
        var upper = samples + slice * SamplesPerSlice * words.Count;
        var lower = upper + SamplesPerSlice * words.Count;
        int from = slice == 0 ? 0 : b.Length,
            to = b.Length;
        for (var i = 0; i < a.Length && to > 0; i++)
        {
            // Each row lies below the one before, so its stretch begins and ends no later.
            var shift = a.Monomials + (long)i * words.Count;
            from = CountAbove(words, upper, shift, b.Monomials, from);
            to = slice == slices - 1 ? to : CountAbove(words, lower, shift, b.Monomials, to);
            if (from < to)
            {
                sum.Ring.Budget.Check();
                var factor = a.Digits + (long)i * arithmetic.Count;
                table.Add(
                    new ProductRow(
                        shift,
                        factor,
                        b.Monomials + (long)from * words.Count,
                        b.Digits + (long)from * arithmetic.Count,
                        to - from
                    )
                );
                Records.CheckRoom(sum.Ring, table.Count, words.Count + arithmetic.Count);
            }
        }
    }

    /// <summary>
    /// How many of a row's first monomials lie above a bound, found by galloping back from the most that it can be.
    /// </summary>
    private static int CountAbove(TWords width, ulong* bound, ulong* shift, ulong* monomials, int most)
    {
        var (least, step) = (0, 1);
        while (least < most)
        {
            var probe = Math.Max(most - step, (least + most) / 2);
            var monomial = monomials + (long)probe * width.Count;
            var order = (long)(shift[0] + monomial[0] - bound[0]);
            for (var i = 1; i < width.Count && order == 0; i++)
            {
                order = (long)(shift[i] + monomial[i] - bound[i]);
            }

            (least, most, step) = order > 0 ? (probe + 1, most, step) : (least, probe, Math.Min(2 * step, most));
        }

        return most;
    }

    private struct Operand
    {
        public ulong* Monomials;
        public ulong* Digits;
        public int Length;
    }

    private struct Piece
    {
        public Scratch Output;
        public long Offset;
        public long Length;
    }
}
