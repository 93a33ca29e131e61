using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;
using CrnTimescales.Foundation;

namespace CrnTimescales.Algebra.Kernels;

/// <summary>
/// Long integers as their residues modulo primes just below 2^26, four to a vector. A product then costs one
/// instruction a vector, where limbs cost their number squared, and thousands of products add up before anything has to
/// be reduced. The Chinese remainder theorem rebuilds a result exactly, since the primes' product exceeds a proved
/// bound on it.
/// </summary>
internal sealed unsafe class ResidueBasis
{
    /// <summary>How many products of two residues, each below 2^52, a folded sum can take.</summary>
    public const int ProductsPerFold = 2000;

    /// <summary>How many sums beyond its last a convolution may add zero to.</summary>
    public const int Overshoot = 3;

    private const int PrimeBits = 26;
    private const int MostVectors = 64;
    private const int FractionBits = 52;

    private static readonly ResidueBasis?[] Known = new ResidueBasis?[MostVectors + 1];

    private readonly int limbs;

    // One entry for each prime p. R is 2^32, by which each of Montgomery's reductions divides.
    private readonly long* primes;
    private readonly long* inverses;
    private readonly long* radixes;
    private readonly long* weights;
    private readonly long* reciprocals;

    // R·2^(16k) modulo each prime, for each k in turn.
    private readonly long* places;

    // The primes' product M over each prime, and lastly M itself, in limbs.
    private readonly ulong* cofactors;

    // Keeps the pinned memory above alive.
    private readonly long[] memory;

    private ResidueBasis(int vectors)
    {
        (Lanes, limbs) = (4 * vectors, Limbs.For(4 * vectors * PrimeBits + 2 * PrimeBits));
        memory = GC.AllocateArray<long>((5 + 4 * limbs) * Lanes + (Lanes + 1) * limbs, pinned: true);
        primes = (long*)Unsafe.AsPointer(ref memory[0]);
        inverses = primes + Lanes;
        radixes = inverses + Lanes;
        weights = radixes + Lanes;
        reciprocals = weights + Lanes;
        places = reciprocals + Lanes;
        cofactors = (ulong*)(places + 4 * limbs * Lanes);
        var (product, modulus) = (BigInteger.One, new Modulus((1 << PrimeBits) + 1));
        for (var lane = 0; lane < Lanes; lane++)
        {
            modulus = modulus.NextPrime();
            product *= primes[lane] = (long)modulus.Value;
        }

        Limbs.Write(limbs, cofactors + Lanes * limbs, product);
        for (var lane = 0; lane < Lanes; lane++)
        {
            Describe(lane, product / primes[lane]);
        }
    }

    public int Lanes { get; }

