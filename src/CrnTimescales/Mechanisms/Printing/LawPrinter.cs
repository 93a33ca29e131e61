using CrnTimescales.Algebra;
using CrnTimescales.Expressions;
using CrnTimescales.Mechanisms.Steady;
using CrnTimescales.Networks;
using CrnTimescales.Reduction.Printing;

namespace CrnTimescales.Mechanisms.Printing;

/// <summary>Writes the formulas of a rate law as a textbook does, with names for what repeats.</summary>
internal sealed class LawPrinter(RateLaw law)
{
    private readonly Printer printer = new(law.Mechanism.Field, law.State.Conditions.Needed);

    /// <summary>The names that it has made so far. Each uses only earlier ones, and the network's.</summary>
    public IReadOnlyList<Definition> Names { get; } = [];

    /// <summary>The shortest form, which may use <see cref="Names"/> and the user's definitions.</summary>
    public Expr Short(RationalFunction f) => printer.Factored(f);

    /// <summary>Factored, with no names but the user's.</summary>
    public Expr InConstants(RationalFunction f) => printer.Factored(f);
}
