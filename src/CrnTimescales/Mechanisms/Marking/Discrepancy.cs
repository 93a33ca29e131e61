using CrnTimescales.Expressions;
using CrnTimescales.Foundation;
using CrnTimescales.Mechanisms.Limits;

namespace CrnTimescales.Mechanisms.Marking;

/// <summary>One way in which an answer differs from the law, or from one of its limits. Each is proved.</summary>
internal abstract record Discrepancy;

/// <summary>The answer is this number times what it should be.</summary>
internal sealed record WrongNumber(Rational Times) : Discrepancy;

/// <summary>The answer is this product of constants times what it should be, apart from any orders.</summary>
internal sealed record WrongConstant(Expr Times) : Discrepancy;

/// <summary>The orders in a concentration differ where it is low, or high, or both.</summary>
internal sealed record WrongOrder(string Species, OrderRange Given, OrderRange Expected) : Discrepancy
{
    /// <summary>Whether the answer's order is the same between the two ends.</summary>
    public required bool IsGivenConstant { get; init; }

    public required bool IsExpectedConstant { get; init; }
}

/// <summary>
/// It is right once the second name is put for the first, and, if they are swapped, the first for the second.
/// </summary>
internal sealed record WrongSymbol(string Given, string Expected, bool IsSwapped) : Discrepancy;

/// <summary>With one side of the fraction made what it should be, the other lacks some terms or has others.</summary>
/// <param name="IsBelow">Whether the terms are the denominator's.</param>
/// <param name="OtherSide">The side that was made alike.</param>
/// <param name="Missing">Their sum, or 0.</param>
/// <param name="Extra">Their sum, or 0.</param>
internal sealed record WrongTerms(bool IsBelow, Expr OtherSide, Expr Missing, Expr Extra) : Discrepancy;

/// <summary>A sum that both have as a factor stands to another power.</summary>
internal sealed record WrongPower(Expr Sum, int Given, int Expected) : Discrepancy;

/// <summary>It holds intermediates or carriers.</summary>
/// <param name="Species">Their names.</param>
/// <param name="IsEqual">Whether their steady values make it the law.</param>
internal sealed record IntermediatesLeft(ImmutableArray<string> Species, bool IsEqual) : Discrepancy;

/// <summary>It is Sign times the d/dt of another species.</summary>
internal sealed record OtherSpecies(string Species, int Sign) : Discrepancy;

/// <summary>The law is a limit of the answer.</summary>
internal sealed record NotSimplified : Discrepancy;

/// <summary>Values at which the steady state exists, and the answer and the law differ.</summary>
internal sealed record Counterexample(
    ImmutableArray<(string Name, double Value)> Values,
    double Given,
    double Expected
);
