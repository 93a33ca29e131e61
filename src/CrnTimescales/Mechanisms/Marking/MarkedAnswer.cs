using CrnTimescales.Expressions;
using CrnTimescales.Foundation;
using CrnTimescales.Mechanisms.Limits;

namespace CrnTimescales.Mechanisms.Marking;

/// <summary>From the best to the worst.</summary>
internal enum Mark
{
    Right,
    Limit,
    Wrong,
}

/// <summary>The verdict on an answer, with its reasons.</summary>
/// <param name="Mark">The verdict.</param>
/// <param name="Reading">The answer as it was understood.</param>
/// <param name="Multiple">The multiple of the target's d/dt that it was taken to give.</param>
internal sealed record MarkedAnswer(Mark Mark, Expr Reading, Rational Multiple)
{
    /// <summary>The limit that the answer is, or that its <see cref="Mistakes"/> are measured against.</summary>
    public LawForm? Limit { get; init; }

    /// <summary>Whether the steady state is proved not to exist in that limit.</summary>
    public bool IsBeyondSteadyState { get; init; }

    /// <summary>For a wrong answer, whether it is proved to be no limit either.</summary>
    public bool IsNoLimit { get; init; }

    public ImmutableArray<Discrepancy> Mistakes { get; init; } = [];

    /// <summary>Whether <see cref="Mistakes"/> are the whole of the difference.</summary>
    public bool IsExplained { get; init; }

    public Counterexample? Counterexample { get; init; }
}
