using System.CommandLine;
using CrnTimescales.Cli.Shell;
using CrnTimescales.Numerics;
using CrnTimescales.Numerics.Reduced;

namespace CrnTimescales.Cli.Commands;

/// <summary>The options that choose a reduced model to run.</summary>
internal sealed class ReducedRunOptions(string orderDescription)
{
    public Option<int?> Order { get; } = Define.Whole("--order", orderDescription, 1, ReducedOptions.HighestOrder);

    public Option<int?> Level { get; } = Define.Whole("--level", "The slow manifold of the chain to run on [default: 1]", 1, 100);

    public Option<double?> ChangeAt { get; } =
        Define.Positive("--change-over", "T", "When to leave the full model [default: after the initial layer]");

    public Option<bool> Pointwise { get; } = Define.Switch("--pointwise", "Expand in numbers even where there are formulas");

    public Option[] All => [Order, Level, ChangeAt, Pointwise];

    public bool AreGiven(CommandContext context) =>
        context.Get(Order) is not null || context.Get(Level) is not null || context.Get(ChangeAt) is not null || context.Get(Pointwise);

    /// <summary>A split that --auto chose is run just as it was measured, so read these before the network.</summary>
    public ReducedOptions Read(CommandContext context, int defaultOrder, bool runsLowerOrders = false)
    {
        context.SplitOrders = context.Get(Order) is { } given ? (runsLowerOrders ? 1 : given, given) : null;
        return new()
        {
            Order = context.Get(Order) ?? context.Split?.Order ?? defaultOrder,
            Level = context.Get(Level) ?? 1,
            IsPointwise = context.Get(Pointwise) || (context.IsAuto && context.Get(Level) is null or 1),
            ChangeOver = context.Get(ChangeAt) ?? (context.IsAuto ? context.RequiredUntil * ChangeOver.LatestShare : null),
        };
    }
}
