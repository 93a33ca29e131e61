namespace CrnTimescales.Tests.Mechanisms.Derivations;

/// <summary>Mechanisms that between them need every kind of line.</summary>
internal static class DerivationCases
{
    public const string Enzyme = "E + S <-> ES @ k1, k-1\nES -> E + P @ k2\n";

    public const string Bromine = """
        Br2 -> 2Br @ k1
        Br + H2 -> HBr + H @ k2
        H + Br2 -> HBr + Br @ k3
        H + HBr -> H2 + Br @ k4
        2Br -> Br2 @ k5
        """;

    public const string Ethane = """
        C2H6 -> 2CH3 @ k1
        CH3 + C2H6 -> CH4 + C2H5 @ k2
        C2H5 -> C2H4 + H @ k3
        H + C2H6 -> H2 + C2H5 @ k4
        H + C2H5 -> C2H6 @ k5
        """;

    public const string Catalyst = """
        intermediate CA, D
        C + A <-> CA @ k1, k-1 fast
        CA -> D + P @ k2 slow
        D -> C @ k3 fast
        """;

    public const string Nucleation = "intermediate U, N\nF <-> U @ k1, k-1\n5U <-> N @ k2, k-2\nN -> Fibril @ k3";

    public const string OrderedBiBi = """
        intermediate EA, EAB, EQ
        E + A <-> EA @ k1, k-1
        EA + B <-> EAB @ k2, k-2
        EAB <-> EQ + P @ k3, k-3
        EQ <-> E + Q @ k4, k-4
        """;

    public static RateLawResult Solve(string text, bool isLongChain = false) =>
        ReactionNetwork
            .Parse(text)
            .FindRateLaw(
                new()
                {
                    Explain = true,
                    Exercise = true,
                    LongChain = isLongChain,
                }
            );

    /// <summary>With single spaces, so that no test depends on where lines break.</summary>
    public static string Flowed(Report report) =>
        string.Join(' ', report.ToString().Split([' ', '\n'], StringSplitOptions.RemoveEmptyEntries));
}
