using CrnTimescales.Foundation;
using CrnTimescales.Networks;
using CrnTimescales.Results;

namespace CrnTimescales;

/// <summary>A reaction network, read from .crn or SBML. It is immutable, and may be analysed from several threads at once.</summary>
public sealed class ReactionNetwork
{
    private readonly Network network;
    private readonly string name;

    private ReactionNetwork(ReadResult read, string file) =>
        (network, Warnings, name) = (read.Network, read.Warnings, Path.GetFileNameWithoutExtension(file));

    /// <summary>The title, if the file gives one.</summary>
    public string? Title => network.Title;

    /// <summary>The names of the species, in the order of their first appearance.</summary>
    public IReadOnlyList<string> Species => [.. network.Species.Select(species => species.Name)];

    /// <summary>The names of the constants.</summary>
    public IReadOnlyList<string> Parameters => [.. network.Parameters.Select(parameter => parameter.Name)];

    /// <summary>What the reader thought doubtful.</summary>
    public IReadOnlyList<Diagnostic> Warnings { get; }

    /// <summary>Reads the text of a .crn or SBML file.</summary>
    /// <param name="text">The whole file.</param>
    /// <param name="fileName">What diagnostics call it.</param>
    /// <exception cref="InputException">It has errors. The exception lists them all.</exception>
    public static ReactionNetwork Parse(string text, string fileName = "network.crn")
    {
        ArgumentNullException.ThrowIfNull(text);
        ArgumentNullException.ThrowIfNull(fileName);
        return new(DeepStack.Run(() => NetworkFile.Read(text, fileName)), fileName);
    }

    /// <summary>Reads a .crn or SBML file, in any of the usual encodings.</summary>
    /// <exception cref="InputException">It cannot be read, or has errors.</exception>
    public static ReactionNetwork Load(string path)
    {
        ArgumentNullException.ThrowIfNull(path);
        return new(DeepStack.Run(() => NetworkFile.Load(path)), path);
    }

    /// <summary>Finds the timescales and the slow manifolds. A network without a reduction is no error: see <see cref="Analysis.Verdict"/>.</summary>
    /// <param name="options">How far to go; null for the defaults.</param>
    /// <param name="cancellation">Ends the work early. What was finished is returned, and <see cref="Analysis.IsComplete"/> is false.</param>
    /// <exception cref="InputException">A chart, a coordinate or a branch that was asked for cannot be used.</exception>
    /// <exception cref="ArgumentOutOfRangeException">An option is out of its range.</exception>
    public Analysis Analyse(AnalysisOptions? options = null, CancellationToken cancellation = default)
    {
        options ??= new AnalysisOptions();
        var choices = options.ForReduction(network);
        return DeepStack.Run(() => new Analysis(WholeAnalysis.Of(network, choices, new Budget(options.MaxTerms, null, cancellation)), name));
    }
}
