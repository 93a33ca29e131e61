using CrnTimescales.Foundation;
using CrnTimescales.Networks;
using CrnTimescales.Networks.Gas;
using CrnTimescales.Numerics;

namespace CrnTimescales.Results;

/// <summary>The numbers of a gas at time 0, for which nothing is compiled or run.</summary>
internal sealed class GasAtStart
{
    private readonly GasReactor gas;
    private readonly InitialValues values;

    public GasAtStart(Network network)
    {
        (gas, values) = (network.Gas!, new(network));
        Lack = values.Lack();
        Absent = Lack is null
            ? [.. network.Species.Select(one => one.Name).Where(Siphon.Absent(network, values.Of).Members.Contains)]
            : [];
    }

    /// <summary>Why there are no numbers.</summary>
    public Stop? Lack { get; }

    /// <summary>The species that cannot form in the mixture.</summary>
    public ImmutableArray<string> Absent { get; }

    public double this[string name] => values.Of(name);

    /// <summary>With its sign, which a fit of several terms may make negative.</summary>
    public double CoefficientOf(Step step) =>
        gas.CoefficientOf(step) is { } name ? step.Rate.Coefficient.Sign * values.Of(name) : 0;
}
