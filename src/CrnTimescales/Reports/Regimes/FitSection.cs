using CrnTimescales.Foundation;
using CrnTimescales.Numerics.Measures;
using CrnTimescales.Reduction.Regimes;
using CrnTimescales.Reports.Documents;
using CrnTimescales.Reports.Phrases;

namespace CrnTimescales.Reports.Regimes;

/// <summary>Says which regime the file's values put the model in.</summary>
internal sealed class FitSection(RegimeList found, RegimeTable table)
{
    private const int MostOthers = 4;

    private static readonly string Good = Figures.Percent(MeasuredError.GoodError);

    public Paragraph Of(Outcome<RegimeFits> measured) =>
        measured.IsFinished
            ? Paragraph.Join([.. Verdict(measured.Value), Shortfall(measured.Value)])
            : Paragraph.Join(
                $"The file's values single out no regime: {measured.Stop.Message}.",
                measured.Stop.Remedy is { } remedy ? English.Sentence(remedy.TrimEnd('.')) : null
            );

    private static Prose? Shortfall(RegimeFits fits) =>
        fits.Stop is not null ? "The measurements were cut short, so another regime may hold."
        : fits is { Unmeasured: > 0, Current: null }
            ? $"{English.Capital(English.Count(fits.Unmeasured, "regime"))} could not be measured."
        : null;

    private IEnumerable<Prose?> Verdict(RegimeFits fits) =>
        fits.Current is { } current
            ? [Holds(fits, current), Caveat(fits.Imbalances[current]), Others(fits, current)]
            : [None(fits), Nearest(fits)];

    private Prose Holds(RegimeFits fits, int current) =>
        Prose.Of(
            $"With the file's values, the model is in {new Strong(Title(current))}. Measured to {Time(fits.Until)}, "
                + $"after the initial layer, its reduced run of leading order is within "
                + $"{Figures.Percent(fits.Error(current))} of the full one, relative to each species' peak."
        );

    private static Prose? Caveat(double imbalance) =>
        imbalance > MeasuredError.GoodError
            ? $"Its flow holds better than its manifold, whose terms are out of "
                + $"balance by {Figures.Percent(imbalance)}."
            : null;

    private Prose? Others(RegimeFits fits, int current)
    {
        var others = fits.Holding.Where(place => place != current).OrderBy(fits.Error).ToList();
        var listed = others
            .Take(MostOthers)
            .Select(place => (Prose)$"{Number(place)} ({Figures.Percent(fits.Error(place))})");
        Prose[] rest = others.Count > MostOthers ? [$"{Figures.Count(others.Count - MostOthers)} more"] : [];
        return others.Count == 0
            ? null
            : Prose.Of(
                $"{English.Agree(others.Count, "Regime")} {Prose.List(listed.Concat(rest))} "
                    + $"{English.Agree(others.Count, "is", "are")} within {Good} too."
            );
    }

    private Prose None(RegimeFits fits)
    {
        var isCertain = found.IsComplete && fits is { Stop: null, Unmeasured: 0 };
        var none = new Strong(isCertain ? "none of them" : "none that was measured");
        var extent = fits.Passing is null ? "" : " for the whole run";
        return Prose.Of(
            $"With the file's values, the model is in {none}{extent}: "
                + $"no reduced run of leading order holds within {Good} to {Time(fits.Until)}."
        );
    }

    private Prose? Nearest(RegimeFits fits)
    {
        if (fits.Passing is { } passing)
        {
            var error = fits.Errors[passing];
            return $"{English.Capital(Title(passing))} is within {Figures.Percent(fits.Error(passing))} "
                + $"to {Time(error.Until)}. {error.Breakdown!.Describe()}";
        }

        return fits.Nearest is not { } nearest || fits.Error(nearest) >= 1 ? null
            : fits.Error(nearest) > MeasuredError.GoodError
                ? $"The nearest is {Title(nearest)}, with an error of {Figures.Percent(fits.Error(nearest))}."
            : fits.Errors[nearest].Stored is var (total, share)
                ? $"The nearest is {Title(nearest)}, but the species that it takes as small "
                    + $"hold {Figures.Percent(share)} of {total}."
            : null;
    }

    private string Time(double time) => $"t = {found.Scope.Network.ShownUnits.Moment(time)}";

    private string Number(int place) => Figures.Count(table.NumberOf(table.RowOf(place)));

    private string Title(int place) =>
        $"regime {Number(place)}" + (table.NameOf(table.RowOf(place)) is { } name ? $" ({name})" : "");
}
