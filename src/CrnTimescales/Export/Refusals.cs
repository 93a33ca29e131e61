using CrnTimescales.Foundation;
using CrnTimescales.Numerics.Formulas;

namespace CrnTimescales.Export;

/// <summary>Why nothing is written.</summary>
internal static class Refusals
{
    private const string AsCode = "--to python, julia, matlab or c";

    public static Stop NothingLeft() =>
        new(
            StopKind.NoReduction,
            "no differential equation is left: the fastest processes and the conservation laws fix every species",
            "make fewer processes fast"
        );

    public static Stop NoClosedForm(ReducedModel model) =>
        new(
            StopKind.NoReduction,
            $"no closed form was found for "
                + $"{ExportNote.List(model.Unknowns.Select(unknown => unknown.Species?.ToString() ?? unknown.Name))} on "
                + $"the slow manifold, "
                + "and plain .crn and SBML need one: the search solves the fast equations one after another, "
                + "as linear or quadratic ones",
            "--implicit writes it as algebraic rules, which fewer simulators read; "
                + $"{AsCode} writes code that solves for the manifold in numbers; or make fewer species fast, "
                + $"or let --auto --until T choose"
        );

    public static Stop Uncarried(Stop why, bool isSolvedInCode) =>
        isSolvedInCode
            ? why with
            {
                Remedy = $"--implicit, or {AsCode}, leaves that point to be solved for in numbers; or {why.Remedy}",
            }
            : why;

    public static Stop TooLarge() =>
        new(
            StopKind.Limit,
            "the reduced model's formulas are too large for a .crn or SBML file that can be read back",
            $"choose a lower --order, or {AsCode}"
        );

    public static Stop Irregular(Stop exact) =>
        new(
            StopKind.Limit,
            "along a run of the full model, no regular, attracting solution of the fast equations was found; "
                + "and the exact analysis stopped: "
                + exact.Message,
            "see the split's timescales with 'crn analyse', or let --auto --until T choose one"
        );

    public static Stop Inaccurate(ExportedModel nearest) =>
        double.IsFinite(nearest.Start!.Error)
            ? new(
                StopKind.NoReduction,
                $"the reduced model misses the tolerance of {Figures.Percent(nearest.Options.Tolerance)}: "
                    + $"{nearest.Start.Species} is off by {Figures.Percent(nearest.Start.Error)} of its peak"
                    + RangeNote.Where(nearest),
                "try another --order or --until, or accept it with a larger --tolerance; "
                    + "'crn compare' shows the error by order"
            )
            : new(
                StopKind.NoReduction,
                $"no initial values were found from which the reduced model follows the full one: "
                    + $"{nearest.Start.Species}"
                    + (nearest.Worst is { } worst ? $", at {nearest.Options.Coverage.Text(worst.Point)}" : ""),
                "'crn simulate --reduced' runs the full model through the initial layer, "
                    + "and says where a reduction fails"
            );

    public static Stop NoSmaller(ExportedModel export) =>
        new(
            StopKind.NoReduction,
            $"no smaller model was found: the best that can be written {ExportNote.NoSmaller(export)}",
            $"--fast {export.Split} in place of --auto writes it all the same; or try a larger --tolerance"
        );

    public static Stop NoSplitOverRanges(Stop obstacle, bool mayBeImplicit) =>
        mayBeImplicit
            ? obstacle
            : obstacle with
            {
                Remedy = $"{obstacle.Remedy}; more splits can be written with --implicit, or as code",
            };

    public static Stop NoSplit(Stop obstacle, bool wereSomeRefused, bool mayBeImplicit) =>
        wereSomeRefused
            ? new(
                StopKind.NoReduction,
                "no split was found that "
                    + (mayBeImplicit ? "" : "has a closed form and ")
                    + "meets the tolerance from initial values at time 0",
                "'crn simulate --auto --reduced' asks less; or try a larger --tolerance"
                    + (mayBeImplicit ? "" : ", or --implicit, or " + AsCode)
            )
            : obstacle;
}
