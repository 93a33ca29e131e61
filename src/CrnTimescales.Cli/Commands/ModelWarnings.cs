using CrnTimescales.Cli.Shell;
using CrnTimescales.Numerics;

namespace CrnTimescales.Cli.Commands;

/// <summary>The warnings of every command that runs a model.</summary>
internal static class ModelWarnings
{
    /// <summary>
    /// Says nothing of a network that lacks values, or that has neither a start nor an end for a run.
    /// </summary>
    public static void Say(CommandContext context, bool seeksNegative = true)
    {
        var network = context.GivenNetwork;
        if ((context.Until is null && network.Species.All(species => species.Initial is null)) || !NumericModel.HasValues(network))
        {
            return;
        }

        var model = new NumericModel(network, context.Budget);
        foreach (var warning in RunWarnings.Idle(model))
        {
            Say(context, warning);
        }

        Say(context, seeksNegative ? RunWarnings.Negative(model, context.Until) : null);
    }

    public static void Say(CommandContext context, (string Cause, string Remedy)? warning)
    {
        if (warning is var (cause, remedy))
        {
            context.Messages.Warn(cause, remedy);
        }
    }
}
