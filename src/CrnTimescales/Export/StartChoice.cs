using CrnTimescales.Numerics.Formulas;
using CrnTimescales.Numerics.Starts;

namespace CrnTimescales.Export;

/// <summary>Which start a model is written with, when it is judged on one run.</summary>
internal static class StartChoice
{
    /// <summary>The best that is found. If that is negative somewhere, the shortest way to mend it is taken.</summary>
    public static Start Find(ReducedModel model, ReferenceRun run, ExportOptions options)
    {
        var (finder, isExacting) = (new StartFinder(model, run, options.Tolerance), options.Order > 1 && !run.IsMadeUp);
        var start = finder.Find(options.Until is not null && !run.IsMadeUp, isExacting);
        if (start.Negative.IsEmpty)
        {
            return start;
        }

        // A fast species that rises from 0 lags behind, and so its correction starts below 0.
        return
            start.Negative.Intersect(model.FromSeries).ToList() is [_, ..] lagging
            && new StartFinder(model.WithAtLeastZero(lagging), run, options.Tolerance).FindFormula(isExacting)
                is { Negative.IsEmpty: true } other
            && other.Error <= options.Tolerance
            ? other
            : finder.FindLifted() ?? start;
    }
}
