using System.Text.Json;
using CrnTimescales.Expressions;
using CrnTimescales.Foundation;
using CrnTimescales.Networks;
using CrnTimescales.Numerics;
using CrnTimescales.Numerics.Measures;
using CrnTimescales.Reports.Documents;

namespace CrnTimescales.Reports.Numbers;

/// <summary>The part of an analysis that stands in for formulas that would be too large.</summary>
internal static class AccountReport
{
    private const int MostSpeciesShown = 10;

    public static IEnumerable<Block> Blocks(this NumericAccount account)
    {
        var (fast, points) = (account.FastSpecies, account.Points);
        var named = Prose.List([
            .. fast.Take(MostSpeciesShown).Select(name => Prose.Of($"{new Chemical(name)}")),
            .. fast.Length > MostSpeciesShown ? [$"{Figures.Count(fast.Length - MostSpeciesShown)} more"] : Array.Empty<Prose>(),
        ]);
        yield return new Heading(1, "The slow manifold in numbers");
        yield return new Paragraph(
            $"The pointwise expansion needs no formulas. It followed the run from the file's values to time "
                + $"{Figures.Precise(account.Breakdown?.Time ?? account.Until)}, "
                + "and what it finds holds along that run. It does not look for slower manifolds within this one."
        );
        yield return new Bullets([
            $"An attracting slow manifold of dimension {Figures.Count(account.Dimension)} lies among the {Figures.Count(account.Species.Length)} species.",
            $"It has {NumberWords.Plural(account.Laws, "conserved total")}, "
                + $"and moves in {NumberWords.Plural(account.Dimension - account.Laws, "direction")}.",
            Prose.Of(
                $"There {(fast.Length == 1 ? "is" : "are")} {NumberWords.Plural(fast.Length, "fast mode")}. On the manifold, the slow totals fix {named}."
            ),
            Prose.Of($"The flow starts at order {Expr.Power(Expr.Eps, account.FlowOrder)}."),
        ]);
        if (account.Breakdown is { } breakdown)
        {
            yield return NumberWords.Warn(breakdown);
        }

        IEnumerable<Prose> Row(Prose name, Func<AccountPoint, double> value) =>
            points.Select(point => (Prose)Figures.Short(value(point))).Prepend(name);
        var shown = Enumerable
            .Range(0, account.Species.Length)
            .OrderByDescending(i => points.Select(point => Math.Abs(point.Flow.ElementAtOrDefault(i))).DefaultIfEmpty().Max())
            .Take(MostSpeciesShown)
            .Order();
        yield return NumberWords.TableOf(
            Row("Time", point => point.Time),
            [
                Row("Slowest fast rate", point => point.FastRate),
                Row("Fastest slow rate", point => point.SlowRate),
                Row("Spectral gap", point => point.Gap),
                .. shown.Select(i => Row(Prose.Of($"{new TimeDerivative(account.Species[i])}"), point => point.Flow.ElementAtOrDefault(i))),
            ]
        );
        yield return new Paragraph(
            account.Species.Length > MostSpeciesShown
                ? Prose.Of(
                    $"The last rows are the leading flow of the {MostSpeciesShown} species that change fastest. "
                        + $"{new Code("--format json")} gives it for all."
                )
                : "The last rows are the leading flow."
        );
        if (points.Any(point => point.Gap < Modes.WideGap))
        {
            yield return new Warning(
                Prose.Of($"The gap is narrow, so the declared split may not fit these numbers. {new Code("crn compare")} measures the error.")
            );
        }
    }

    /// <summary>Writes the field <c>pointwise</c>.</summary>
    public static void WriteTo(this NumericAccount account, Utf8JsonWriter json, SymbolTable symbols)
    {
        json.WriteStartObject("pointwise");
        json.WriteNumber("dimension", account.Dimension);
        json.WriteNumber("conserved", account.Laws);
        json.WriteNumber("fastModes", account.FastSpecies.Length);
        json.WriteNumber("flowOrder", account.FlowOrder);
        json.WriteFigure("until", account.Until);
        json.WriteBreakdown(account.Breakdown);
        json.WriteObjects("points", account.Points, point =>
        {
            json.WriteFigure("time", point.Time);
            json.WriteFigure("fastRate", point.FastRate);
            json.WriteFigure("slowRate", point.SlowRate);
            json.WriteFigure("gap", point.Gap);
            json.WriteStartObject("flow");
            foreach (var (name, rate) in account.Species.Zip(point.Flow))
            {
                json.WriteFigure(symbols.Symbol(name), rate);
            }

            json.WriteEndObject();
        });
        json.WriteEndObject();
    }
}
