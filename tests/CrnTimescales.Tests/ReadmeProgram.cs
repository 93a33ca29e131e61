namespace CrnTimescales.Tests;

/// <summary>The README's program, line for line, with the console replaced.</summary>
internal static class ReadmeProgram
{
    public static void Run(TextWriter Console)
    {
        var network = ReactionNetwork.Parse("""
            let Km = (k-1 + k2)/k1
            intermediate C
            E + S <-> C -> E + P @ k1, k-1, k2
            """);
        var law = network.FindRateLaw();
        Console.WriteLine(law.Rates["P"]);                 // k2*E_total*S/(Km + S)
        var analysis = network.Analyse(new AnalysisOptions { Order = 3 });
        Console.WriteLine(analysis.Timescales.Count);      // 2
        Console.WriteLine(analysis.Levels[0].Stability);   // Attracting
    }
}
