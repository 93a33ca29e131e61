using CrnTimescales.Expressions;

namespace CrnTimescales.Numerics.Terms;

/// <summary>A formula, and its value at the state for which it was derived.</summary>
internal sealed record LocalFormula(Expr Expression, double Value);

/// <summary>
/// Keeps the best of the formulas that are offered for a quantity. One counts only if it has the quantity's size and
/// also its sensitivity to every constant and species, so that none is right by chance.
/// </summary>
/// <param name="algebra">Of the formulas.</param>
/// <param name="forms">For the same algebra.</param>
/// <param name="size">The quantity.</param>
/// <param name="wanted">Its logarithmic sensitivities, as a <see cref="Piece"/> has them.</param>
internal sealed class FormulaChoice(LocalAlgebra algebra, ShortForms forms, double size, Dictionary<int, double> wanted)
{
    // How far the value may be off, as a factor; and each sensitivity, or each share of one that is larger than 1.
    private const double Factor = 1.95;
    private const double Drift = 0.48;

    private const int Longest = 29;
    private const int LongestDraft = 150;

    // A formula pays this many names for the square of its error, so a term of a tenth is worth its name.
    private const double PriceOfError = 60;

    private Rated? best;
    private Rated? draft;

    public LocalFormula? Best { get; private set; }

    /// <summary>
    /// The logarithm of the factor by which the best is off, plus the norm of its sensitivities' errors.
    /// </summary>
    public double Error => best?.Error ?? double.PositiveInfinity;

    public void Offer(IEnumerable<Monomial> formulas)
    {
        foreach (var rated in formulas.Select(Keep).OfType<Rated>())
        {
            draft = draft?.Promise <= rated.Promise ? draft : rated;
        }
    }

    /// <summary>Drops terms one by one, while that pays, from the most promising offer since the last call.</summary>
    public void Shorten()
    {
        while (draft is { } last)
        {
            var next = forms.WithOneTermLess(last.Formula).Select(Keep).MinBy(one => one?.Cost);
            draft = next?.Cost < last.Cost || last.Length > Longest ? next : null;
            draft = draft is null ? null : Keep(forms.Named(draft.Formula));
        }
    }

    private Rated? Keep(Monomial formula)
    {
        var (miss, length) = (Math.Abs(Math.Log(formula.Value / size)), formula.Length);
        if (length > LongestDraft || !(miss < Math.Log(Factor)))
        {
            return null;
        }

        algebra.Budget.Spend(10L * (wanted.Count + length));
        var (own, drift, squares) = (new Dictionary<int, double>(), 0.0, 0.0);
        formula.AddSensitivities(own, 1);
        foreach (var (id, sensitivity) in wanted)
        {
            own[id] = (own.GetValueOrDefault(id) - sensitivity) / Math.Max(1, Math.Abs(sensitivity));
        }

        foreach (var difference in own.Values)
        {
            (drift, squares) = (Math.Max(drift, Math.Abs(difference)), squares + (difference * difference));
        }

        var rated = new Rated(formula, length, miss + Math.Sqrt(squares));
        if (
            drift < Drift
            && length <= Longest
            && !(best?.Cost <= rated.Cost)
            && ShortForms.Written(formula) is { } written
        )
        {
            (best, Best) = (rated, new(written, formula.Value));
        }

        return drift < 1.5 * Drift ? rated : null;
    }

    private sealed record Rated(Monomial Formula, int Length, double Error)
    {
        // A name weighs more in a formula that is long already.
        public double Cost => Length * (1 + (Math.Min(Length, Longest) / 20.0)) + (PriceOfError * Error * Error);

        // Length can be lost by dropping terms, and error cannot.
        public double Promise => (Length / 4.0) + (PriceOfError * Error * Error);
    }
}
