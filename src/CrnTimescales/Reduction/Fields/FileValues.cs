using CrnTimescales.Expressions;
using CrnTimescales.Networks;

namespace CrnTimescales.Reduction.Fields;

/// <summary>The numbers that a file gives to its parameters and initial values, each written without names.</summary>
internal sealed class FileValues(Network network)
{
    private readonly Dictionary<string, Expr?> given = new(
        network
            .Parameters.Select(p => KeyValuePair.Create(p.Name, p.Value))
            .Concat(network.Species.Select(s => KeyValuePair.Create(s.Name, (Expr?)(s.Initial ?? Expr.Zero))))
            .Concat(network.Graded.Definitions.Select(d => KeyValuePair.Create(d.Name, (Expr?)d.Value)))
    );

    private readonly Dictionary<string, Expr?> closed = [];

    /// <summary>The value at time 0, or null if it needs one that the file does not give.</summary>
    public Expr? Of(string name)
    {
        if (
            closed.TryAdd(name, null)
            && given.GetValueOrDefault(name) is { } value
            && value.Symbols().All(other => Of(other) is not null)
        )
        {
            closed[name] = value.Replace(leaf =>
                leaf.Kind switch
                {
                    ExprKind.Symbol => Of(leaf.Name),
                    ExprKind.Eps => network.Eps,
                    _ => Expr.Zero,
                }
            );
        }

        return closed[name];
    }
}
