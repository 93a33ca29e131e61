using CrnTimescales.Expressions;
using CrnTimescales.Expressions.Tapes;
using CrnTimescales.Foundation;

namespace CrnTimescales.Networks;

/// <summary>The user's word that variables of equations are not negative, and what speaks against it.</summary>
internal static class Positivity
{
    private const int Samples = 40;
    private const int LongestQuoted = 30;
    private const double Rounding = 1e-9;

    /// <summary>Species of reactions and parameters may be named too, and are positive already.</summary>
    public static Network WithPositive(this Network network, IEnumerable<string> names)
    {
        var chosen = names.ToHashSet();
        var known = network.Species.Select(one => one.Name).ToList();
        if (chosen.Except(known).Except(network.Parameters.Select(one => one.Name)).FirstOrDefault() is { } unknown)
        {
            throw network.Definitions.Any(one => one.Name == unknown)
                ? new InputException(
                    $"'{unknown}' is defined by a formula, so its sign follows from what that holds",
                    "name only variables that have equations"
                )
                : new InputException(
                    $"no variable is named '{unknown}'",
                    Spelling.Suggest(unknown, known, "'crn check' lists the names")
                );
        }

        Species Marked(Species one) =>
            one.Equation is not null && chosen.Contains(one.Name) ? one with { IsDeclaredPositive = true } : one;
        return chosen.Count == 0 ? network : network with { Species = [.. network.Species.Select(Marked)] };
    }

    /// <summary>
    /// The variables whose rates are negative at a sampled state where they are 0. A rate that passes is not proved
    /// safe.
    /// </summary>
    public static IEnumerable<Objection> Doubts(Network network) =>
        from species in network.Species
        where species is { IsDeclaredPositive: true, Equation: not null } && Falls(network, species, false)
        let rate = species.Equation!.Substitute(network.Definitions.Expanded()).Substitute(AtZero(species))
        let signed = network.Species.FirstOrDefault(one => !one.IsNonNegative && rate.Symbols().Contains(one.Name))
        select new Objection(
            species.Name,
            $"'{species.Name}' is called positive, but at {species.Name} = 0 its rate"
                + (rate.Size <= LongestQuoted ? $", {rate}," : "")
                + " can be negative",
            signed is null || Falls(network, species, true)
                ? "the analysis says nothing of what follows there: correct the equation, or do not call it positive"
                : $"if {signed.Name} is positive too, say so"
        );

    private static Dictionary<string, Expr> AtZero(Species species) => new() { [species.Name] = Expr.Zero };

    private static bool Falls(Network network, Species species, bool areAllPositive)
    {
        var formulas = network
            .Parameters.Select(one => (one.Name, one.Value))
            .Concat(network.Definitions.Select(one => (one.Name, (Expr?)one.Value)))
            .ToDictionary();
        var signed = network
            .Species.Where(one => !one.IsNonNegative && !areAllPositive)
            .Select(one => one.Name)
            .ToHashSet();
        var names = DependencyOrder.Reached([species.Equation!], formulas.GetValueOrDefault);
        var (random, point) = (new Random(1), new Dictionary<string, double>());
        var derived = DependencyOrder.Of(names, formulas.GetValueOrDefault).ToList();
        double Size() => Math.Pow(10, (4 * random.NextDouble()) - 2);
        bool IsNegative()
        {
            var time = Size();
            double Of(Expr formula) =>
                ExprCompiler.Evaluate(
                    formula,
                    leaf =>
                        leaf.Kind == ExprKind.Eps ? network.Eps.ToDouble()
                        : leaf.Kind == ExprKind.Time ? time
                        : point[leaf.Name]
                );
            names.ForEach(name =>
                point[name] =
                    name == species.Name ? 0 : Size() * (signed.Contains(name) && random.Next(2) == 0 ? -1 : 1)
            );
            derived.ForEach(name => point[name] = Of(formulas[name]!));
            var terms = species.Equation!.Terms.Select(Of).ToList();
            return terms.Sum() < -Rounding * terms.Sum(Math.Abs);
        }

        return Enumerable.Range(0, Samples).Any(_ => IsNegative());
    }
}
