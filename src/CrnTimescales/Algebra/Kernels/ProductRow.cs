namespace CrnTimescales.Algebra.Kernels;

/// <summary>
/// One term, the monomial <see cref="Shift"/> with the coefficient <see cref="Factor"/>, times a run of terms.
/// </summary>
internal readonly unsafe struct ProductRow(ulong* shift, ulong* factor, ulong* monomials, ulong* digits, int length)
{
    public ulong* Shift { get; } = shift;

    public ulong* Factor { get; } = factor;

    public ulong* Monomials { get; } = monomials;

    public ulong* Digits { get; } = digits;

    public int Length { get; } = length;
}
