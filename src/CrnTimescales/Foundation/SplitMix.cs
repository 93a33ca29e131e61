namespace CrnTimescales.Foundation;

/// <summary>
/// Steele, Lea and Flood's generator. It picks evaluation points, the same on every run; they affect the time taken and
/// never a result.
/// </summary>
internal sealed class SplitMix(ulong seed)
{
    private ulong state = seed;

    public static ulong At(ulong index)
    {
        var value = (index + 1) * 0x9E3779B97F4A7C15;
        value = (value ^ (value >> 30)) * 0xBF58476D1CE4E5B9;
        value = (value ^ (value >> 27)) * 0x94D049BB133111EB;
        return value ^ (value >> 31);
    }

    /// <summary>A number from 1 to 2^bits.</summary>
    public ulong Next(int bits = 60) => (At(state++) >> (64 - bits)) + 1;
}
