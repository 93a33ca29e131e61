using CrnTimescales.Foundation;
using CrnTimescales.Numerics;
using CrnTimescales.Numerics.Measures;
using CrnTimescales.Reduction.Regimes;

namespace CrnTimescales.Results;

/// <summary>All that <c>crn regimes</c> finds.</summary>
/// <param name="Found">The regimes.</param>
/// <param name="Fits">What the file's values say of them. Null if it has none, or the search was interrupted.</param>
internal sealed record RegimeFindings(RegimeList Found, Outcome<RegimeFits>? Fits)
{
    public bool WasCancelled =>
        (Found.Stop?.Kind == StopKind.Cancelled) || (Fits?.Stop ?? Fits?.Value?.Stop)?.Kind == StopKind.Cancelled;

    /// <exception cref="InputException">A run was asked for, and a value is missing.</exception>
    public static RegimeFindings Of(RegimeScope scope, double? until, Budget budget)
    {
        var model =
            until is not null || NumericModel.HasValues(scope.Network) ? new NumericModel(scope.Network, budget) : null;
        var found = RegimeSearch.Run(scope, budget);
        return new(
            found,
            model is null || found.Regimes.IsEmpty || found.Stop?.Kind == StopKind.Cancelled
                ? null
                : Outcome
                    .Of(() => RegimeFits.Of(found, model, until), also: StopKind.Cancelled | StopKind.BadInput)
                    .Then(fits => fits)
        );
    }
}
