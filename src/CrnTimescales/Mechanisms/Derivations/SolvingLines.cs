using CrnTimescales.Algebra;
using CrnTimescales.Expressions;
using CrnTimescales.Mechanisms.Steady;
using CrnTimescales.Reduction.Symbols;

namespace CrnTimescales.Mechanisms.Derivations;

/// <summary>Writes those steps of a path that a rate needs: each substitution, and each unknown solved for.</summary>
internal sealed class SolvingLines(Worksheet sheet, RelationLines relations, SolutionPath path)
{
    // Larger concentrations are put straight into the rate, and not written out before.
    private const int LargestConcentration = 5;

    private readonly VariableTable variables = sheet.Variables;
    private readonly Dictionary<Solved, int> solved = [];

    /// <summary>Writes all that is needed, and gives the lines whose values go into the rate, in turn.</summary>
    public ImmutableArray<int> ValuesFor(RationalFunction rate)
    {
        var all = Needed(rate).ConvertAll(Line);
        var direct = path.Steps.FindAll(step => variables.DependsOn(rate, step.Variable));
        RationalFunction Final(Solved step) => sheet.State.Solution.Values[step.Variable];
        int Completed(Solved step) =>
            Needed(step.Value) is [_, ..] later
                ? sheet.Add(
                    DerivationStage.Result,
                    sheet.Symbol(step.Variable),
                    sheet.Print(Final(step)),
                    new ValuesPutIn(Line(step), [.. later.Select(Line)]) { IsConcentration = true }
                )
                : Line(step);
        return direct is [var only] && Final(only).Size <= LargestConcentration ? [Completed(only)] : [.. all];
    }

    /// <summary>The lines that alone give the unknowns without a closed form.</summary>
    public ImmutableArray<int> Constraints() => [.. path.Constraints.Select(one => Stated(one.From, null))];

    private List<Solved> Needed(RationalFunction f)
    {
        var (open, needed) = (sheet.UnknownsIn(f).ToHashSet(), new List<Solved>());
        foreach (var step in path.Steps.Where(step => open.Contains(step.Variable)))
        {
            needed.Add(step);
            open.UnionWith(sheet.UnknownsIn(step.Value));
        }

        return needed;
    }

    private int Line(Solved step)
    {
        if (!solved.TryGetValue(step, out var id))
        {
            var reason = new SolvedFrom(Stated(step.From, step.Variable), Choice(step))
            {
                HasZeroRoot = step.From.Value.Numerator.LowestDegree(step.Variable) > 0,
            };

            // A free form is left as the total over the sum of the forms' ratios to it, and not multiplied out.
            var (unknown, source) = (sheet.Symbol(step.Variable), sheet[reason.Source]);
            var value =
                step.From.HasTotal
                && source is { Left.Kind: ExprKind.Symbol, Right.Factors: [var first, { Kind: ExprKind.Sum } ratios] }
                && first.Equals(unknown)
                    ? source.Left / ratios
                    : sheet.Print(step.Value);
            solved[step] = id = sheet.Add(DerivationStage.Solving, unknown, value, reason);
        }

        return id;
    }

    /// <summary>A relation, with all that was put into it in one line, term by term.</summary>
    private int Stated(Relation relation, int? unknown)
    {
        var steps = new List<Solved>();
        for (; relation is SubstitutedRelation substituted; relation = substituted.Source)
        {
            steps.Insert(0, substituted.Solved);
        }

        var values = steps.ConvertAll(Line);
        var source = relations.Of(relation);
        if (steps.Count == 0)
        {
            return source.Id;
        }

        RationalFunction Put(RationalFunction term) =>
            variables.ReduceRoots(
                steps.Aggregate(term, (f, step) => variables.Substitute(f, step.Variable, step.Value))
            );
        var (gains, losses) = sheet.Sides(source.Terms);
        return sheet.Add(
            DerivationStage.Solving,
            Side(gains.ConvertAll(Put), unknown),
            Side(losses.ConvertAll(Put), unknown),
            new ValuesPutIn(source.Id, [.. values])
        );
    }

    /// <summary>The unknown is taken out of a side whose terms are all proportional to it.</summary>
    private Expr Side(List<RationalFunction> terms, int? unknown)
    {
        if (unknown is not { } x || terms.Count < 2)
        {
            return sheet.Sum(terms);
        }

        var ratios = terms.ConvertAll(term => term / variables.Ring.Variable(x));
        return ratios.Exists(ratio => variables.DependsOn(ratio, x))
            ? sheet.Sum(terms)
            : sheet.Symbol(x) * sheet.Sum(ratios.OrderBy(ratio => !ratio.IsConstant));
    }

    private RootChoice Choice(Solved step)
    {
        var hasOtherFactor =
            step.From.Value.Numerator.Factor()
                .Factors.Count(one => sheet.UnknownsIn(one.Base).Any() && variables.ManifestSign(one.Base) == 0) > 1;
        return step.Equation.Coefficients(step.Variable).Where(one => !one.IsZero).ToList() switch
        {
            _ when hasOtherFactor => RootChoice.Sampled,
            _ when step.Equation.Degree(step.Variable) == 1 => RootChoice.Only,
            [_, _] => RootChoice.PositiveRoot,
            [var c, _, var a]
                when step.Equation.Degree(step.Variable) == 2
                    && variables[step.Variable].IsPositive
                    && variables.ManifestSign(a) * variables.ManifestSign(c) < 0 => RootChoice.OtherIsNegative,
            _ => RootChoice.Sampled,
        };
    }
}
