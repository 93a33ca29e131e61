namespace CrnTimescales.Expressions;

/// <summary>
/// The recurrence for the Taylor coefficients of w = f(u, …) in two variables, for formulas and for numbers alike.
/// Since w' = Σ f_u·u' in either variable, w_ij = Σ (q/j)·u_pq·(f_u)_(i-p,j-q), or with p/i where j is 0.
/// It reads only lower coefficients of f_u, so that may itself depend on w.
/// </summary>
internal static class TaylorRule
{
    /// <summary>For each coefficient u_pq of an operand that w_ij needs, its weight as Share/Whole.</summary>
    public static IEnumerable<(int P, int Q, int Share, int Whole)> Terms(int i, int j) =>
        j == 0
            ? Enumerable.Range(1, i).Select(p => (p, 0, p, i))
            : Enumerable.Range(0, i + 1).SelectMany(p => Enumerable.Range(1, j).Select(q => (p, q, q, j)));
}
