using CrnTimescales.Expressions;
using CrnTimescales.Mechanisms;
using CrnTimescales.Mechanisms.Steady;
using CrnTimescales.Reports.Documents;
using CrnTimescales.Reports.Phrases;

namespace CrnTimescales.Reports.Laws;

/// <summary>The law, the steady state behind it, and where that exists.</summary>
internal sealed class LawAnswer(RateLawFindings findings)
{
    private readonly Mechanism mechanism = findings.Mechanism;

    public ImmutableArray<Block> Opening() =>
        Block.Present(
            new Equations([new(new TimeDerivative(mechanism.NameOf(findings.Law.Target)), findings.Rates[findings.Law.Target])]),
            new Equations([.. findings.Printer.Names.Select(NetworkPhrases.Defined)])
        );

    public ImmutableArray<Block> SteadyState() =>
        Block.Under(
            new Heading(1, "The steady state"),
            new Equations([.. findings.Concentrations.Select(one => new Equation(Expr.Symbol(mechanism.NameOf(one.Key)), one.Value))])
        );

    public ImmutableArray<Block> Validity() =>
        Block.Under(
            new Heading(1, "When it holds"),
            new Equations([.. findings.Conditions.Select(one => new Equation(one, Expr.Zero, ">"))])
        );
}
