using CrnTimescales.Algebra;
using CrnTimescales.Expressions;
using CrnTimescales.Expressions.Graphs;
using CrnTimescales.Foundation;
using CrnTimescales.Networks;
using CrnTimescales.Reduction.Chains;
using CrnTimescales.Reduction.Diagnostics;
using CrnTimescales.Reduction.Fields;
using CrnTimescales.Reduction.Hyperbolicity;
using CrnTimescales.Reduction.Printing;
using CrnTimescales.Reduction.Symbols;

namespace CrnTimescales.Numerics.Formulas;

/// <summary>
/// A level of the exact analysis as a reduced model, in the actual concentrations and the user's time.
/// </summary>
internal sealed class ExactModel
{
    private const int MostTermsInASum = 50;

    private readonly Level level;
    private readonly TruncatedLevel series;
    private readonly GradedField graded;
    private readonly VariableTable variables;
    private readonly Printer printer;
    private readonly ExprGraph graph;
    private readonly ReducedModelBuilder builder;

    // What stands for each of the analysis's names in the model, where that is not the name itself.
    private readonly Dictionary<string, Expr> renamed = [];

    private ExactModel(Level level, int order)
    {
        (this.level, series, graded, variables) = (level, new(level, order), level.Graded, level.Graded.Variables);
        (printer, graph) = (new(graded), new(variables.Budget));
        builder = new(graded.Network, graph);
    }

    /// <summary>The model of an order, as <see cref="Reduced.Truncation"/> counts it.</summary>
    public static ReducedModel Of(Level level, int order) => new ExactModel(level, order).Build(isProjected: false);

    /// <summary>The same with its <see cref="ReducedModel.Fibres"/>, which takes further algebra.</summary>
    public static ReducedModel WithProjection(Level level, int order) =>
        new ExactModel(level, order).Build(isProjected: level.Above is null);

    private ReducedModel Build(bool isProjected)
    {
        var (network, space) = (graded.Network, level.Space);
        var laws = series.Laws;
        var kept = builder.AddLaws(laws);
        foreach (var law in laws.Where(law => kept.Contains(law.Namesake) && law.Weights.Support.Length == 1))
        {
            renamed[law.Name] = law.Expression;
        }

        // A coordinate that bears a species' name, and differs from it beyond the leading order, needs another name.
        List<int> indices =
        [
            .. space.Free.Where(v => variables[v].Role != Role.Total && !kept.Contains(graded.Species.IndexOf(v))),
        ];
        foreach (var variable in indices)
        {
            var (name, s) = (variables.Name(variable), graded.Species.IndexOf(variable));
            var isOwn = s >= 0 && series.IsCoordinate(s) && kept.Add(s);
            renamed[name] = Expr.Symbol(
                s < 0 ? NameFor(name)
                : isOwn ? name
                : builder.Names.Take(name + "_base")
            );
        }

        foreach (var constraint in space.Constraints)
        {
            renamed[variables.Name(constraint.Variable)] = graph.Placeholder(
                variables.Name(constraint.Variable) + "_order0"
            );
        }

        foreach (var variable in indices)
        {
            var (k, shift) = (space.Free.IndexOf(variable), graded.TimeShift + variables[variable].Scale);
            var flow = Expr.Sum(series.FlowOrders.Select(i => Written(level.FreeFlow(i)[k], i + shift)));
            var volume = network.Species.ElementAtOrDefault(graded.Species.IndexOf(variable))?.Volume;
            builder.AddVariable(
                new(renamed[variables.Name(variable)].Name) { Equation = flow, Volume = volume },
                InFullNames(variable)
            );
        }

        foreach (var (s, species) in network.Species.Index().Where(one => !kept.Contains(one.Index)))
        {
            var terms = series
                .Species[s]
                .Select(part => Written(part.Value, part.Order + graded.System.ScaleOf(species)));
            builder.Eliminate(species, series.Balanced.GetValueOrDefault(s) ?? Expr.Sum(terms));
        }

        foreach (var input in graded.OpaqueDefinitions.ExceptBy(network.Names(), one => one.Name).ToList())
        {
            builder.Define(input.Name, input.Value);
        }

        builder.Implicit = space.Constraints.IsEmpty ? null : Constraints();
        var model = builder.Finish(network.Species.Length - space.Dimension, series.Truncation, graded.TimeShift) with
        {
            Level = level.Number,
            KeepsLaws = series.KeepsLaws,
            OfOrderOne = new(() => Of(level, 1), LazyThreadSafetyMode.PublicationOnly),
            FromSeries =
            [
                .. network
                    .Species.Where((_, s) => !kept.Contains(s) && !series.Balanced.ContainsKey(s))
                    .Select(one => one.Name),
            ],
            HasLongFlow = series.FlowOrders.Length > series.Truncation.Order,
            AreCoordinatesApproximate = indices.Exists(variable => !kept.Contains(graded.Species.IndexOf(variable))),
            Cautions = [.. Cautions()],
        };
        var fibres = isProjected ? variables.Budget.Try(Allowance.Remark, () => Fibres(indices)).Value : null;
        model = (model with { Fibres = fibres }).WithSteppedTotals(network);

        // The run's branch may exist only without some species and constants, which the formulas then lack.
        var absent = network.Split.Absent.ToLookup(name => network.Species.Any(species => species.Name == name));
        return model.Hold(absent[true].ToHashSet(), absent[false].Select(Expr.Symbol));
    }

