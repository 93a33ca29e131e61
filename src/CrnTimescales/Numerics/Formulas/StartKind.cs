namespace CrnTimescales.Numerics.Formulas;

/// <summary>Where a reduced model's initial values come from. The first five are formulas.</summary>
internal enum StartKind
{
    /// <summary>The base point of the fast fibre through the full model's initial values, at leading order.</summary>
    Projected,

    /// <summary>The same, less what the fast species take up.</summary>
    Matched,

    /// <summary>The base point with its first correction.</summary>
    Corrected,

    /// <summary>The point that has the initial values' slow sums, by a fixed number of Newton's steps.</summary>
    Solved,

    /// <summary>Fixed steps of the full model through the initial layer, and of the reduced one back.</summary>
    Followed,

    /// <summary>
    /// The variables have the values that they have in the full model, at time 0 or after the initial layer.
    /// </summary>
    Copied,

    /// <summary>The reduced model was run back from a state of the full one.</summary>
    RunBack,
    Fitted,
}
