using CrnTimescales.Expressions;
using CrnTimescales.Expressions.Tapes;
using CrnTimescales.Foundation;
using CrnTimescales.Networks;
using CrnTimescales.Solvers.Linear;

namespace CrnTimescales.Numerics;

/// <summary>
/// A network's rates, Jacobian and switches, compiled once. The values that may vary are arguments of the code, and the
/// others are folded into it.
/// </summary>
internal sealed class CompiledModel
{
    /// <summary>The name under which eps may vary.</summary>
    public const string Eps = "eps";

    private readonly NumericModel model;
    private readonly HashSet<string> varied;
    private readonly List<Expr> arguments;
    private readonly TapeSystem.Code code;

    /// <param name="model">The network, with the values that stay as they are.</param>
    /// <param name="varied">Parameters, <see cref="Eps"/>, and species whose initial values may vary.</param>
    public CompiledModel(NumericModel model, IEnumerable<string> varied)
    {
        (this.model, this.varied) = (model, [.. varied]);
        var network = model.Network;
        var constants = network
            .Parameters.Select(parameter => Expr.Symbol(parameter.Name))
            .Concat(network.Species.Select(species => species.Volume).OfType<Expr>())
            .Append(Expr.Eps);
        bool Varies(Expr value) => model.RestsOn(value, this.varied) && value.Symbols().All(model.HasValue);
        arguments = this.varied.Count == 0 ? [] : [.. constants.Distinct().Where(Varies)];
        var places = arguments.Index().ToDictionary(entry => entry.Item, entry => entry.Index);
        TapeValue[] Write(TapeBuilder builder, IReadOnlyDictionary<int, double> ramps)
        {
            TapeValue Constant(Expr value) =>
                places.TryGetValue(value, out var place)
                    ? builder.Parameter(place)
                    : TapeValue.Constant(model.ValueOf(value));
            return model.WriteEquations(builder, Constant(Expr.Eps), ramps, places.Count == 0 ? null : Constant);
        }

        code = new(model.Names.Length, arguments.Count, Write, []);
    }

    /// <summary>The model at other values of the varied names. Its runs use this code.</summary>
    public NumericModel At(IReadOnlyDictionary<string, Expr> values) =>
        At(model.Network.WithValues(values), values.Keys);

    /// <summary>The model at another eps, with the small species' initial values scaled to it.</summary>
    public NumericModel AtEps(Rational eps) => At(model.Network.WithEps(eps), [Eps]);

    /// <summary>A system for one run, of the model itself or at other values.</summary>
    public TapeSystem SystemAt(NumericModel point, Func<int, double>? undershoot = null) =>
        new(point.Names, LawsAt(point), code, [.. arguments.Select(point.ValueOf)])
        {
            Undershoot = undershoot,
            TimeSuffix = point.Network.TimeSuffix(),
        };

    // The code's laws hold at all values, and need not be found again at each.
    private SparseMatrix LawsAt(NumericModel point) =>
        varied.Count == 0 ? point.Laws : point.RowsOf(model.Network.ConservationLaws(point.Budget));

    private NumericModel At(Network changed, IEnumerable<string> names) =>
        names.FirstOrDefault(name => !varied.Contains(name)) is { } folded
            ? throw new ArgumentException($"{folded} was compiled as a constant", nameof(names))
            : new(changed, model.Budget) { Compiled = this };
}
