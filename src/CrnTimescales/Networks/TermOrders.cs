namespace CrnTimescales.Networks;

/// <summary>An order for every term of a network, as <see cref="RateTerms"/> lists them.</summary>
/// <param name="Steps">By the step's label.</param>
/// <param name="Equations">By the variable's name.</param>
internal sealed record TermOrders(
    ImmutableDictionary<string, ImmutableArray<int>> Steps,
    ImmutableDictionary<string, ImmutableArray<int>> Equations
);
