using CrnTimescales.Expressions;
using CrnTimescales.Foundation;
using CrnTimescales.Networks;
using CrnTimescales.Numerics;
using CrnTimescales.Numerics.Formulas;
using CrnTimescales.Numerics.Implied;
using CrnTimescales.Numerics.Ranges;

namespace CrnTimescales.Export.Code;

/// <summary>What a program is written from: a reduced model, or a full one in the same form.</summary>
/// <param name="Full">The network whose species are the program's columns.</param>
/// <param name="Network">Its species are the variables. Its parameters and initial values name only parameters.</param>
/// <param name="Coordinates">Each variable in the full model's names, where that is known.</param>
/// <param name="Implicit">The equations that are solved in numbers, if there are any.</param>
internal sealed record ProgramModel(
    Network Full,
    Network Network,
    ImmutableArray<Expr?> Coordinates,
    ImplicitPart? Implicit
)
{
    // A gas ignites from radicals that start far below anything in its mixture, and an error in them shifts the delay.
    private const double SeedsOfAGas = 1e-5;

    public bool IsReduced { get; init; }

    /// <summary>Whether a species starts below 0, so that none may be read as at least 0.</summary>
    public bool StartsNegative { get; init; }

    /// <summary>The end of a run for which none is given.</summary>
    public double? Horizon { get; init; }

    /// <summary>The size of the smallest variable, which sets the absolute tolerance.</summary>
    public double? SmallestSize { get; init; }

    /// <summary>Where it was measured, by the names of its own parameters.</summary>
    public ImmutableArray<ValueRange> Ranges { get; init; } = [];

    public ImmutableArray<Unknown> Unknowns => Implicit?.Unknowns ?? [];

    public IEnumerable<string> Columns =>
        Full
            .Species.Select(species => species.Name)
            .Concat(Full.Graded.Definitions.Where(one => one.IsSpecies).Select(one => one.Name))
            .Concat(Full.Rules.Where(rule => rule.IsSpecies).Select(rule => rule.Unknown));

    public static ProgramModel Of(ExportedModel export) =>
        new(export.Full, export.Network, export.Model.Coordinates, export.Model.Implicit)
        {
            IsReduced = true,
            StartsNegative = export.Start is { Negative.IsEmpty: false },
            Horizon = export.Horizon,
            SmallestSize = export.SmallestSize,
            Ranges =
            [
                .. export.Options.Coverage.Ranges.Select(range =>
                    range.IsSpecies
                        ? range with
                        {
                            Name = export.Model.InitialNames.GetValueOrDefault(
                                range.Name,
                                range.Name + InitialNames.Suffix
                            ),
                        }
                        : range
                ),
            ],
        };

    /// <summary>The full model. As in a reduced one, the initial value of S is the parameter S_0.</summary>
    /// <exception cref="UndecidedException">Code cannot hold it.</exception>
    public static ProgramModel Of(Network given)
    {
        var full = RuleElimination.WhereSafe(WithoutUnitEps(Writable(given.Graded.AsNetwork())));
        var starts = InitialNames.Of(full);
        var atStart = AtStart(full, starts);
        var values = Outcome
            .Of(() => new InitialValues(ImpliedVariables.Consistent(full, full.Rules)), also: StopKind.BadInput)
            .Value;
        double? ValueOf(string name) =>
            values?.Missing([Expr.Symbol(name)]) is [] && values.Of(name) is var value && double.IsFinite(value)
                ? value
                : null;

        var network = full with
        {
            // A solver needs something to integrate.
            Species = full.Species.IsEmpty
                ? [new(full.FreshNames().Take("idle")) { Equation = Expr.Zero }]
                : [.. full.Species.Select(one => one with { Initial = Expr.Symbol(starts[one.Name]) })],
            Parameters =
            [
                .. full.Constants.Select(one => one with { Value = one.Value is { } value ? atStart(value) : null }),
                .. full
                    .Species.ExceptBy(full.Parameters.Select(one => one.Name), one => starts[one.Name])
                    .Select(one => new Parameter(starts[one.Name], atStart(one.Initial ?? Expr.Zero))),
            ],
            Rules = [],
        };
        var rules = new ImplicitPart(
            [.. full.Rules.Select(rule => new Unknown(rule.Unknown, null, ValueOf(rule.Unknown) ?? 1))],
            [.. full.Rules.Select(rule => rule.Residual)],
            [],
            IsFastFlow: false
        );
        var sizes = full.Species.Select(one => ValueOf(one.Name)).Where(value => value > 0).ToList();
        return new(
            full,
            network,
            [.. full.Species.Select(one => Expr.Symbol(one.Name))],
            full.Rules.IsEmpty ? null : rules
        )
        {
            SmallestSize =
                sizes.Count == 0
                    ? null
                    : (full.Gas is null ? 1 : SeedsOfAGas) * Math.Max(sizes.Min()!.Value, 1e-12 * sizes.Max()!.Value),
        };
    }

    /// <summary>The definitions that some formulas need, each after those that it uses.</summary>
    public ImmutableArray<Definition> DefinitionsFor(IEnumerable<Expr> formulas) =>
        DependencyOrder.Sorted(Network.Definitions, one => one.Name, one => one.Value, formulas);

    private static Network Writable(Network network) =>
        network.FirstDelay is { } delay
            ? throw new UndecidedException(
                $"the model has a delay, {FormulaDimensions.Quoted(delay)}, and code holds only ordinary differential "
                    + "equations, algebraic rules and events",
                "--to crn and --to sbml hold it; or replace the delay by a chain of steps."
            )
        : network.IsSingularLimit
            ? throw new UndecidedException(
                "the model has infinitely fast reactions, so it has no differential equation for each species",
                "'crn reduce' writes that limit as code."
            )
        : network;

    // An eps of 1 that only marks orders is no parameter.
    private static Network WithoutUnitEps(Network network) =>
        !network.Eps.IsOne || network.AllExpressions().Nodes().Contains(Expr.Eps)
            ? network
            : network with
            {
                Reactions =
                [
                    .. network.Reactions.Select(one => one.WithLaws(step => step.Kinetics with { Order = 0 })),
                ],
            };

    /// <summary>Writes a value in the parameters alone: other names in it mean their values at time 0.</summary>
    private static Func<Expr, Expr> AtStart(Network full, ImmutableDictionary<string, string> starts)
    {
        var meanings = starts.ToDictionary(one => one.Key, one => Expr.Symbol(one.Value));
        Expr Meaning(Expr formula) =>
            formula.Replace(leaf => leaf.Kind == ExprKind.Time ? Expr.Zero : meanings.GetValueOrDefault(leaf.Name));
        foreach (var (name, value) in full.Definitions)
        {
            meanings[name] = Meaning(value);
        }

        var unknowns = full.Rules.Select(rule => rule.Unknown).ToHashSet();
        return formula =>
            Meaning(formula) is var value && value.Symbols().FirstOrDefault(unknowns.Contains) is { } unknown
                ? throw new UndecidedException(
                    $"a value at time 0 needs {unknown}, which an algebraic rule determines, and code works out its "
                        + "start before it solves the rules",
                    "Give that value a number with --set; or --to crn and --to sbml hold it."
                )
                : value;
    }
}
