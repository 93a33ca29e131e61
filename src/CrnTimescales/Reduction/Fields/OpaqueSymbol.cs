using CrnTimescales.Expressions;

namespace CrnTimescales.Reduction.Fields;

internal enum OpaqueKind
{
    /// <summary>A function of the constants that the algebra has no rule for.</summary>
    Constant,

    /// <summary>A function of time and the constants.</summary>
    Input,

    /// <summary>A function of species that is constant between its jumps.</summary>
    Switch,
}

/// <summary>A name for part of a law. The algebra takes it for one more constant.</summary>
/// <param name="Variable">Its variable.</param>
/// <param name="Name">The user's <c>let</c> name, or a fresh one.</param>
/// <param name="Value">What it stands for, in time, constants and actual concentrations.</param>
/// <param name="Kind">What that depends on.</param>
internal sealed record OpaqueSymbol(int Variable, string Name, Expr Value, OpaqueKind Kind)
{
    /// <summary>
    /// Whether it picks a piece of a law. It then has only special values, so that what the formulas lack in general
    /// may yet be there.
    /// </summary>
    public bool PicksAPiece { get; init; }

    /// <summary>Whether it changes between its jumps too.</summary>
    public bool Drifts => Kind == OpaqueKind.Input && !Value.Derivative(Expr.Time).IsZero;

    /// <summary>Whether it or a derivative may jump.</summary>
    public bool Jumps =>
        Kind == OpaqueKind.Switch || Value.Nodes().Any(node => node.IsNonSmooth() && node.Nodes().Contains(Expr.Time));
}
