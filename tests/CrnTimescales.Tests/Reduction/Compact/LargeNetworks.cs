namespace CrnTimescales.Tests.Reduction.Compact;

/// <summary>Families of networks whose formulas swell with their size.</summary>
internal static class LargeNetworks
{
    /// <summary>A ligand and a receptor that dimerises. The fast steps form loops, and have no closed form.</summary>
    public const string Receptor = """
        L + R <-> LR @ a1, d1 fast
        2R <-> RR @ a2, d2 fast
        L + RR <-> LRR @ a3, d3 fast
        LR + R <-> LRR @ a4, d4 fast
        L + LRR <-> D @ a5, d5 fast
        2LR <-> D @ a6, d6 fast
        D -> 0 @ k1 slow
        0 -> R @ k2 slow
        """;

    /// <summary>A rare kinase and a rare phosphatase, which act on the sites in turn.</summary>
    public static string Phosphorylation(int sites) =>
        Enzymes(
            Enumerable
                .Range(0, sites)
                .SelectMany(i => new[] { ("K", $"S{i}", $"S{i + 1}"), ("F", $"S{i + 1}", $"S{i}") }),
            areRare: true
        );

    /// <summary>Each tier's doubly phosphorylated form is the next one's kinase.</summary>
    public static string Cascade(int tiers) =>
        Enzymes(
            from tier in Enumerable.Range(1, tiers)
            from form in new[] { $"X{tier}", $"X{tier}p" }
            from step in new[] { ($"X{tier - 1}pp", form, form + "p"), ($"F{tier}", form + "p", form) }
            select step,
            areRare: false
        );

    public static string Competition(int substrates, bool isRare) =>
        Enzymes(Enumerable.Range(1, substrates).Select(i => ("E", $"S{i}", $"P{i}")), isRare);

    public static string Independent(int enzymes) =>
        Enzymes(Enumerable.Range(1, enzymes).Select(i => ($"E{i}", $"S{i}", $"P{i}")), areRare: true);

    private static string Enzymes(IEnumerable<(string Enzyme, string From, string To)> steps, bool areRare)
    {
        var numbered = steps.Select((step, i) => (step.Enzyme, step.From, step.To, N: i + 1)).ToList();
        var (fast, slow) = areRare ? ("", "") : ("fast", "slow");
        var rare = numbered.SelectMany(step => new[] { step.Enzyme, $"C{step.N}" }).Distinct();
        return string.Join(
            '\n',
            numbered
                .Select(step =>
                    $"{step.Enzyme} + {step.From} <-> C{step.N} @ a{step.N}, d{step.N} {fast}\n"
                    + $"C{step.N} -> {step.Enzyme} + {step.To} @ k{step.N} {slow}"
                )
                .Append(areRare ? $"small {string.Join(", ", rare)}" : "")
        );
    }
}
