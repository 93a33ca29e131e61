using CrnTimescales.Foundation;

namespace CrnTimescales.Algebra.Kernels;

/// <summary>
/// Sums products of polynomials that are dense along <see cref="Lines"/>. Two runs multiply as a plain convolution, so
/// the table is asked once for each pair of runs and not for each pair of terms. As in a sliced sum, each range of keys
/// is a job for any core.
/// </summary>
internal sealed unsafe class ConvolvedSum
{
    private const int SamplesPerSlice = 8;

    private readonly ProductSum sum;
    private readonly Lines lines;

    // The runs of operand i are those from starts[i] to starts[i + 1]. Even operands are the short ones.
    private readonly Operand[] operands;
    private readonly int[] starts;
    private readonly int highestPlace;
    private TermRun* runs;
    private ulong* samples;
    private int loaded;
    private int taken;
    private long terms;

    /// <summary>The sum's monomials must take one word, and some operand must have two terms.</summary>
    public ConvolvedSum(ProductSum sum)
    {
        var longest = sum.Products.Find(product => product.Long.TermCount == sum.LongestRow)!.Long;
        (this.sum, lines) = (sum, Lines.Of(sum.Layout, longest.MonomialsIn(sum.Layout)));
        (operands, starts) = (new Operand[2 * sum.Products.Count], new int[2 * sum.Products.Count + 1]);
        var (earlierTerms, places) = (0L, 0);
        for (var i = 0; i < operands.Length; i++)
        {
            var polynomial = i % 2 == 0 ? sum.Products[i / 2].Short : sum.Products[i / 2].Long;
            operands[i] = new Operand(polynomial, polynomial.MonomialsIn(sum.Layout), earlierTerms);
            earlierTerms += polynomial.TermCount;
            starts[i + 1] = starts[i] + lines.CountRuns(operands[i].Monomials);
            places = lines.Place(polynomial.DegreesIn(sum.Layout)[0]) + (i % 2 == 0 ? 0 : places);
            highestPlace = Math.Max(highestPlace, places);
            Pairs += i % 2 == 0 ? 0 : (long)(starts[i] - starts[i - 1]) * (starts[i + 1] - starts[i]);
        }
    }

    /// <summary>The number of products of two runs.</summary>
    public long Pairs { get; }

    /// <summary>
    /// The length of a line of the result over that of an average run. Most of the sums would stay empty if this were
    /// large.
    /// </summary>
    public double Slack => (highestPlace + 1.0) * starts[^1] / sum.OperandTerms;

    public Polynomial Total(ResidueBasis basis, int slices)
    {
        Records.CheckRoom(sum.Ring, sum.OperandTerms / 8, 1 + basis.Lanes);
        using Scratch residues = Scratch.Rent(sum.OperandTerms * basis.Lanes),
            cut = Scratch.Rent((long)starts[^1] * TermRun.Words);
        using var sampled = Scratch.Rent(2L * slices * SamplesPerSlice);
        runs = (TermRun*)cut.Start;
        samples = sampled.Start;
        (loaded, taken, terms) = (0, 0, 0);
        Cores.Run(Cores.For(sum.OperandTerms * basis.Lanes / (4 * Cores.LeastWork)), _ => Load(basis, residues.Start));
        Sample(slices * SamplesPerSlice);
        var outputs = new Scratch[Cores.For(Math.Min(slices, sum.Work * basis.Lanes / (16 * Cores.LeastWork)))];
        var lengths = new long[outputs.Length];
        for (var i = 0; i < outputs.Length; i++)
        {
            outputs[i] = Scratch.Rent(0);
        }

        Cores.Run(outputs.Length, worker => lengths[worker] = Work(basis, slices, outputs[worker]));
        var records = outputs[0].Reserve((2 * terms + 1) * (1 + sum.LimbCount), lengths[0]);
        for (var i = 1; i < outputs.Length; lengths[0] += lengths[i++])
        {
            Buffer.MemoryCopy(outputs[i].Start, records + lengths[0], 8 * lengths[i], 8 * lengths[i]);
        }

        // Where a step raises an exponent by more than 1, a monomial may have come under two keys.
        var result = Records.Collect(sum.Ring, sum.Layout, records, (int)terms, sum.LimbCount);
        Array.ForEach(outputs, output => output.Dispose());
        return result;
    }

