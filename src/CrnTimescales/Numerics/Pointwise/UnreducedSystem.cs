using System.Numerics;
using CrnTimescales.Networks;
using CrnTimescales.Numerics.Reduced;
using CrnTimescales.Solvers.Integration;
using CrnTimescales.Solvers.Linear;

namespace CrnTimescales.Numerics.Pointwise;

/// <summary>The flow while events keep every fast reaction switched off, so that each state is an equilibrium.</summary>
internal sealed class UnreducedSystem(TapeSystem full) : ReducedSystem
{
    public override IReadOnlyList<string> Names => full.Names;

    public override SparseMatrix? Laws => full.Laws;

    public override Switches? Switches => full.Switches;

    public override bool IsForced => full.IsForced;

    public override int FlowOrder => 1;

    public override ImmutableArray<int> FastSpecies => [];

    /// <summary>Null unless the variables that only events change make every fast rate zero.</summary>
    public static ReducedState? Enter(NumericModel model, double[] state)
    {
        var network = model.Network;
        var off = network.SetOnlyByEvents().Select(one => one.Name).Where(name => state[model.IndexOf(name)] == 0);
        var zeros = new Siphon(network with { Events = [] }, off);
        return
            zeros.Members.Count > 0
            && network.Graded.Fluxes.Where(flux => flux.Order == 0).All(flux => zeros.Vanishes(flux.Rate))
            ? new(new UnreducedSystem(model.NewSystem()), state)
            : null;
    }

    public override bool Evaluate(double time, ReadOnlySpan<double> state, Span<double> slope) =>
        full.Evaluate(time, state, slope);

    public override SparseMatrix Jacobian(double time, ReadOnlySpan<double> state) => full.Jacobian(time, state);

    public override double[] Embed(double time, ReadOnlySpan<double> state) => [.. state];

    public override Complex[] FastEigenvalues(double time, ReadOnlySpan<double> state) => [];

    public override OdeSystem Reversed(double origin, double[] state) => new ReversedSystem(this, origin);
}
