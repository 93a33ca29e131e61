using CrnTimescales.Expressions;
using CrnTimescales.Foundation;
using CrnTimescales.Networks;
using CrnTimescales.Numerics.Dropping;
using CrnTimescales.Numerics.Formulas;
using CrnTimescales.Numerics.Quasisteady;
using CrnTimescales.Numerics.Reduced;
using CrnTimescales.Numerics.Splitting;
using CrnTimescales.Numerics.Starts;

namespace CrnTimescales.Export;

/// <summary>Exports the smallest model that dropping and steady states give for the targets of a gas.</summary>
internal static class GasExport
{
    /// <param name="stages">Of the gas, which <see cref="GasTrade.Serves"/>.</param>
    /// <param name="options">What to write.</param>
    /// <param name="isAuto">Whether steady states are searched for. Otherwise they are those that the user has named.</param>
    /// <param name="budget">A cancellation leaves the best model so far.</param>
    public static Outcome<ExportedModel> Find(Stages stages, ExportOptions options, bool isAuto, Budget budget)
    {
        GasTrade.RequireLeadingOrder(options.Order, options.Level);
        if (!options.MayBeImplicit && stages.Exact.Network.Split.OverridesMarks)
        {
            throw new InputException(
                "the steady states of a gas are solved for in numbers, which this format cannot do",
                "write code, or .crn or SBML with --implicit; or name no steady species, for a mechanism that is only pruned"
            );
        }

        var search = new SearchOptions(options.Until!.Value) { Tolerance = options.Tolerance, FindsOnlyBest = true };
        var trade = GasTrade.Find(stages, isAuto && options.MayBeImplicit, search, budget);
        var stage = trade.Chosen.Stage;

        // The energy gives a species, which is the same model only if the thermodynamic fits are continuous.
        if (
            options.MayBeImplicit
            && trade is { IsReduction: true, WasCancelled: false }
            && stage is { Pruning.Steady.IsEmpty: true, Errors: not null }
        )
        {
            stage = stages.Of(new Skeleton(stage.Cuts, stage.Network, stages.Tools.Judge.AsWritten(stage.Network)));
        }

        if (stage.Error > options.Tolerance)
        {
            return stage.Miss(options.Tolerance);
        }

        if (!trade.IsReduction)
        {
            return new Stop(
                StopKind.NoReduction,
                "nothing was found that the targets do not need, nor any species that can be in steady state",
                "allow a larger --tolerance, or narrow the ranges"
            );
        }

        var (gas, balances) = (stage.Network, stages.Tools.Judge.Balances);
        var model = options.MayBeImplicit ? SteadyGasModel.Of(gas, balances) : AsItIs(gas);
        var start = new Start(
            [],
            StartKind.Copied,
            0,
            stage.Error,
            stage.Errors?.Deviation.Species ?? stage.Pruning.Targets[0]
        )
        {
            Worst = stage.Coverage.Varies ? stage.Errors : null,
        };
        return new ExportedModel(gas, model, options with { Coverage = stage.Coverage, Order = 1 }, start)
        {
            Split = isAuto && !stage.Pruning.Steady.IsEmpty ? string.Join(',', stage.Pruning.Fast) : null,
            IsUnsplit = stage.Pruning.Steady.IsEmpty,
            IsGas = true,
            WasCancelled = trade.WasCancelled,
            Horizon = options.Until,
            SmallestSize = gas
                .Species.Select(one => one.Name)
                .Except(stage.Pruning.Steady)
                .Select(balances.Size)
                .Where(size => size > 0)
                .Min(),
        };
    }

    // In a file, every species keeps its reactions.
    private static ReducedModel AsItIs(Network gas) =>
        new(
            gas with
            {
                Pruning = null,
            },
            [.. gas.Species.Select(one => Expr.Symbol(one.Name))],
            [],
            FastModes: 0,
            Truncation.Leading(gas),
            FlowOrder: 0
        )
        {
            Source = gas,
            Start = StartKind.Copied,
            InitialNames = gas.Gas!.RatiosIn(gas),
        };
}
