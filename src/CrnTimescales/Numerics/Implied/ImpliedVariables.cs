using CrnTimescales.Expressions;
using CrnTimescales.Expressions.Tapes;
using CrnTimescales.Foundation;
using CrnTimescales.Networks;

namespace CrnTimescales.Numerics.Implied;

/// <summary>The variables at the places Start to End, which need only those before them.</summary>
/// <param name="Start">The first place.</param>
/// <param name="End">The place after the last.</param>
/// <param name="Lags">Whose segments and values they are, in order. With none, they are unknowns of rules.</param>
internal sealed record ImpliedGroup(int Start, int End, ImmutableArray<Lag> Lags);

/// <summary>
/// Gives the unknowns of algebraic rules and the delayed species places in the state, after the model's own, so that
/// laws, events and columns read them like any species. In place of a rate each has the formula that it rests on, which
/// brings that formula's switches before the solver. Only an <see cref="ImpliedSystem"/> can run such a network.
/// </summary>
internal static class ImpliedVariables
{
    private const int HighestLevel = (2 * DelayExpansion.Deepest) + 2;

    /// <summary>The model of a full run from consistent initial values, and the columns in its names.</summary>
    public static (NumericModel Model, Expr[] Columns) Prepare(Network given, IEnumerable<Expr> columns, Budget budget)
    {
        var network = given.WithoutChosenSpeeds();
        var expansion = new DelayExpansion(RuleElimination.WhereSafe(network));
        Expr[] outputs = [.. columns.Select(expansion.Expand)];
        var (expanded, lags) = (expansion.Result(), expansion.Lags.Values);
        var guesses = expanded.Unknowns.ToDictionary(one => one.Name, one => one.Value ?? Expr.One);
        var parts = expanded
            .Rules.Select(rule => new Part(
                rule.Residual,
                [new(rule.Unknown) { Initial = guesses[rule.Unknown], Equation = rule.Residual }]
            ))
            .Concat(lags.Select(PartOf))
            .ToList();
        var (state, groups) = (expanded.Species.ToList(), new List<ImpliedGroup>());
        foreach (var level in InOrder(parts, expanded))
        {
            var start = state.Count;
            state.AddRange(level.SelectMany(part => part.Variables));
            groups.Add(new(start, state.Count, [.. level.Select(part => part.Lag).OfType<Lag>()]));
        }

        var whole = expanded with
        {
            Species = [.. state],
            Parameters = [.. expanded.Constants],
            Rules = [],
            Split = Split.Declared,
        };
        var model = new NumericModel(Consistent(whole, expanded.Rules), budget) { Implied = [.. groups] };
        return (model, outputs);
    }

    /// <summary>The network with the unknowns' values at time 0 in place of their guesses.</summary>
    /// <exception cref="InputException">A value is missing, or no solution was found.</exception>
    public static Network Consistent(Network network, ImmutableArray<AlgebraicRule> rules)
    {
        if (rules.IsEmpty)
        {
            return network;
        }

        string[] unknowns = [.. rules.Select(rule => rule.Unknown)];
        var formulas = network.FormulasAtStart();
        var values = new InitialValues(
            network.WithValues(unknowns.ToDictionary(name => name, name => formulas[name] ?? Expr.One))
        );
        values.Require(rules.Select(rule => rule.Residual));
        Array.ForEach(unknowns, name => formulas.Remove(name));
        TapeValue[] Write(TapeBuilder builder)
        {
            var compiler = new ExprCompiler(
                builder,
                leaf =>
                    leaf.Kind == ExprKind.Symbol
                        ? TapeBuilder.Input(Array.IndexOf(unknowns, leaf.Name))
                        : TapeValue.Constant(values.Of(leaf))
            );
            var used = rules.SelectMany(rule => rule.Residual.Symbols());
            DependencyOrder
                .Of(used, formulas.GetValueOrDefault)
                .ForEach(name => compiler.Define(name, formulas[name]!));
            return [.. rules.Select(rule => compiler.Compile(rule.Residual))];
        }

        double[] point = [.. unknowns.Select(values.Of)];
        return new RootFollower(unknowns, unknowns.Length, Write).Search(0, point)
            ? network.WithValues(
                unknowns.Zip(point).ToDictionary(one => one.First, one => (Expr)Rational.FromDouble(one.Second))
            )
            : throw new InputException(
                $"at the start, no isolated solution of the algebraic rules was found for {Listed(unknowns)}",
                $"Give a nearer first guess, as in --set {unknowns[0]}=2. If the rules depend on each other, or their "
                    + "slopes by the unknowns vanish there, the model is not of index 1."
            );
    }

    public static string Listed(IEnumerable<string> names) =>
        string.Join(", ", names.Take(5)) + (names.Skip(5).Any() ? " and others" : "");

    // A floor is a switch, so the solver stops wherever the lag crosses a break.
    private static Part PartOf(Lag lag) =>
        new(
            lag.Time,
            [
                new(lag.Segment) { Equation = Expr.Call(Function.Floor, Expr.Symbol(lag.Segment)) + lag.Time },
                .. lag.Values.Select(one => new Species(one.Value)
                {
                    Initial = Expr.Symbol(one.Key),
                    Equation = lag.Time,
                }),
            ],
            lag
        );

    /// <summary>Rules have even levels, and are solved together on each. A lag lies above all that it reads.</summary>
    private static IEnumerable<IGrouping<int, Part>> InOrder(List<Part> parts, Network network)
    {
        var definitions = network.Definitions.ToDictionary(one => one.Name, one => one.Value);
        var owners = parts.SelectMany((part, i) => part.Variables.Select(one => (one.Name, i))).ToDictionary();
        var needs = parts.ConvertAll(part =>
            DependencyOrder.Reached([part.Formula], definitions.GetValueOrDefault).FindAll(owners.ContainsKey)
        );
        var levels = new int[parts.Count];
        for (var hasChanged = true; hasChanged;)
        {
            hasChanged = false;
            for (var i = 0; i < parts.Count; i++)
            {
                var below = needs[i].Select(name => levels[owners[name]]).DefaultIfEmpty().Max();
                var level = parts[i].Lag is null ? below + (below % 2) : below + 1 + (below % 2);
                (hasChanged, levels[i]) = (hasChanged || level != levels[i], level);
                if (level > HighestLevel && parts[i].Lag is { } lag)
                {
                    throw new UndecidedException(
                        $"the length of {FormulaDimensions.Quoted(lag.Delay)} rests on an algebraic rule that needs "
                            + $"the delayed value, or on more than {DelayExpansion.Deepest} other delays",
                        "Give the length a differential equation."
                    );
                }
            }
        }

        return parts.Index().GroupBy(one => levels[one.Index], one => one.Item).OrderBy(level => level.Key);
    }

    private sealed record Part(Expr Formula, ImmutableArray<Species> Variables, Lag? Lag = null);
}
