using CrnTimescales.Algebra;
using CrnTimescales.Expressions;
using CrnTimescales.Foundation;
using CrnTimescales.Mechanisms.Printing;
using CrnTimescales.Mechanisms.Steady;
using CrnTimescales.Networks;
using CrnTimescales.Reduction.Symbols;

namespace CrnTimescales.Mechanisms.Limits;

/// <summary>R·T²·d log(k)/dT of an effective constant, in the activation energies of the steps.</summary>
/// <param name="Formula">It holds a name for each energy, such as E1 for that of k1.</param>
/// <param name="Weights">What multiplies each energy, by the name of its rate constant.</param>
/// <param name="Fixed">The other parameters, which are taken not to change with temperature.</param>
internal sealed record ActivationEnergy(
    Expr Formula,
    OrderedDictionary<string, Expr> Weights,
    ImmutableArray<string> Fixed
)
{
    private const int LongestConstant = 40;

    /// <summary>Whether the weights are numbers, so that the constant obeys Arrhenius's law if the steps do.</summary>
    public bool IsConstant => Weights.Values.All(weight => weight.IsNumber);

    /// <summary>Null unless each step is of mass action, with one named rate constant.</summary>
    public static ActivationEnergy? Of(Mechanism mechanism, RationalFunction constant, LawPrinter printer)
    {
        var variables = mechanism.Variables;
        if (constant.Size > LongestConstant || RateConstants(mechanism) is not { } all)
        {
            return null;
        }

        var (used, names) = (variables.Plain(constant.Variables).ToList(), mechanism.Network.Names().ToHashSet());
        var constants = all.FindAll(used.Contains);
        var indices = constants.ConvertAll(v => Index(variables.Name(v)));

        // E_a is the energy of the whole, so that of ka, k_a or a needs another name.
        var isTaken = indices.Exists(i => names.Contains("E" + i)) || constants.Exists(v => variables.Name(v) == "a");
        var stem = isTaken ? "Ea" : "E";
        var isPlain =
            indices.Distinct().Count() == indices.Count
            && !indices.Exists(i => i is "a" or "_a" || names.Contains(stem + i));
        Expr Energy(int v) => Expr.Symbol(stem + (isPlain ? Index(variables.Name(v)) : "_" + variables.Name(v)));

        // A root of one factor is a power of it, so that each sum gives one weighted mean.
        IEnumerable<(Polynomial Base, Rational Power)> Parts(RationalFunction f, Rational power) =>
            f.Factors()
                .SelectMany(one =>
                    variables.AtomOf(one.Base) is { Kind: AtomKind.Root } root
                        ? Parts(root.Argument, power * one.Exponent / root.RootDegree)
                        : [(one.Base, power * one.Exponent)]
                );
        var parts = Parts(constant, 1)
            .AggregateBy(one => one.Base, Rational.Zero, (sum, one) => sum + one.Power)
            .Where(one => !one.Value.IsZero && constants.Exists(v => variables.DependsOn(one.Key, v)))
            .ToLookup(one => one.Key.TermCount > 1);
        var plain = parts[false]
            .OrderBy(one => (one.Value.Sign < 0, constants.IndexOf(one.Key.Variables[0])))
            .GroupBy(one => one.Value.Abs(), one => (Rational)one.Value.Sign * Energy(one.Key.Variables[0]))
            .OrderBy(same => (!same.Key.IsOne, -same.Key))
            .Select(same => same.Key * Expr.Sum(same));
        Expr Share(Polynomial sum, int v) =>
            printer.InConstants(variables.ReduceRoots(mechanism.Ring.Variable(v) * variables.Partial(sum, v)))
            * Energy(v);
        var means = parts[true]
            .Select(one =>
                one.Value * Expr.Sum(constants.Select(v => Share(one.Key, v))) / printer.InConstants(one.Key)
            );
        var weights = constants.Select(v =>
            KeyValuePair.Create(
                variables.Name(v),
                printer.InConstants(RateControl.Elasticity(variables, constant, [v]))
            )
        );
        return constants.Count == 0
            ? null
            : new(Expr.Sum(plain.Concat(means)), new(weights), [.. used.Except(constants).Select(variables.Name)]);
    }

    private static string Index(string constant) => constant is ['k', _, ..] ? constant[1..] : "_" + constant;

    private static List<int>? RateConstants(Mechanism mechanism)
    {
        if (mechanism.Processes.Any(process => process.Step is not { Kinetics.IsMassAction: true }))
        {
            return null;
        }

        var variables = mechanism.Variables;
        var written = mechanism.Network.Steps.Select(step => mechanism.Field.Scaled(step.Kinetics.Expression)).ToList();
        List<int> named =
        [
            .. written
                .Select(k => k.Variables.Remove(variables.Eps))
                .Where(symbols => symbols is [var v] && variables[v] is { Role: Role.Parameter, IsHeldFixed: false })
                .Select(symbols => symbols[0])
                .Distinct(),
        ];
        bool HasOne(RationalFunction k) =>
            k.Variables.All(v => variables[v].Atom is null)
            && k.Variables.Intersect(named).ToList() is [var only]
            && !(k / mechanism.Ring.Variable(only)).Contains(only);
        return written.TrueForAll(HasOne) ? named : null;
    }
}
