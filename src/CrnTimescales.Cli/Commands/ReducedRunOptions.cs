using System.CommandLine;
using CrnTimescales.Cli.Shell;

namespace CrnTimescales.Cli.Commands;

/// <summary>The options that choose a reduced model to run.</summary>
internal sealed class ReducedRunOptions(string orderDescription)
{
    public Option<int?> Order { get; } = Define.Whole("--order", orderDescription, 1, ReducedRunChoice.HighestOrder);

    public Option<int?> Level { get; } =
        Define.Whole("--level", "The slow manifold of the chain to run on [default: 1]", 1, 100);

    public Option<string?> ChangeAt { get; } =
        Define.Time("--change-over", "When to leave the full model [default: after the initial layer]");

    public Option<bool> Pointwise { get; } =
        Define.Switch("--pointwise", "Expand in numbers even where there are formulas");

    public Option[] All => [Order, Level, ChangeAt, Pointwise];

    public bool AreGiven(CommandContext context) =>
        context.Get(Order) is not null
        || context.Get(Level) is not null
        || context.Get(ChangeAt) is not null
        || context.Get(Pointwise);

    public ReducedRunChoice Read(CommandContext context) =>
        new()
        {
            Order = context.Get(Order),
            Level = context.Get(Level) ?? 1,
            Pointwise = context.Get(Pointwise),
            ChangeOver = context.Time(ChangeAt),
            Auto = context.IsAuto,
            Tolerance = context.Tolerance,
            Vary = context.Vary,
            Targets = context.Targets,
            Drop = context.Drop,
            Hold = context.Hold,
            Weights = context.Weights,
        };
}
