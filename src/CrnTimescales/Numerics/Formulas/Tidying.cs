using System.Globalization;
using CrnTimescales.Expressions;
using CrnTimescales.Networks;

namespace CrnTimescales.Numerics.Formulas;

/// <summary>The last changes to a model's formulas, which are for its reader and change no value.</summary>
internal static class Tidying
{
    // No line grows past this many nodes by taking in a part.
    private const int LongestLine = 60;

    private static readonly char[] Digits = [.. "0123456789"];

    /// <summary>The model without the shared parts that nothing needs any more.</summary>
    public static ReducedModel WithoutUnusedParts(this ReducedModel model)
    {
        var network = model.Network;
        var needed = model.DefinitionsFor([
            .. network.Definitions.Select(one => one.Name).Intersect(model.Source.Names()).Select(Expr.Symbol),
            .. (network with { Definitions = [] }).AllExpressions(),
            .. model.Implicit?.Residuals ?? [],
            .. model.Implicit?.Jacobian ?? [],
        ]);
        return model with { Network = network with { Definitions = needed } };
    }

    /// <summary>A numbered part that one formula needs once goes into it, and the others are numbered in turn.</summary>
    public static ReducedModel Tidied(this ReducedModel model)
    {
        var (own, network) = (model.Source.Names().ToHashSet(), model.Network);
        bool IsPart(string name) => !own.Contains(name) && Stem(name) is "w" or "start" && Stem(name) != name;
        var parts = network
            .Definitions.Select(one => (one.Name, Value: (Expr?)one.Value))
            .Concat(network.Parameters.Select(one => (one.Name, one.Value)))
            .Where(one => IsPart(one.Name))
            .ToList();
        var readers = network
            .AllExpressions()
            .Concat(model.Implicit is { } rules ? [.. rules.Residuals, .. rules.Jacobian] : [])
            .SelectMany(formula => formula.Symbols().Where(IsPart), (formula, name) => (formula, name))
            .ToLookup(use => use.name, use => use.formula);

        var names = new FreshNames([
            .. model.WithRules.Names().Where(name => !IsPart(name)),
            .. own,
            .. network.Labels(),
        ]);
        var (changes, renamed, counts) = (
            new Dictionary<string, Expr>(),
            new Dictionary<string, string>(),
            new Dictionary<string, int>()
        );
        foreach (var (name, value) in parts)
        {
            var (written, stem) = (value!.Substitute(changes), Stem(name));
            if (
                readers[name].ToList() is [var reader]
                && reader.Substitute(changes).Size + written.Size <= LongestLine
                && reader.Fold<int>((node, uses) => node.Name == name ? 1 : uses.Sum()) == 1
            )
            {
                changes[name] = written;
                continue;
            }

            counts[stem] = counts.GetValueOrDefault(stem) + 1;
            renamed[name] = names.Take(string.Create(CultureInfo.InvariantCulture, $"{stem}{counts[stem]}"));
            changes[name] = Expr.Symbol(renamed[name]);
        }

        bool Stays(string name) => !IsPart(name) || renamed.ContainsKey(name);
        model = model.Map(formula => formula.Substitute(changes));
        return model with
        {
            Network = model.Network with
            {
                Definitions =
                [
                    .. model
                        .Network.Definitions.Where(one => Stays(one.Name))
                        .Select(one =>
                            one with
                            {
                                Name = renamed.GetValueOrDefault(one.Name, one.Name),
                                Value = own.Contains(one.Name) ? one.Value : Plain(one.Value),
                            }
                        ),
                ],
                Parameters =
                [
                    .. model
                        .Network.Parameters.Where(one => Stays(one.Name))
                        .Select(one =>
                            one with
                            {
                                Name = renamed.GetValueOrDefault(one.Name, one.Name),
                                Value = own.Contains(one.Name) || one.Value is null ? one.Value : Plain(one.Value),
                            }
                        ),
                ],
            },
        };
    }

    private static string Stem(string name) => name.TrimEnd(Digits);

    /// <summary>Writes 1/(w*w) as 1/w^2, and -(a - b)*c as (b - a)*c.</summary>
    private static Expr Plain(Expr formula) =>
        formula.Fold<Expr>(
            (node, operands) =>
                node.With(operands) is var same && same.Kind == ExprKind.Product ? PlainProduct(same) : same
        );

    private static Expr PlainProduct(Expr product)
    {
        var factors = product
            .Factors.CountBy(factor => factor)
            .Select(like =>
                like.Key is { Kind: ExprKind.Power, Arguments: [var basis, { IsNumber: true } power] }
                    ? Expr.Power(basis, like.Value * power)
                    : Expr.Power(like.Key, like.Value)
            )
            .ToList();
        var turned = factors.FindIndex(one =>
            one.Kind == ExprKind.Sum && one.Terms.Any(term => term.Coefficient.Sign < 0)
        );
        if (product.Coefficient.Sign < 0 && turned >= 0)
        {
            factors[turned] = Expr.Sum(
                factors[turned].Terms.Select(term => -term).OrderBy(term => term.Coefficient.Sign < 0)
            );
            factors.Add(-1);
        }

        return Expr.Product(factors);
    }
}
