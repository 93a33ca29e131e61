using CrnTimescales.Expressions;
using CrnTimescales.Foundation;
using CrnTimescales.Networks;
using CrnTimescales.Numerics;
using CrnTimescales.Numerics.Measures;
using CrnTimescales.Reports.Documents;
using CrnTimescales.Reports.Phrases;

namespace CrnTimescales.Reports.Numbers;

/// <summary>The part of an analysis that gives each timescale as a number.</summary>
internal static class NumbersSection
{
    /// <summary>The runs are rough, so a smaller error may be the solver's.</summary>
    private const double LeastShown = 1e-3;

    public static IEnumerable<Block> Blocks(this NumericTimescales timescales, Network network, InputPace? pace = null)
    {
        var (units, isSingularLimit) = (network.ShownUnits, network.Graded.IsSingularLimit);
        yield return new Heading(1, "Timescales with the file's values");
        yield return Table.Of(
            ["Timescale", "Modes", "Time", "Gap", "Taken at time"],
            timescales.Scales.Select(
                (scale, i) =>
                    new Prose[]
                    {
                        i == 0 ? "fast" : $"on manifold {Figures.Count(i)}",
                        Figures.Count(scale.Modes),
                        Range(scale, units),
                        scale.Gap is { } gap && double.IsFinite(gap) ? Figures.Short(gap) : "",
                        units.Duration(scale.At),
                    }
            )
        );
        yield return new Paragraph(
            "Each time is one over the size of an eigenvalue of the full model's Jacobian, "
                + "taken along the run when that timescale is at work. "
                + "A gap says how many times slower a timescale then is than the one before."
        );

        foreach (var (i, scale) in timescales.Scales.Index())
        {
            if (scale.Growth is { } growth)
            {
                var which =
                    $"{English.InDigits(growth.Modes, i == 0 ? "fast mode" : "mode")}{(i == 0 ? "" : $" on manifold {Figures.Count(i)}")}";
                yield return new Paragraph(
                    $"At time {units.Duration(growth.At)}, {which} "
                        + $"{English.Agree(growth.Modes, "grows, at the rate", "are growing, at rates up to")} "
                        + $"{units.Measure(growth.Rate, 0, -1)}. "
                        + "The time of such a mode is one of growth, and no lifetime."
                );
            }
        }

        var split = network.Split.Orders is null ? "declared split" : "split that was found";
        var verdict = timescales.Fit switch
        {
            Fit.Good => $"The {split} agrees with these numbers.",
            Fit.Unmeasured when timescales.Scales.Length < 2 => $"Whether the {split} holds is unknown.",
            Fit.Unmeasured => $"The gaps are wide, but whether the {split} holds is unknown.",
            Fit.Rough when timescales.IsGoodUntilItEnds => $"The {split} holds for a part of the run.",
            Fit.Rough => $"The {split} fits these numbers only roughly.",
            _ => $"The {split} does not hold with these numbers.",
        };
        var remedy = timescales.Fit switch
        {
            Fit.Good => null,
            not Fit.Poor when isSingularLimit => null,
            Fit.Poor => Prose.Of($"`crn suggest` looks for a split that fits."),
            _ => Prose.Of($"`crn compare` measures the error of higher orders too."),
        };
        var text = Prose.Join([
            verdict,
            Gaps(timescales, units),
            .. timescales.Errors.Select(error => Error(error, timescales.Errors.Length, units)),
            remedy,
        ]);
        yield return timescales.Fit == Fit.Good ? new Paragraph(text) : new Warning(text);
        if (pace is not null)
        {
            var measured = Prose.Of(
                $"At the times sampled up to {units.Duration(pace.Until)}, the input {Expr.Symbol(pace.Name)} changes "
                    + $"over a time of {units.Duration(pace.Time)}, and the modes that must follow it take up to "
                    + $"{units.Duration(pace.FastTime)}."
            );
            yield return pace.IsSlow
                ? new Paragraph(measured)
                : new Warning(Prose.Join(measured, "It is not slow beside them, as the formulas need it to be."));
        }
    }

    private static string Gaps(NumericTimescales timescales, UnitSystem? units)
    {
        var narrowest = Figures.Short(timescales.Scales.Min(scale => scale.Gap) ?? 0);
        var elsewhere =
            timescales.WidestGap is (var modes, >= Modes.WideGap and var widest) && modes != timescales.Scales[0].Modes
                ? $" The widest gap, of {Figures.Short(widest)}, comes after {English.InDigits(modes, "mode")}."
                : "";
        return timescales.Verdict switch
        {
            SplitVerdict.Agrees => "",
            SplitVerdict.Narrow or SplitVerdict.NoGap => $"A gap is only {narrowest}.{elsewhere}",
            SplitVerdict.OtherTermsAreFast => "The terms declared fast do not account for the fastest modes.",
            _ => $"At time {units.Duration(timescales.Scales[0].At)} a fast mode does not decay, "
                + $"so the manifold does not attract the run then.",
        };
    }

    private static Prose Error(MeasuredError error, int levels, UnitSystem? units)
    {
        var flow =
            (error.Order == 1 ? "the leading flow" : $"the flow of {Figures.Count(error.Order)} orders")
            + (levels == 1 ? "" : $" on manifold {Figures.Count(error.Level)}");
        var (size, until) = (error.Deviation.Error, units.Duration(error.Until));
        var measured = error.Deviation switch
        {
            { Failure: { Kind: StopKind.NoReduction } failure } => (Prose)
                $"{English.Capital(flow)} does not describe the run: {failure.Message}.",
            { Failure: { } failure } => $"The error of {flow} was not measured: {failure.Message}.",
            { Error: < LeastShown } =>
                $"In a run to time {until}, {flow} errs by less than {Figures.Percent(LeastShown)}.",
            _ => Prose.Of(
                $"In a run to time {until}, {flow} errs by up to {Figures.Percent(size)}, "
                    + $"in {new Chemical(error.Deviation.Species!)}."
            ),
        };
        var stored = error.Stored is (var total, > MeasuredError.GoodError and var share)
            ? Prose.Of(
                $"The species declared small hold {Figures.Percent(share)} of {Expr.Symbol(total)}, "
                    + $"which the leading order leaves out."
            )
            : null;
        return Prose.Join(measured, stored, error.Breakdown is { } breakdown ? breakdown.Describe() : null);
    }

    private static string Range(NumericTimescale scale, UnitSystem? units) =>
        (Figures.Short(scale.Shortest), Figures.Short(scale.Longest)) switch
        {
            _ when double.IsInfinity(scale.Shortest) => "none: the eigenvalues are 0",
            var (shortest, longest) => (shortest == longest ? shortest : $"{shortest} to {longest}")
                + units.Suffix(Dimension.OfTime),
        };
}
