using CrnTimescales.Expressions;
using CrnTimescales.Mechanisms.Enzymes;
using CrnTimescales.Mechanisms.Steady;
using CrnTimescales.Reports.Documents;

namespace CrnTimescales.Reports.Laws;

/// <summary>What each inhibitor, activator and product does to a catalyst's rate.</summary>
internal static class InhibitionWording
{
    public static IEnumerable<Prose> Of(Mechanism mechanism, CatalystDescription description)
    {
        var initial = description.Kinetics.Initial;
        foreach (var (patterns, optimum, condition) in description.Ligands)
        {
            var (first, name) = (patterns[0], mechanism.Variables.Name(patterns[0].Ligand));
            var isProduct = description.Kinetics.Products.Contains(first.Ligand);
            var ligand = isProduct ? Prose.Of($"The product {new Chemical(name)}") : new Chemical(name);
            var lines = patterns.FindAll(one => one.Kind != InhibitionKind.Nonlinear).GroupBy(one => one.Kind).ToList();
            Prose Against(IEnumerable<Inhibition> same) =>
                Prose.Chemicals(same.Select(one => mechanism.Variables.Name(one.Substrate)));
            var kinds = Prose.List(lines, same => Prose.Of($"*{Word(same.Key)}* against {Against(same)}"));
            var others = initial.Absent.Except([first.Ligand]).Select(mechanism.Variables.Name).ToList();
            var alone = others.Count == 0 ? null : Prose.Of($", in the absence of {Prose.Chemicals(others)}");
            var reverses =
                isProduct
                && initial
                    .Without(initial.Whole, initial.Absent.Except([first.Ligand]))
                    ?.Equals(initial.With(first.Ligand)) == false;
            yield return Prose.Join(
                first.Effect switch
                {
                    LigandEffect.Inhibits => lines.Count == 0
                        ? Prose.Of($"{ligand} inhibits{alone}.")
                        : Prose.Of($"{ligand} inhibits: it is {kinds}{alone}."),
                    LigandEffect.Activates => Prose.Of(
                        $"{ligand} is {(first.IsEssential ? "an essential" : "a non-essential")} *activator*{alone}."
                    ),
                    LigandEffect.HasOptimum => Prose.Of(
                        $"The rate vanishes both without {new Chemical(name)} and with much of it{alone}."
                    ),
                    _ => condition is null
                        ? Prose.Of($"Whether {new Chemical(name)} inhibits or activates was not settled.")
                        : Prose.Of(
                            $"{ligand} inhibits where ${Side(condition, 1)} > {Side(condition, -1)}$, "
                                + $"and activates where the opposite holds{alone}."
                        ),
                },
                first.Effect == LigandEffect.Undecided && lines.Count > 0 ? Prose.Of($"Its effect is {kinds}.") : null,
                first.Effect == LigandEffect.Inhibits && lines is [var only] && patterns.Count == 1
                    ? Lines(only.Key)
                    : null,
                first is { IsPartial: true, Effect: LigandEffect.Inhibits or LigandEffect.Undecided }
                    ? Prose.Of($"The effect is *partial*: some rate is left however much of it there is.")
                    : null,
                optimum is null ? null : Prose.Of($"It is greatest at ${Expr.Symbol(name)} = {optimum}$."),
                reverses ? "That describes the forward rate; it also drives the reverse reaction." : null
            );
        }
    }

    public static string Word(InhibitionKind kind) =>
        kind switch
        {
            InhibitionKind.Competitive => "competitive",
            InhibitionKind.Uncompetitive => "uncompetitive",
            InhibitionKind.Noncompetitive => "pure noncompetitive",
            InhibitionKind.Mixed => "mixed",
            _ => "nonlinear",
        };

    private static Expr Side(Expr sum, int sign) =>
        Expr.Sum(sum.Terms.Where(term => term.Coefficient.Sign == sign).Select(term => sign * term));

    private static Prose Lines(InhibitionKind kind) =>
        kind switch
        {
            InhibitionKind.Competitive => "It raises the apparent Km, and leaves Vmax alone.",
            InhibitionKind.Uncompetitive => "It lowers the apparent Km and Vmax by the same factor.",
            InhibitionKind.Noncompetitive => "It lowers the apparent Vmax, and leaves Km alone.",
            _ => "It changes both the slope and the intercept of a Lineweaver-Burk line.",
        };
}
