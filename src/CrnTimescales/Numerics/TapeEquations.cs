using CrnTimescales.Expressions;
using CrnTimescales.Expressions.Tapes;
using CrnTimescales.Networks;

namespace CrnTimescales.Numerics;

internal static class TapeEquations
{
    /// <summary>
    /// Writes each species' right-hand side. Each net rate is formed once, so that the rounding error of a fast
    /// equilibrium lies along that reaction, where it is damped.
    /// </summary>
    public static TapeValue[] WriteEquations(
        this NumericModel model,
        TapeBuilder builder,
        TapeValue eps,
        IReadOnlyDictionary<int, double>? ramps = null,
        Func<Expr, TapeValue>? constant = null
    )
    {
        var system = model.Network.Graded;
        var compiler = model.Compiler(
            builder,
            system.Columns.SelectMany(NumericModel.Ingredients).Concat(system.Equations.OfType<Expr>()),
            eps,
            ramps,
            constant
        );
        TapeValue Rate(Kinetics kinetics, ImmutableArray<Participant> reactants)
        {
            var rate = compiler.Compile(kinetics.Expression);
            foreach (var reactant in kinetics.IsMassAction ? reactants : [])
            {
                rate = builder.Multiply(
                    rate,
                    builder.Power(
                        compiler.Compile(Expr.Symbol(reactant.Name)),
                        TapeValue.Constant(reactant.Coefficient.ToDouble())
                    )
                );
            }

            return builder.Multiply(rate, builder.Power(eps, TapeValue.Constant(kinetics.Order)));
        }

        var terms = system.Equations.Select(_ => new List<TapeValue>()).ToArray();
        var changes = new Dictionary<int, double>();
        foreach (var reaction in system.Columns)
        {
            var net = builder.Sum(
                Rate(reaction.Forward, reaction.Reactants),
                reaction.Backward is null ? TapeValue.Zero : Rate(reaction.Backward, reaction.Products).Times(-1)
            );
            changes.Clear();
            for (var k = 0; k < reaction.Reactants.Length + reaction.Products.Length; k++)
            {
                var (participant, sign) =
                    k < reaction.Reactants.Length
                        ? (reaction.Reactants[k], -1)
                        : (reaction.Products[k - reaction.Reactants.Length], 1);
                var index = model.IndexOf(participant.Name);
                changes[index] = changes.GetValueOrDefault(index) + (sign * participant.Coefficient.ToDouble());
            }

            foreach (var (index, change) in changes)
            {
                if (index >= 0 && change != 0)
                {
                    var size = model.Network.Species[index].Volume;
                    var volume =
                        (size is null ? null : constant?.Invoke(size)) ?? TapeValue.Constant(model.VolumeOf(index));
                    terms[index].Add(builder.Multiply(net, builder.Divide(TapeValue.Constant(change), volume)));
                }
            }
        }

        return
        [
            .. system.Equations.Select(
                (equation, i) =>
                    equation is null ? builder.Sum([.. terms[i]])
                    : model.Names[i] == model.Network.Gas?.Temperature ? Heating(equation, builder, compiler)
                    : compiler.Compile(equation)
            ),
        ];
    }

    /// <summary>
    /// A gas's heating sums each rate times a sum of energies. Gathered by energies, its long sums are the species' own
    /// equations, which are on the tape already.
    /// </summary>
    private static TapeValue Heating(Expr equation, TapeBuilder builder, ExprCompiler compiler)
    {
        static bool IsOfEnergies(Expr term) =>
            term.Factors[^1] is { Kind: ExprKind.Sum } released
            && released.Arguments.All(part => part.Factors is [_] or [{ IsNumber: true }, _] && !part.IsNumber);
        TapeValue Product(IEnumerable<TapeValue> factors) => factors.Aggregate(TapeValue.One, builder.Multiply);
        TapeValue Gathered(Expr sum)
        {
            var (changes, terms) = (new OrderedDictionary<Expr, List<TapeValue>>(), new List<TapeValue>());
            foreach (var term in sum.Terms)
            {
                if (!IsOfEnergies(term))
                {
                    terms.Add(compiler.Compile(term));
                    continue;
                }

                var rate = Product(term.Factors.SkipLast(1).Select(compiler.Compile));
                foreach (var part in term.Factors[^1].Terms)
                {
                    if (!changes.TryGetValue(part.Factors[^1], out var rates))
                    {
                        changes[part.Factors[^1]] = rates = [];
                    }

                    rates.Add(rate.Times(-part.Coefficient.ToDouble()));
                }
            }

            terms.AddRange(
                changes.Select(one =>
                    builder.Multiply(compiler.Compile(one.Key), builder.Sum([.. one.Value])).Times(-1)
                )
            );
            return builder.Sum([.. terms]);
        }

        return Product(
            equation.Factors.Select(factor => factor.Kind == ExprKind.Sum ? Gathered(factor) : compiler.Compile(factor))
        );
    }
}