    /// <summary>Takes operands until none is left, and cuts each into runs whose keys descend.</summary>
    private void Load(ResidueBasis basis, ulong* residues)
    {
        while (Interlocked.Increment(ref loaded) - 1 is var i && i < operands.Length)
        {
            sum.Ring.Budget.Check();
            var (polynomial, monomials, earlierTerms) = operands[i];
            var own = residues + earlierTerms * basis.Lanes;
            basis.Split(polynomial, i % 2 == 0 ? sum.Products[i / 2].Scale : 1, own);
            var run = runs + starts[i];
            for (var term = 0; term < monomials.Length; term += run++->Length)
            {
                var (key, length) = (lines.Key(monomials[term]), lines.RunAt(monomials, term));
                *run = new TermRun
                {
                    Key = key,
                    Residues = own + (long)term * basis.Lanes,
                    Top = lines.Place(monomials[term]),
                    Length = length,
                };
            }

            using var spare = Scratch.Rent((starts[i + 1] - starts[i] + 1L) * TermRun.Words);
            Records.Sort(
                default(OneWord),
                default(TwoWords),
                (ulong*)(runs + starts[i]),
                spare.Start,
                starts[i + 1] - starts[i]
            );
        }
    }

    /// <summary>Sorts a sample of the keys of the pairs. Its quantiles cut the work into about equal parts.</summary>
    private void Sample(int count)
    {
        var (drawn, pairs) = (0, 0L);
        for (var i = 0; i < operands.Length; i += 2)
        {
            var (a, b) = (starts[i + 1] - starts[i], starts[i + 2] - starts[i + 1]);
            for (pairs += (long)a * b; drawn < count && (double)drawn * Pairs / count < pairs; drawn++)
            {
                var random = SplitMix.At((ulong)drawn);
                samples[drawn] =
                    runs[starts[i] + (uint)random % a].Key + runs[starts[i + 1] + (uint)(random >> 32) % b].Key;
            }
        }

        Records.Sort(default(OneWord), new ManyWords(0), samples, samples + count, count);
    }

    /// <summary>Takes slices until none is left, and gives the words that it has written.</summary>
    private long Work(ResidueBasis basis, int slices, Scratch output)
    {
        using var table = new LineTable(basis, highestPlace);
        var (length, stride) = (0L, 1 + sum.LimbCount);
        while (Interlocked.Increment(ref taken) - 1 is var slice && slice < slices)
        {
            var upper = slice == 0 ? ulong.MaxValue : samples[slice * SamplesPerSlice];
            var lower = slice == slices - 1 ? 0 : samples[(slice + 1) * SamplesPerSlice];
            for (var i = 0; i < operands.Length && lower < upper; i += 2)
            {
                AddProduct(table, i, upper, lower);
                Records.CheckRoom(sum.Ring, table.Places / 8, basis.Lanes);
            }

            var count = table.Drain(
                lines,
                sum.LimbCount,
                output.Reserve(length + (table.Places + 1) * stride, length) + length
            );
            length += (long)count * stride;
            Records.CheckRoom(sum.Ring, Interlocked.Add(ref terms, count), stride);
        }

        return length;
    }

    /// <summary>
    /// Adds the pairs with keys in (lower, upper]. For each lower run of the first operand, they begin and end no
    /// later.
    /// </summary>
    private void AddProduct(LineTable table, int operand, ulong upper, ulong lower)
    {
        TermRun* first = runs + starts[operand + 1],
            from = runs + starts[operand + 2],
            to = from;
        for (var a = runs + starts[operand]; a < first && to > first; a++)
        {
            while (to > first && a->Key + to[-1].Key <= lower)
            {
                to--;
            }

            while (from > first && a->Key + from[-1].Key <= upper)
            {
                from--;
            }

            sum.Ring.Budget.Check();
            for (var b = from; b < to; b++)
            {
                table.Add(a->Key + b->Key, a, b);
            }
        }
    }

    private sealed record Operand(Polynomial Polynomial, ulong[] Monomials, long EarlierTerms);
}
