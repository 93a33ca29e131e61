namespace CrnTimescales.Tests.Reduction.Regimes;

internal static class RegimeModels
{
    public const string Enzyme = "E + S <-> C @ k1, km1\nC -> E + P @ k2\nlet Km = (km1 + k2)/k1\n";

    public const string EnzymeEquations = "S' = -k1*(e0 - C)*S + km1*C\nC' = k1*(e0 - C)*S - (km1 + k2)*C\n";

    public const string Predators = """
        B' = rho*B*(1 - B) - alpha*B*H
        S' = -eta*S + gamma*B*H
        H' = beta*S - delta*H + eta*S - gamma*B*H
        """;

    public static RegimesResult Of(string text, params string[] among) =>
        ReactionNetwork.Parse(text).FindRegimes(new() { Among = among });

    public static string Set(this Regime regime) => string.Join(',', regime.Small.Order(StringComparer.Ordinal));

    /// <summary>The set and the manifold.</summary>
    public static string Title(this Regime regime) => $"{regime.Set()}: {string.Join("; ", regime.Equations)}";
}
