using CrnTimescales.Networks;
using CrnTimescales.Reduction;
using CrnTimescales.Reduction.Branches;
using CrnTimescales.Reduction.Chains;
using CrnTimescales.Reduction.Hyperbolicity;
using CrnTimescales.Reduction.Symbols;
using CrnTimescales.Reports.Documents;

namespace CrnTimescales.Reports.Timescales;

/// <summary>Why the chain of slow manifolds ends, and what it ends on.</summary>
internal sealed class Ending(Wording words)
{
    private const int MostEquilibria = 6;

    private readonly Findings findings = words.Findings;
    private readonly ChainEnd end = words.Findings.Chain.End;

    public IEnumerable<Block> Blocks()
    {
        if (findings.Levels.Length < findings.Chain.Levels.Length)
        {
            yield break;
        }

        var points = Equilibria.Of(findings).ToList();
        yield return new Paragraph(Prose.Of($"{new Strong("The end of the chain.")} {Reason()}"));
        if (end.Kind == EndKind.IsolatedEquilibria)
        {
            foreach (var point in points.Take(MostEquilibria))
            {
                var relation = point.IsExact ? "=" : "≈";
                ImmutableArray<Equation> rows = point.Values is { } values
                    ? [.. words.Graded.Species.Zip(values, (v, value) => new Equation(words.Printer.Symbol(v), words.Shown(value), relation))]
                    : [.. Equilibria.Equations(findings).Select(equation => words.Balanced(equation, relation))];
                yield return new Paragraph(Prose.Of($"{Introduce(point, points.Count)}{(rows.IsEmpty ? "." : point.Values is null ? ". They lie where" : ":")}"));
                if (!rows.IsEmpty)
                {
                    yield return new Equations(rows);
                }
            }
        }
        else if (end.Branch is { } branch)
        {
            yield return new Equations([.. words.Defining(branch)]);
        }

        if (end.Branches.Length > 1 && (end.Kind != EndKind.IsolatedEquilibria || end.Branches.Any(other => other.Dimension > words.Graded.Totals.Length)))
        {
            yield return new Paragraph("The last flow vanishes on these branches:");
            yield return new BranchWording(words).Table(end.Branches, null, findings.Levels.Length + 1);
        }
    }

    private Prose Reason()
    {
        var totals = words.Graded.Totals.Length;
        var each = totals == 0 ? (Prose)"" : Prose.Of($" for each value of {words.Names(words.Graded.Totals.Select(total => total.Variable))}");
        return end.Kind switch
        {
            EndKind.NoEquilibria => "The last flow has no equilibrium without negative species, so it never comes to rest.",
            EndKind.IsolatedEquilibria => Prose.Of($"The equilibria of the last flow are isolated{each}, so no slower timescale follows.{Family()}"),
            EndKind.ExactEquilibria when end.Branch is null => "Nothing moves on that manifold: it consists of true equilibria of the full model, for every eps.",
            EndKind.ExactEquilibria => Prose.Of($"The last flow comes to rest on a manifold of dimension {end.Branch.Dimension}, of true equilibria of the full model:"),
            EndKind.LossOfHyperbolicity => Prose.Of($"The last flow vanishes on a manifold of dimension {end.Branch!.Dimension} that cannot be reduced: {BranchWording.Why(end.Branch.Defect)}. It is given by"),
            EndKind.NoFlow => Wording.Join(
                Prose.Of($"There is no flow through {Wording.EpsTo(end.Depth)} on {(end.Branch is null ? "that" : "the next")} manifold, and no proof that it consists of equilibria."),
                end.Stop is null ? Prose.Of($"{new Code("--depth")} searches further.") : Prose.Of($"The search stopped because {end.Stop.Message}."),
                end.Branch is null ? null : "It is given by"),
            EndKind.LevelLimit => Prose.Of($"Deeper levels were not looked for, as {new Code("--levels")} asked."),
            _ => Prose.Of($"Whether a slower manifold lies inside is undecided: {AnalysisReport.Cause(end.Stop!)}. {new Code("--numeric")} often settles it."),
        };
    }

    private string Family() => words.Graded.Totals.Length is 1 or 2 && !end.Branches.IsEmpty
        ? $" As the {(words.Graded.Totals.Length == 1 ? "total varies, they form a curve" : "totals vary, they form a surface")} of equilibria."
        : "";

    private Prose Introduce(Equilibrium point, int count)
    {
        var stability = point.Branch.Stability;
        var kind = stability?.Kind switch
        {
            null => "not hyperbolic",
            StabilityKind.Attracting => "stable",
            StabilityKind.Repelling => "unstable",
            StabilityKind.Saddle => "a saddle",
            _ => null,
        };
        var isCertain = point.Branch.Species.Where((_, s) => words.Alphabet[words.Graded.Species[s]].IsPositive).All(value => value.IsZero || words.Alphabet.ManifestSign(value) > 0);
        var conditions = stability?.Conditions ?? [];
        var verdict = kind is not null ? Prose.Of($"{(point.Values is null ? "each" : "it")} is {kind}")
            : point.Values is not null && conditions.Length is 1 or 2 && conditions.All(f => f.Numerator.TermCount <= 8) && !conditions.Any(f => f.IsConstant)
                ? Prose.Of($"it is stable where {Wording.Inline(conditions.Select(words.Positive))}")
                : (Prose)"stability was not settled for all constants";
        return point.Values is null
            ? Prose.Of($"{(count == 1 ? "They have" : "Any others have")} no rational formula{(words.Graded.Totals.IsEmpty ? "" : " in the totals")}, and {verdict}")
            : Prose.Of($"{(count == 1 ? "There is one" : "Here is one")}{(isCertain ? "" : ", as long as it makes no species negative")}, and {verdict}");
    }
}
