using CrnTimescales.Networks;
using CrnTimescales.Numerics.Dropping;
using CrnTimescales.Reports.Phrases;

namespace CrnTimescales;

/// <summary>The kinds of part that targets may not need.</summary>
public enum DroppedKind
{
    /// <summary>A species, or a variable of an equation or a rule.</summary>
    Species,

    /// <summary>A reaction, or one of its directions.</summary>
    Step,

    /// <summary>An event.</summary>
    Event,

    /// <summary>A constant, or a value that only events change.</summary>
    Parameter,
}

/// <summary>Why a part went.</summary>
public enum DropReason
{
    /// <summary>It cannot reach a target, whatever the values. This alone is proved.</summary>
    Unreachable,

    /// <summary>Runs without it kept the targets within the tolerance, or the user named it.</summary>
    Dropped,

    /// <summary>The same for a species that keeps its initial value.</summary>
    Held,

    /// <summary>It reached the targets only through what was dropped or held.</summary>
    CutOff,
}

/// <summary>A part of a model that went for the sake of some targets.</summary>
/// <param name="Name">Its name or its label.</param>
/// <param name="Kind">What it is.</param>
/// <param name="Reason">Why it went.</param>
public sealed record DroppedPart(string Name, DroppedKind Kind, DropReason Reason)
{
    internal static ImmutableArray<DroppedPart> Of(Network network) =>
        [
            .. network.Pruning?.Losses.Select(loss => new DroppedPart(
                loss.Name,
                (DroppedKind)loss.Kind,
                (DropReason)loss.Fate
            )) ?? [],
        ];
}

/// <summary>The best model that was found with some number of equations.</summary>
public sealed class ModelOfSize
{
    internal ModelOfSize(SizedModel model, ReactionNetwork given, Trade trade, double tolerance)
    {
        (Equations, Error, IsChosen) = (model.Equations, model.Error, model == trade.Chosen);
        (Network, Order, Options) = (given.With(model.Network), model.Order, SplitOptions.Of(model, tolerance));
    }

    /// <summary>The differential equations that its conservation laws leave.</summary>
    public int Equations { get; }

    /// <summary>In the targets, against the whole model. It may be beyond the tolerance.</summary>
    public double Error { get; }

    /// <summary>Whether it is the smallest within the tolerance.</summary>
    public bool IsChosen { get; }

    /// <summary>What is left, under its split if it has one. Its <see cref="ReactionNetwork.Dropped"/> says what went.</summary>
    public ReactionNetwork Network { get; }

    /// <summary>The order of its split, or null if it has none.</summary>
    public int? Order { get; }

    /// <summary>The tool's options that ask for it, as they are typed in a shell.</summary>
    public string Options { get; }
}
