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
                (equation, i) => equation is null ? builder.Sum([.. terms[i]]) : compiler.Compile(equation)
            ),
        ];
    }
}
