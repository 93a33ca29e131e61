using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace CrnTimescales.Foundation;

/// <summary>
/// Eight numbers as four pairs, for machines without wider vectors. WebAssembly's interpreter spends several times as
/// many instructions on taking a <see cref="Vector256{T}"/> apart as on its arithmetic, and few on these plain fields.
/// </summary>
[method: MethodImpl(AggressiveInlining)]
internal readonly struct Quarters(Vector128<double> a, Vector128<double> b, Vector128<double> c, Vector128<double> d)
{
    private readonly Vector128<double> a = a;
    private readonly Vector128<double> b = b;
    private readonly Vector128<double> c = c;
    private readonly Vector128<double> d = d;

    [MethodImpl(AggressiveInlining)]
    public static T Sum<T>(T left, T right)
        where T : struct
    {
        var x = Unsafe.BitCast<T, Quarters>(left);
        var y = Unsafe.BitCast<T, Quarters>(right);
        return Unsafe.BitCast<Quarters, T>(new(x.a + y.a, x.b + y.b, x.c + y.c, x.d + y.d));
    }

    [MethodImpl(AggressiveInlining)]
    public static T Difference<T>(T left, T right)
        where T : struct
    {
        var x = Unsafe.BitCast<T, Quarters>(left);
        var y = Unsafe.BitCast<T, Quarters>(right);
        return Unsafe.BitCast<Quarters, T>(new(x.a - y.a, x.b - y.b, x.c - y.c, x.d - y.d));
    }

    [MethodImpl(AggressiveInlining)]
    public static Lanes Product(Lanes left, Lanes right)
    {
        var x = Unsafe.BitCast<Lanes, Quarters>(left);
        var y = Unsafe.BitCast<Lanes, Quarters>(right);
        return Unsafe.BitCast<Quarters, Lanes>(new(x.a * y.a, x.b * y.b, x.c * y.c, x.d * y.d));
    }

    /// <summary>The first four numbers are real parts, and the others imaginary.</summary>
    [MethodImpl(AggressiveInlining)]
    public static T ComplexProduct<T>(T left, T right)
        where T : struct
    {
        var x = Unsafe.BitCast<T, Quarters>(left);
        var y = Unsafe.BitCast<T, Quarters>(right);
        return Unsafe.BitCast<Quarters, T>(
            new(
                (x.a * y.a) - (x.c * y.c),
                (x.b * y.b) - (x.d * y.d),
                (x.a * y.c) + (x.c * y.a),
                (x.b * y.d) + (x.d * y.b)
            )
        );
    }

    [MethodImpl(AggressiveInlining)]
    public static Lanes Multiple(Lanes lanes, double factor)
    {
        var x = Unsafe.BitCast<Lanes, Quarters>(lanes);
        var by = Vector128.Create(factor);
        return Unsafe.BitCast<Quarters, Lanes>(new(x.a * by, x.b * by, x.c * by, x.d * by));
    }

    [MethodImpl(AggressiveInlining)]
    public static Lanes AddMultiple(Lanes sum, Lanes lanes, double factor)
    {
        var x = Unsafe.BitCast<Lanes, Quarters>(sum);
        var y = Unsafe.BitCast<Lanes, Quarters>(lanes);
        var by = Vector128.Create(factor);
        return Unsafe.BitCast<Quarters, Lanes>(
            new(x.a + (y.a * by), x.b + (y.b * by), x.c + (y.c * by), x.d + (y.d * by))
        );
    }
}
