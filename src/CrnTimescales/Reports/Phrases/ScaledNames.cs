using System.Globalization;
using CrnTimescales.Expressions;
using CrnTimescales.Foundation;
using CrnTimescales.Networks;
using CrnTimescales.Reduction;
using CrnTimescales.Reports.Documents;

namespace CrnTimescales.Reports.Phrases;

/// <summary>
/// Names for what an analysis has scaled. It calls E/eps by the name E, which a report keeps for the actual value, and
/// so the report writes E_hat.
/// </summary>
internal sealed class ScaledNames(Findings findings)
{
    /// <summary>What makes a scaled name. No name of the network ends in it.</summary>
    public string Suffix { get; } = SuffixFor(findings.Network);

    /// <summary>The time of the series.</summary>
    public string Time => findings.Graded!.TimeShift == 0 ? "t" : "t" + Suffix;

    /// <summary>The power of the user's eps that the analysis divides this by.</summary>
    public Rational ScaleOf(string name) =>
        findings.Graded?.Variables is { } variables && variables.Find(name) is { } variable
            ? new Rational(variables[variable].Scale, findings.Options.EpsRoot)
            : 0;

    public string Of(string name) => ScaleOf(name).IsZero ? name : name + Suffix;

    /// <summary>A formula in the scaled quantities, with the actual ones put in.</summary>
    public Expr InActual(Expr formula) =>
        formula.Replace(leaf => leaf.Kind == ExprKind.Symbol ? leaf * Expr.Power(Expr.Eps, -ScaleOf(leaf.Name)) : null);

    /// <summary>The sentence that defines them, or null if nothing is scaled.</summary>
    public Prose? Definition()
    {
        var (network, graded) = (findings.Network, findings.Graded!);
        var coordinates = findings.Levels.Take(1).SelectMany(one => one.Level.Chart.Named);
        var names = graded
            .Species.Concat(graded.Totals.Select(total => total.Variable))
            .Concat(coordinates)
            .Select(graded.Variables.Name)
            .Concat(network.Parameters.Select(one => one.Name))
            .Concat(graded.System.SmallParameters.IsEmpty ? [] : graded.NamedConstants().Select(graded.Variables.Name))
            .Concat(graded.OpaqueDefinitions.Select(one => one.Name))
            .Distinct()
            .Where(name => !ScaleOf(name).IsZero);
        List<Prose> meanings =
        [
            .. names.Select(name => Prose.Of($"${Expr.Symbol(Of(name))} = {InActual(Expr.Symbol(name))}$")),
        ];
        if (graded.TimeShift != 0)
        {
            var time = Expr.Power(Expr.Eps, graded.TimeShift) * Expr.Symbol("t");
            meanings.Add(Prose.Of($"${Expr.Symbol(Time)} = {time}$"));
        }

        return meanings.Count == 0 ? null : Prose.Of($"A hat marks a scaled quantity: {Prose.List(meanings)}.");
    }

    private static string SuffixFor(Network network)
    {
        var (names, suffix) = (network.Names().Select(name => "_" + name).ToList(), "_hat");
        for (var n = 2; names.Exists(name => name.EndsWith(suffix, StringComparison.Ordinal)); n++)
        {
            suffix = string.Create(CultureInfo.InvariantCulture, $"_hat{n}");
        }

        return suffix;
    }
}