    /// <summary>
    /// A basis for integers of magnitude up to 2^bits, or null if they are too long or the processor lacks the
    /// instructions.
    /// </summary>
    public static ResidueBasis? For(long bits)
    {
        // The primes' product falls short of its power of two by less than a bit, and rebuilding needs two bits to
        // spare.
        var vectors = (bits + 3) / (4 * PrimeBits) + 1;

        // A basis that lost a race could be collected while its pointers are in use, so only the one that is kept is
        // handed out.
        return Avx2.IsSupported && vectors <= MostVectors
            ? LazyInitializer.EnsureInitialized(ref Known[vectors], () => new((int)vectors))
            : null;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void MultiplyAdd(ulong* sum, ulong* a, ulong* b) =>
        Avx2.Add(Avx.LoadVector256((long*)sum), Avx2.Multiply(Avx.LoadVector256((int*)a), Avx.LoadVector256((int*)b)))
            .Store((long*)sum);

    /// <summary>Adds a[i]·b[j] to sums[i + j]. Four terms of a stay in registers while b slides past them.</summary>
    public void Convolve(ulong* sums, ulong* a, int aLength, ulong* b, int bLength)
    {
        nint lanes = Lanes;
        var zero = Vector256<int>.Zero;
        for (var left = aLength; left > 0; left -= 4, a += 4 * lanes, sums += 4 * lanes)
        {
            for (nint lane = 0; lane < lanes; lane += 4)
            {
                var a0 = Load(a + lane);
                var a1 = left > 1 ? Load(a + lane + lanes) : zero;
                var a2 = left > 2 ? Load(a + lane + 2 * lanes) : zero;
                var a3 = left > 3 ? Load(a + lane + 3 * lanes) : zero;

                // What the terms of b so far owe to the next three sums.
                Vector256<long> next = default,
                    second = default,
                    third = default;
                var sum = (long*)sums + lane;
                for (ulong* term = b + lane, end = term + bLength * lanes; term < end; term += lanes, sum += lanes)
                {
                    var factor = Load(term);
                    (Avx.LoadVector256(sum) + next + Avx2.Multiply(a0, factor)).Store(sum);
                    next = second + Avx2.Multiply(a1, factor);
                    second = third + Avx2.Multiply(a2, factor);
                    third = Avx2.Multiply(a3, factor);
                }

                (Avx.LoadVector256(sum) + next).Store(sum);
                (Avx.LoadVector256(sum + lanes) + second).Store(sum + lanes);
                (Avx.LoadVector256(sum + 2 * lanes) + third).Store(sum + 2 * lanes);
            }
        }
    }

    /// <summary>Writes the residues, each between -p and p, of the coefficients times a scale.</summary>
    public void Split(Polynomial polynomial, BigInteger scale, ulong* target)
    {
        var (count, own, lanes, top) = (polynomial.TermCount, polynomial.LimbCount, Lanes, polynomial.Bits / 16);
        var scales = stackalloc long[lanes];
        if (!scale.IsOne)
        {
            var digits = stackalloc ulong[limbs];
            Limbs.Write(limbs, digits, scale << 32);
            for (var lane = 0; lane < lanes; lane += 4)
            {
                Residue((ushort*)digits, (int)(scale.GetBitLength() + 32) / 16, lane).Store(scales + lane);
            }
        }

        var scaled = !scale.IsOne;
        fixed (ulong* digits = polynomial.Digits)
        {
            for (var term = 0; term < count; term++, target += lanes)
            {
                for (var lane = 0; lane < lanes; lane += 4)
                {
                    var residue = Residue((ushort*)(digits + term * own), top, lane);
                    (scaled ? Reduce(Times(residue, scales + lane), lane) : residue).Store((long*)target + lane);
                }
            }
        }
    }

    /// <summary>Brings sums below 2^57 without changing their residues.</summary>
    public void Fold(ulong* sums)
    {
        for (var lane = 0; lane < Lanes; lane += 4)
        {
            Fold(Avx.LoadVector256((long*)sums + lane), lane).Store((long*)sums + lane);
        }
    }

    /// <summary>Uses up the sums, and writes the integer nearest zero that has their residues.</summary>
    public void Rebuild(ulong* sums, int length, ulong* target)
    {
        // The integer is Σ y·M/p less the nearest multiple of M, and Σ y/p says which. It is far from a half, so a
        // rough sum will do.
        var fraction = Vector256<long>.Zero;
        for (var lane = 0; lane < Lanes; lane += 4)
        {
            var y = Reduce(
                Times(Reduce(Fold(Avx.LoadVector256((long*)sums + lane), lane), lane), weights + lane),
                lane
            );
            y = Avx2.Add(y.AsInt32(), Avx.LoadVector256((int*)(primes + lane))).AsInt64();
            y.Store((long*)sums + lane);
            fraction += Times(y, reciprocals + lane);
        }

        var multiple = (Vector256.Sum(fraction) + (1L << (FractionBits - 1))) >> FractionBits;
        long carry = 0;
        for (var limb = 0; limb < length; limb++)
        {
            var halves = (uint*)(cofactors + limb);
            long low = carry,
                high = 0,
                spill = 0;
            for (var lane = 0; lane < Lanes; lane++, halves += 2 * limbs)
            {
                low += (long)sums[lane] * halves[0];
                high += (long)sums[lane] * halves[1];

                // Each product is below 2^59, so carrying at every eighth keeps both sums within a word.
                if ((lane & 7) == 7)
                {
                    (high, low) = (high + (low >> 32), low & uint.MaxValue);
                    (spill, high) = (spill + (high >> 32), high & uint.MaxValue);
                }
            }

            low -= multiple * halves[0];
            high += (low >> 32) - multiple * halves[1];
            target[limb] = (uint)low | ((ulong)high << 32);
            carry = spill + (high >> 32);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector256<int> Load(ulong* residues) => Avx.LoadVector256((int*)residues);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector256<long> Times(Vector256<long> a, long* b) =>
        Avx2.Multiply(a.AsInt32(), Avx.LoadVector256((int*)b));

    /// <summary>
    /// The residues of an integer in 16-bit digits, of which the one at <paramref name="top"/> is signed.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Vector256<long> Residue(ushort* digits, int top, int lane)
    {
        var place = places + lane;
        var sum = Vector256<long>.Zero;
        for (var k = 0; k < top; k++, place += Lanes)
        {
            sum += Times(Vector256.Create((int)digits[k]).AsInt64(), place);
        }

        return Reduce(sum + Times(Vector256.Create((int)(short)digits[top]).AsInt64(), place), lane);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Vector256<long> Fold(Vector256<long> sum, int lane) =>
        Times(sum >>> 32, radixes + lane) + (sum & Vector256.Create((long)uint.MaxValue));

    /// <summary>
    /// Montgomery's reduction of values below 2^31·p: value/R, between -p and p, in the low half of each lane.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Vector256<long> Reduce(Vector256<long> value, int lane) =>
        (value - Times(Times(value, inverses + lane), primes + lane)) >>> 32;

    private void Describe(int lane, BigInteger cofactor)
    {
        var modulus = new Modulus((ulong)primes[lane]);
        var radix = (1UL << 32) % modulus.Value;
        Limbs.Invert(1, (ulong*)inverses + lane, modulus.Value);
        Limbs.Write(limbs, cofactors + lane * limbs, cofactor);
        radixes[lane] = modulus.Symmetric(radix);
        weights[lane] = (long)
            modulus.Multiply(modulus.Multiply(radix, radix), modulus.Inverse(modulus.Reduce(cofactor)));
        reciprocals[lane] = (1L << FractionBits) / primes[lane];
        for (var k = 0; k < 4 * limbs; k++, radix = modulus.Multiply(radix, 1 << 16))
        {
            places[k * Lanes + lane] = (long)radix;
        }
    }
}
