using CrnTimescales.Algebra;
using CrnTimescales.Expressions;
using CrnTimescales.Mechanisms.Steady;
using CrnTimescales.Networks;
using CrnTimescales.Reduction.Symbols;

namespace CrnTimescales.Mechanisms.Derivations;

/// <summary>King and Altman's form of the steady state of one pool whose forms turn into each other.</summary>
internal static class WeightLines
{
    private const int FewestForms = 4;

    /// <summary>Whether each step turns one form into one other, and substitution would swell.</summary>
    public static bool Suit(Worksheet sheet)
    {
        var (state, mechanism) = (sheet.State, sheet.Mechanism);
        bool TurnsOneForm(Process process) =>
            mechanism.Unknowns.Where(i => !process[i].IsZero).OrderBy(i => process[i]).ToList() switch
            {
                [] => true,
                [var from, var to] => (-process[from]).IsOne
                    && process[to].IsOne
                    && !sheet.UnknownsIn(process.Rate / mechanism.Concentration(from)).Any(),
                _ => false,
            };
        var steps = state.Solution.Path.Steps.FindAll(step => !step.From.HasTotal);
        return !state.Balances.IsGraded
            && state.Solution.Left.IsEmpty
            && mechanism.Pools is [{ Sinks.IsEmpty: true } pool]
            && pool.Weights.Count == mechanism.Unknowns.Length
            && pool.Weights.Count >= FewestForms
            && pool.Weights.All(one => one.Value.IsOne && mechanism.VolumeOf(one.Key).Equals(mechanism.Ring.One))
            && mechanism.Processes.All(TurnsOneForm)
            && (
                steps.Exists(step => sheet.UnknownsIn(step.Value).Count() > 1)
                || steps.Count(step => step.From is SubstitutedRelation) > 1
            );
    }

    /// <summary>
    /// Writes the weights and the shares, and gives the lines whose values go into the rate, in turn.
    /// </summary>
    public static ImmutableArray<int> ValuesFor(
        RationalFunction rate,
        Worksheet sheet,
        RelationLines relations,
        FreshNames names
    )
    {
        var (state, mechanism) = (sheet.State, sheet.Mechanism);
        ImmutableArray<int> balances =
        [
            .. state.Balances.Relations.Where(one => !one.HasTotal).Select(one => relations.Of(one).Id),
        ];
        var forms = mechanism.Unknowns.Select(mechanism.NameOf).ToList();
        var isPlain = forms.TrueForAll(form => form.All(char.IsAsciiLetterOrDigit));
        var symbols = forms.Select((form, i) => Expr.Symbol(names.Take(isPlain ? $"w_{form}" : $"w{i + 1}"))).ToList();
        ImmutableArray<int> weights =
        [
            .. ImmutableArray
                .CreateRange(mechanism.Unknowns, state.Concentration)
                .WithoutContent()
                .Select(
                    (weight, i) =>
                        sheet.Add(
                            DerivationStage.Solving,
                            symbols[i],
                            sheet.Print(weight),
                            new WeightOfForm(forms[i], balances)
                        )
                ),
        ];
        var share = new ShareOfPool(relations.Of(state.Balances.Relations.Single(one => one.HasTotal)).Id, weights);
        var total = sheet.Symbol(mechanism.TotalOf(mechanism.Pools[0]));
        return
        [
            .. from i in Enumerable.Range(0, forms.Count)
            where sheet.Variables.DependsOn(rate, mechanism.VariableOf(mechanism.Unknowns[i]))
            select sheet.Add(
                DerivationStage.Solving,
                Expr.Symbol(forms[i]),
                total * symbols[i] / Expr.Sum(symbols),
                share
            ),
            .. weights,
        ];
    }
}
