using CrnTimescales.Foundation;
using CrnTimescales.Networks;
using CrnTimescales.Networks.Gas;
using CrnTimescales.Numerics;

namespace CrnTimescales.Results;

/// <summary>The numbers of a gas at time 0, for which nothing is compiled or run.</summary>
internal sealed class GasAtStart(Network network)
{
    private readonly GasReactor gas = network.Gas!;
    private readonly InitialValues values = new(network);

    /// <summary>Why there are no numbers.</summary>
    public Stop? Lack => field ??= values.Lack();

    /// <summary>The species that cannot form in the mixture.</summary>
    public IReadOnlyList<string> Absent =>
        field ??= [
            .. network.Species.Select(one => one.Name).Where(Siphon.Absent(network, values.Of).Members.Contains),
        ];

    /// <summary>As it was given, or null if some of it was not.</summary>
    public GasState? State =>
        Lack is null
            ? new(
                this[gas.InitialTemperature],
                this[gas.InitialPressure],
                [
                    .. from one in gas.Mechanism.Species.IntersectBy(gas.RatiosIn(network).Keys, one => one.Name)
                    let ratio = this[gas.Species[one.Name].Ratio]
                    where ratio > 0
                    select (one.Name, ratio),
                ]
            )
            : null;

    public double this[string name] => values.Of(name);

    /// <summary>With its sign, which a fit of several terms may make negative.</summary>
    public double CoefficientOf(Step step) =>
        gas.CoefficientOf(step) is { } name ? step.Rate.Coefficient.Sign * values.Of(name) : 0;
}
