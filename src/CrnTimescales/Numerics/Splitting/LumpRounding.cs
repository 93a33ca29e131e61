using CrnTimescales.Foundation;
using CrnTimescales.Networks;

namespace CrnTimescales.Numerics.Splitting;

/// <summary>Turns numerical fibres into lumps that can be typed, and that keep the conservation laws exactly.</summary>
internal static class LumpRounding
{
    public static ImmutableArray<FastSpecies> Round(
        Fibres fibres,
        Linearisation run,
        MovingSubspace moving,
        NumericModel model,
        double negligible,
        bool isWhole = false,
        int digits = 2
    )
    {
        string Name(int place) => model.Names[moving.Species[place]];
        IEnumerable<Participant> Lumps(int j) =>
            from i in Enumerable.Range(0, fibres.Slow.Length)
            let weight = fibres.Weight(i, j, run)
            where double.IsNormal(weight) && (Math.Abs(fibres.Lumps[i, j]) > negligible || Math.Abs(weight - 1) < 0.01)
            let rounded = Rational.Parse(
                Figures.Write(isWhole ? (Math.Abs(weight) < 4.5 ? Math.Round(weight) : 0) : weight, digits)
            )
            where !rounded.IsZero
            select new Participant(Name(fibres.Slow[i]), rounded);

        var units = moving.Species.Zip(run.Units).ToDictionary();
        return model.Network.Balanced(
            [.. fibres.Fast.Select((place, j) => new FastSpecies(Name(place), [.. Lumps(j)]))],
            units.GetValueOrDefault
        );
    }
}
