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

    public Paragraph Of(Outcome<RegimeFits> measured) =>
        measured.IsFinished
            ? Paragraph.Join([.. Verdict(measured.Value), Shortfall(measured.Value)])
            : Paragraph.Join(
                $"The file's values single out no regime: {measured.Stop.Message}.",
                measured.Stop.Remedy is { } remedy ? English.Sentence(remedy.TrimEnd('.')) : null
            );

    private static Prose? Shortfall(RegimeFits fits) =>
        fits.Stop is not null ? "The measurements were cut short, so another regime may hold."
        : fits.Unmeasured > 0 ? $"{English.Capital(English.Count(fits.Unmeasured, "regime"))} could not be measured."
        : null;

    private IEnumerable<Prose?> Verdict(RegimeFits fits)
    {
        var run = $"to t = {found.Scope.Network.Units.Moment(fits.Until)}";
        var good = Figures.Percent(MeasuredError.GoodError);
        if (fits.Current is not { } current)
        {
            var isCertain = found.IsComplete && fits is { Stop: null, Unmeasured: 0 };
            return
            [
                Prose.Of(
                    $"With the file's values, the model is in {new Strong(isCertain ? "none of them" : "none that was measured")}: "
                        + $"no reduced run of leading order stays within {good} of the full one {run}."
                ),
                fits.Nearest is { } nearest && fits.Error(nearest) is > MeasuredError.GoodError and < 1
                    ? $"The nearest is {Title(nearest)}, with an error of {Figures.Percent(fits.Error(nearest))}."
                    : null,
                fits.Nearest is { } close
                && fits.Error(close) <= MeasuredError.GoodError
                && fits.Errors[close].Stored is var (total, share)
                    ? $"In {Title(close)}, the run fits after the initial layer, but the species that it takes as small hold {Figures.Percent(share)} of {total}."
                    : null,
            ];
        }

        var others = fits.Holding.Where(place => place != current).OrderBy(fits.Error).ToList();
        var listed = others
            .Take(MostOthers)
            .Select(place => (Prose)$"{Number(place)} ({Figures.Percent(fits.Error(place))})");
        Prose[] rest = others.Count > MostOthers ? [$"{Figures.Count(others.Count - MostOthers)} more"] : [];
        return
        [
            Prose.Of(
                $"With the file's values, the model is in {new Strong(Title(current))}. Measured {run}, after the "
                    + $"initial layer, its reduced run of leading order is within "
                    + $"{Figures.Percent(fits.Error(current))} of the full one, relative to each species' peak."
            ),
            others.Count == 0
                ? null
                : Prose.Of(
                    $"{English.Agree(others.Count, "Regime")} {Prose.List(listed.Concat(rest))} "
                        + $"{English.Agree(others.Count, "is", "are")} within {good} too."
                ),
        ];
    }

    private string Number(int place) => Figures.Count(table.NumberOf(table.RowOf(place)));

    private string Title(int place) =>
        $"regime {Number(place)}" + (table.NameOf(table.RowOf(place)) is { } name ? $" ({name})" : "");
}
