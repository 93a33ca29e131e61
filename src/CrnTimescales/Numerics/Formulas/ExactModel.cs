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
    private const int MostTermsUnnested = 5;

    private readonly Level level;
    private readonly TruncatedLevel series;
    private readonly GradedField graded;
    private readonly VariableTable variables;
    private readonly Printer printer;
    private readonly ExprGraph graph;
    private readonly ReducedModelBuilder builder;

    // Null unless the formulas are for a reader.
    private readonly LeadingSpecies? leading;

    // What stands for each of the analysis's names in the model, where that is not the name itself.
    private readonly Dictionary<string, Expr> renamed = [];

    private ExactModel(Level level, int order, bool isBrief = false)
    {
        (this.level, series, graded, variables) = (
            level,
            new(level, order, isBrief),
            level.Graded,
            level.Graded.Variables
        );
        (printer, graph) = (new(graded), new(variables.Budget));
        (builder, leading) = (new(graded.Network, graph), isBrief ? new(series) : null);
    }

    /// <summary>The model of an order, as <see cref="Reduced.Truncation"/> counts it.</summary>
    public static ReducedModel Of(Level level, int order) => new ExactModel(level, order).Build(isProjected: false);

    /// <summary>The same with its <see cref="ReducedModel.Fibres"/>, which takes further algebra.</summary>
    public static ReducedModel WithProjection(Level level, int order) =>
        new ExactModel(level, order).Build(isProjected: level.Above is null);

    /// <summary>That model in shorter formulas, and with a species in the place of a variable that is its root.</summary>
    public static ReducedModel Brief(Level level, int order) =>
        new ExactModel(level, order, isBrief: true).Build(isProjected: level.Above is null);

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
            if (series.Powers.TryGetValue(variable, out var power) && kept.Add(power))
            {
                renamed[name] = printer.Meaning(variable);
                continue;
            }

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

        NameLeadingSpecies();
        foreach (var variable in indices)
        {
            var (k, shift) = (space.Free.IndexOf(variable), graded.TimeShift + variables[variable].Scale);
            var (s, slope) = (
                PlaceOf(variable),
                graded.Ring.Variable(variable).Pow(DegreeOf(variable)).Derivative(variable)
            );
            var flow = Expr.Sum(series.FlowOrders.Select(i => Written(slope * level.FreeFlow(i)[k], i + shift)));
            var name = series.Powers.ContainsKey(variable)
                ? network.Species[s].Name
                : renamed[variables.Name(variable)].Name;
            builder.AddVariable(
                new(name) { Equation = flow, Volume = network.Species.ElementAtOrDefault(s)?.Volume },
                series.Powers.ContainsKey(variable) ? Expr.Symbol(name) : InFullNames(variable)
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
            OfOrderOne = new(
                () => new ExactModel(level, 1, leading is not null).Build(isProjected: false),
                LazyThreadSafetyMode.PublicationOnly
            ),
            FromSeries =
            [
                .. network
                    .Species.Where((_, s) => !kept.Contains(s) && !series.Balanced.ContainsKey(s))
                    .Select(one => one.Name),
            ],
            HasLongFlow = series.FlowOrders.Length > series.Truncation.Order,
            AreCoordinatesApproximate = indices.Exists(variable => !kept.Contains(PlaceOf(variable))),
            Cautions = [.. Cautions()],
        };
        var fibres = isProjected ? variables.Budget.Try(Allowance.Remark, () => Fibres(indices)).Value : null;
        model = (model with { Fibres = fibres }).WithSteppedTotals(network);

        // The run's branch may exist only without some species and constants, which the formulas then lack.
        var absent = network.Split.Absent.ToLookup(name => network.Species.Any(species => species.Name == name));
        return model.Hold(absent[true].ToHashSet(), absent[false].Select(Expr.Symbol));
    }

    /// <summary>The species that a coordinate is, or that stands for it. Negative if there is none.</summary>
    private int PlaceOf(int variable) => series.Powers.GetValueOrDefault(variable, graded.Species.IndexOf(variable));

    private int DegreeOf(int variable) =>
        series.Powers.ContainsKey(variable) ? variables[variable].RootOf!.Value.Degree : 1;

    /// <summary>A species that the totals and the variables give exactly needs no second name.</summary>
    private void NameLeadingSpecies()
    {
        var places = graded.Network.Species.Index().ToDictionary(one => one.Item.Name, one => one.Index);
        bool IsExact(int s) =>
            series.IsCoordinate(s)
            || series
                .Balanced.GetValueOrDefault(s)
                ?.Symbols()
                .Where(places.ContainsKey)
                .All(name => IsExact(places[name])) == true;
        foreach (var (variable, s, value) in leading?.Values ?? [])
        {
            var (name, actual) = (
                graded.Network.Species[s].Name,
                RateLaws.Unscale(graded, value) * graded.EpsTo(variables[variable].Scale)
            );
            renamed[variables.Name(variable)] = IsExact(s)
                ? Expr.Symbol(name)
                : graph.Intern(Interned(actual), name + "_order0");
        }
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
            ? builder.Fibres(
                indices.Select(variable => Raised(values[variables.Name(variable)], DegreeOf(variable)))
            ) with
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
    private Expr Written(RationalFunction f, int power) =>
        Interned(RateLaws.Unscale(graded, leading?.In(f) ?? f) * graded.EpsTo(power));

    /// <summary>Each sum is interned, so that a denominator stands once, and no line grows without bound.</summary>
    private Expr Interned(RationalFunction f) =>
        printer
            .Factored(f)
            .Fold<Expr>(
                (node, operands) =>
                    node.Kind switch
                    {
                        ExprKind.Symbol => renamed.GetValueOrDefault(node.Name) ?? DefineRoot(node),
                        ExprKind.Sum => leading is null ? InternedSum(operands) : Nested(operands),
                        ExprKind.Power when leading is not null => Raised(operands[0], operands[1]),
                        _ => node.With(operands),
                    }
            );

    /// <summary>A whole power of a root is one power.</summary>
    private static Expr Raised(Expr basis, Expr power) =>
        basis is { Kind: ExprKind.Power, Arguments: [var radicand, { IsNumber: true, Value.IsInteger: false } root] }
        && power is { IsNumber: true, Value.IsInteger: true }
            ? Expr.Power(radicand, root * power)
            : Expr.Power(basis, power);

    /// <summary>Horner's rule: the factor that most terms of a long sum share is taken out of them, again and again.</summary>
    private Expr Nested(Expr[] terms)
    {
        static Expr Basis(Expr factor) =>
            factor is { Kind: ExprKind.Power, Arguments: [var basis, { IsNumber: true, Value.IsInteger: true }] }
                ? basis
                : factor;
        var shared = terms
            .SelectMany(term => term.Factors.Where(factor => !factor.IsNumber).Select(Basis).Distinct())
            .CountBy(basis => basis)
            .Where(like => like.Value > 1 && like.Value < terms.Length)
            .ToList();
        if (terms.Length <= MostTermsUnnested)
        {
            return graph.Sum(terms);
        }

        var most = shared.Count == 0 ? null : shared.MaxBy(like => like.Value).Key;
        var parts = terms.ToLookup(term => term.Factors.Select(Basis).Contains(most));
        return most is null
            ? terms.Length <= MostTermsInASum
                ? graph.Sum(terms)
                : InternedSum(terms)
            : graph.Sum(Nested([.. parts[true]]), Nested([.. parts[false]]));
    }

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