    private IEnumerable<string> Cautions()
    {
        if (level.LevelsFromFirst.Any(one => one.Stability.Kind is StabilityKind.Repelling or StabilityKind.Saddle))
        {
            yield return "the slow manifold does not attract, so the full model's solutions near it can leave it";
        }

        if (level.LevelsFromFirst.Any(one => one.Choice.IsMissed))
        {
            yield return "the full model's run from the initial values does not come to this slow manifold";
        }

        if (graded.Network.Split.Absent is [_, ..] absent)
        {
            yield return $"this slow manifold exists only with {string.Join(", ", absent)} at 0, so it serves no other value";
        }
    }

    private ImplicitPart Constraints()
    {
        var constraints = level.Space.Constraints;
        var residuals = constraints.Select(constraint => RateLaws.Unscale(graded, constraint.Equation)).ToList();
        return new(
            [
                .. constraints.Select(constraint => new Unknown(
                    renamed[variables.Name(constraint.Variable)].Name,
                    InFullNames(constraint.Variable),
                    1
                )),
            ],
            [.. residuals.Select(Interned)],
            [
                .. residuals.SelectMany(residual =>
                    constraints.Select(constraint => Interned(variables.Partial(residual, constraint.Variable)))
                ),
            ],
            IsFastFlow: false
        );
    }

    private FibreMap? Fibres(List<int> indices)
    {
        if (SlowStart.Of(level) is not { Remaining.IsEmpty: true } start)
        {
            return null;
        }

        var values = start
            .Initial.Zip(graded.Species)
            .ToDictionary(pair => variables.Name(pair.First), pair => printer.Symbol(pair.Second));
        foreach (var (variable, value) in start.Solved)
        {
            values[variables.Name(variable)] = WithoutRoots(printer.Factored(value), values);
        }

        return indices.Select(variables.Name).All(values.ContainsKey)
            ? builder.Fibres(indices.Select(variable => values[variables.Name(variable)])) with
            {
                Parts =
                [
                    .. graded.Laws.Select(law => new Definition(law.Name, law.Expression)),
                    .. graded.OpaqueDefinitions.ExceptBy(graded.Network.Names(), one => one.Name),
                ],
            }
            : null;
    }

    private Expr WithoutRoots(Expr formula, Dictionary<string, Expr> values) =>
        formula.Replace(leaf =>
            values.GetValueOrDefault(leaf.Name)
            ?? (
                variables.Find(leaf.Name) is { } root && variables[root].RootOf is not null
                    ? WithoutRoots(printer.Meaning(root), values)
                    : null
            )
        );

    /// <summary>Null for a coordinate of the user's own chart.</summary>
    private Expr? InFullNames(int variable)
    {
        if (variables[variable].Formula is not null)
        {
            return graded.Network.ExpandedDefinitions()[variables.Name(variable)];
        }

        var formula = WithoutRoots(printer.Symbol(variable), []);
        int?[] indices = [.. formula.Symbols().Select(variables.Find)];
        return indices.Any(v => v is { } found && variables[found].Role == Role.Coordinate)
            ? null
            : formula.Replace(leaf =>
                variables.Find(leaf.Name) is not { } v
                    ? null
                    : (graded.Laws.FirstOrDefault(law => law.Name == leaf.Name)?.Expression ?? leaf)
                        / Expr.Power(Expr.Eps, v == variable ? 0 : variables[v].Scale)
            );
    }

    /// <summary>eps^power times a function of the scaled variables.</summary>
    private Expr Written(RationalFunction f, int power) => Interned(RateLaws.Unscale(graded, f) * graded.EpsTo(power));

    /// <summary>Each sum is interned, so that a denominator stands once, and no line grows without bound.</summary>
    private Expr Interned(RationalFunction f) =>
        printer
            .Factored(f)
            .Fold<Expr>(
                (node, operands) =>
                    node.Kind switch
                    {
                        ExprKind.Symbol => renamed.GetValueOrDefault(node.Name) ?? DefineRoot(node),
                        ExprKind.Sum => InternedSum(operands),
                        _ => node.With(operands),
                    }
            );

    private Expr InternedSum(Expr[] terms) =>
        terms.Length <= MostTermsInASum
            ? graph.Intern(Expr.Sum(terms))
            : InternedSum([.. terms.Chunk(MostTermsInASum).Select(InternedSum)]);

    private Expr DefineRoot(Expr symbol)
    {
        // The user's own named constants are defined already.
        if (
            variables.Find(symbol.Name) is not { } root
            || variables[root].RootOf is null
            || graded.System.Definitions.Any(one => one.Name == symbol.Name)
        )
        {
            return symbol;
        }

        var name = renamed[symbol.Name] = Expr.Symbol(NameFor(symbol.Name));
        builder.Define(name.Name, WithoutRoots(printer.Meaning(root), []));
        return name;
    }

    /// <summary>A name of the analysis's, or of the user's chart, which is reserved for it already.</summary>
    private string NameFor(string name) => graded.Network.Names().Contains(name) ? name : builder.Names.Take(name);
}
