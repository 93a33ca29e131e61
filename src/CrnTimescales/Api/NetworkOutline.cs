using CrnTimescales.Expressions;
using CrnTimescales.Foundation;
using CrnTimescales.Networks;
using CrnTimescales.Numerics;
using CrnTimescales.Reports.Documents;
using CrnTimescales.Reports.Phrases;
using CrnTimescales.Reports.Writers;

namespace CrnTimescales;

/// <summary>What a user can choose from in a network. Names are as <see cref="NetworkChanges"/> takes them.</summary>
/// <param name="Species">In the order of their first appearance.</param>
/// <param name="Steps">The reactions.</param>
/// <param name="Constants">The parameters, and the species that are held fixed.</param>
/// <param name="Eps">The value of eps, or null if no rate depends on it.</param>
public sealed record NetworkOutline(
    IReadOnlyList<OutlinedSpecies> Species,
    IReadOnlyList<OutlinedStep> Steps,
    IReadOnlyList<OutlinedConstant> Constants,
    double? Eps
)
{
    internal static NetworkOutline Of(Network network)
    {
        var (graded, values) = (network.Graded, new InitialValues(network));
        double? Value(string name) =>
            values.Missing([Expr.Symbol(name)]).Count == 0
            && Outcome.Of(() => values.Of(name), also: StopKind.BadInput).Or(double.NaN) is var value
            && double.IsFinite(value)
                ? value
                : null;
        string? Unit(string name) => network.Units is { } units ? new NetworkUnits(units).Of(name) : null;

        var intermediates = network.Split.Intermediates.IsEmpty ? network.Intermediates : network.Split.Intermediates;
        var speeds = graded.Steps.Zip(graded.Speeds).ToDictionary(one => one.First.Label, one => one.Second);
        var hasSlow = speeds.Values.Any(speed => speed > 0);
        bool IsFast(Step step) => hasSlow && speeds.GetValueOrDefault(step.Label, 1) == 0;
        static string Text(Scheme scheme) => PlainText.Write(Prose.Of($"{scheme}"));
        OutlinedStep Direction(Step step) =>
            new(step.Label, Text(NetworkPhrases.SchemeOf(step)), false, IsFast(step), []);

        return new(
            [
                .. from one in network.Species
                select new OutlinedSpecies(one.Name, Value(one.Name), Unit(one.Name), intermediates.Contains(one.Name)),
            ],
            [
                .. from one in network.Reactions
                select new OutlinedStep(
                    one.Label,
                    Text(Scheme.Of(one)),
                    one.IsReversible,
                    one.Steps.All(IsFast),
                    one.Backward is null ? [] : [.. one.Steps.Select(Direction)]
                ),
            ],
            [.. network.Constants.Select(one => new OutlinedConstant(one.Name, Value(one.Name), Unit(one.Name)))],
            graded.DependsOnEps ? network.Eps.ToDouble() : null
        );
    }
}

/// <summary>A species of a <see cref="NetworkOutline"/>.</summary>
/// <param name="Name">Its name.</param>
/// <param name="Initial">Its value at time 0, or null if that cannot be worked out.</param>
/// <param name="Unit">As <see cref="NetworkUnits.Of"/> gives it.</param>
/// <param name="IsIntermediate">Whether the file or a change puts it in steady state.</param>
public sealed record OutlinedSpecies(string Name, double? Initial, string? Unit, bool IsIntermediate);

/// <summary>A reaction of a <see cref="NetworkOutline"/>, or one direction of it.</summary>
/// <param name="Name">Its label, such as R1 or R1+.</param>
/// <param name="Equation">Its two sides and its arrow.</param>
/// <param name="IsReversible">Whether it goes both ways.</param>
/// <param name="IsFast">Whether all of it is fast, in a network that has slower steps.</param>
/// <param name="Directions">Its two directions, if each has a law of its own.</param>
public sealed record OutlinedStep(
    string Name,
    string Equation,
    bool IsReversible,
    bool IsFast,
    IReadOnlyList<OutlinedStep> Directions
);

/// <summary>A constant of a <see cref="NetworkOutline"/>.</summary>
/// <param name="Name">Its name.</param>
/// <param name="Value">Its value, or null if it has none.</param>
/// <param name="Unit">As <see cref="NetworkUnits.Of"/> gives it.</param>
public sealed record OutlinedConstant(string Name, double? Value, string? Unit);
