using CrnTimescales.Mechanisms.Values;

namespace CrnTimescales.Reports.Phrases;

internal static class AssumptionPhrases
{
    /// <summary>As it stands after "the".</summary>
    public static string Name(this Assumption assumption) =>
        assumption switch
        {
            Assumption.SteadyState => "steady state",
            Assumption.PreEquilibrium => "pre-equilibrium",
            Assumption.LongChain => "long-chain law",
            _ => "limit of the marks",
        };
}
