using System.Globalization;
using CrnTimescales.Expressions;
using CrnTimescales.Expressions.Tapes;
using CrnTimescales.Foundation;

namespace CrnTimescales.Networks;

/// <summary>Finds the values that break the analysis' assumption of positive constants and concentrations.</summary>
internal static class NegativeValues
{
    private const int ExactBits = 4096;

    public static string Remedy(Network network, string name) =>
        network.Species.Any(one => one.Name == name && one.IsDeclaredPositive)
            ? "give it another initial value, or do not call it positive"
            : "put the sign in the law, or give the species an equation";

    public static string Warning(string name) => $"'{name}' is negative, and the analysis takes it to be positive";

    /// <summary>The parameters in use and the positive species that are negative at time 0.</summary>
    public static List<string> Of(Network network)
    {
        var formulas = network.Definitions.ToDictionary(definition => definition.Name, Expr? (one) => one.Value);
        network.Parameters.ToList().ForEach(parameter => formulas[parameter.Name] = parameter.Value);
        network.Species.ToList().ForEach(species => formulas[species.Name] = species.Initial ?? Expr.Zero);
        network.Rules.ToList().ForEach(rule => formulas[rule.Unknown] = null);
        var doubtful = network
            .Constants.Select(parameter => parameter.Name)
            .Concat(network.Species.Where(species => species.IsNonNegative).Select(species => species.Name))
            .Where(name => formulas[name] is { IsNumber: false } or { Value.Sign: < 0 })
            .ToList();

        var exact = new Dictionary<string, Expr>();
        Expr? AtStart(Expr leaf) =>
            leaf.Kind == ExprKind.Eps ? network.Eps
            : leaf.Kind == ExprKind.Time ? Expr.Zero
            : exact.GetValueOrDefault(leaf.Name);
        foreach (var name in DependencyOrder.Of(doubtful, formulas.GetValueOrDefault))
        {
            exact[name] = Shortened(formulas[name]!.Replace(AtStart));
        }

        var negative = doubtful.FindAll(name => exact[name] is { IsNumber: true, Value.Sign: < 0 });
        return negative.Count == 0 ? [] : [.. negative.Intersect(InUse(network))];
    }

    /// <summary>Those that a change of values gives a new value below zero, or takes there through a formula.</summary>
    public static IEnumerable<string> After(Network before, Network changed)
    {
        static Dictionary<string, Expr?> Values(Network network) =>
            network
                .Parameters.Select(parameter => (parameter.Name, parameter.Value))
                .Concat(network.Species.Select(species => (species.Name, species.Initial)))
                .ToDictionary();

        var (old, present, known) = (Values(before), Values(changed), Of(before).ToHashSet());
        return Of(changed)
            .Where(name => old.ContainsKey(name) && !(known.Contains(name) && Equals(old[name], present[name])));
    }

    // A short fraction stays exact, since rounding can take a sum that cancels below zero. The rest keep 15 digits.
    private static Expr Shortened(Expr value)
    {
        if (value.IsNumber && value.Value.Numerator.GetBitLength() + value.Value.Denominator.GetBitLength() < ExactBits)
        {
            return value;
        }

        var rounded = ExprCompiler.Evaluate(value, _ => double.NaN);
        return double.IsFinite(rounded)
            ? Rational.Parse(rounded.ToString("e14", CultureInfo.InvariantCulture))
            : Expr.Call(Function.NaN);
    }

    private static IEnumerable<string> InUse(Network network) =>
        network
            .AllExpressions()
            .Nodes()
            .Where(node => node.Kind == ExprKind.Symbol)
            .Select(node => node.Name)
            .Concat(network.Species.Select(species => species.Name))
            .Concat(network.Parameters.Where(parameter => parameter.IsFixedSpecies).Select(fixedOne => fixedOne.Name));
}
