using System.Globalization;
using CrnTimescales.Foundation;

namespace CrnTimescales.Networks.Gas;

/// <summary>
/// A reaction of a gas as chemists write it, in files and in reports: H + O2 (+M) &lt;=&gt; HO2 (+M).
/// </summary>
internal static class GasEquation
{
    /// <summary>Whether the third body is a factor of the rate.</summary>
    public static bool HasM(this GasReaction reaction) => reaction is { ThirdBody: not null, Rate: not Falloff };

    /// <summary>The species that stands in place of the M of a fall-off, or null.</summary>
    public static string? Partner(this GasReaction reaction) =>
        reaction is { Rate: Falloff, ThirdBody: { Default: 0, Efficiencies: [(var name, 1)] } } ? name : null;

    /// <summary>With spaces around every sign, which Chemkin and Cantera both take.</summary>
    public static string Equation(this GasReaction reaction) =>
        reaction.Equation(reaction.Reactants, reaction.Products, reaction.IsReversible);

    /// <summary>The same with other sides, as one of its directions has.</summary>
    public static string Equation(
        this GasReaction reaction,
        ImmutableArray<Participant> left,
        ImmutableArray<Participant> right,
        bool isReversible
    )
    {
        var body =
            reaction.HasM() ? " + M"
            : reaction.Rate is Falloff ? $" (+{reaction.Partner() ?? "M"})"
            : "";
        return $"{Side(left)}{body} {(isReversible ? "<=>" : "=>")} {Side(right)}{body}";
    }

    /// <summary>The equations of a network's reactions and of their directions, by label. Only a gas has any.</summary>
    public static Dictionary<string, string> Equations(this Network network)
    {
        var equations = new Dictionary<string, string>();
        foreach (var reaction in network.Reactions.Where(one => one.Gas is not null))
        {
            equations[reaction.Label] = reaction.Gas!.Equation(
                reaction.Reactants,
                reaction.Products,
                reaction.IsReversible
            );
            foreach (var step in reaction.Steps)
            {
                equations.TryAdd(step.Label, reaction.Gas!.Equation(step.From, step.To, isReversible: false));
            }
        }

        return equations;
    }

    /// <summary>A count without an exponent, which would be taken for the start of a name.</summary>
    public static string Count(Rational count) =>
        count.IsInteger ? count.ToString()
        : count.ToDouble().ToString("R", CultureInfo.InvariantCulture) is var text && !text.Contains('E') ? text
        : count.ToDouble().ToString("F45", CultureInfo.InvariantCulture).TrimEnd('0');

    private static string Side(ImmutableArray<Participant> side) =>
        string.Join(
            " + ",
            side.Select(member => member.Coefficient.IsOne ? member.Name : $"{Count(member.Coefficient)} {member.Name}")
        );
}
