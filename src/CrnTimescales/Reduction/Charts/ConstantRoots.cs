using CrnTimescales.Algebra;
using CrnTimescales.Foundation;
using CrnTimescales.Reduction.Symbols;

namespace CrnTimescales.Reduction.Charts;

/// <summary>
/// Takes roots of constants and keeps the arithmetic rational: with kappa = (k1/k2)^(1/3), k1 becomes k2·kappa^3.
/// </summary>
internal sealed class ConstantRoots(VariableTable variables)
{
    public ImmutableDictionary<int, RationalFunction> Replaced { get; private set; } =
        ImmutableDictionary<int, RationalFunction>.Empty;

    /// <summary>The positive root of a positive constant.</summary>
    public RationalFunction Take(RationalFunction radicand, int degree)
    {
        radicand = variables.Substitute(radicand, Replaced);
        var plain = variables.Power(radicand, new Rational(1, degree));
        if (plain.Variables.All(v => variables[v].Atom is null))
        {
            return plain;
        }

        var root = variables.Ring.Variable(variables.NamedRoot(radicand, degree));
        foreach (var constant in radicand.Variables.Where(v => variables[v].Role == Role.Parameter))
        {
            if (
                variables.SolveLinear(radicand, constant, root.Pow(degree)) is { } value
                && variables.ManifestSign(value) > 0
            )
            {
                Replaced = Replaced
                    .ToImmutableDictionary(pair => pair.Key, pair => variables.Substitute(pair.Value, constant, value))
                    .Add(constant, value);
                return root;
            }
        }

        return plain;
    }

    /// <summary>A chart's map with the replacements made in it, and added to it.</summary>
    public ImmutableDictionary<int, RationalFunction> Into(IEnumerable<KeyValuePair<int, RationalFunction>> map) =>
        Replaced.SetItems(
            map.Select(pair => KeyValuePair.Create(pair.Key, variables.Substitute(pair.Value, Replaced)))
        );
}
