using CrnTimescales.Foundation;

namespace CrnTimescales.Cli.Shell;

/// <summary>A program that runs the tool's commands within itself, and shows what they say in its own way.</summary>
internal interface IEmbedder : IProgress<string>, IProgress<Notice>
{
    /// <summary>What gets the start of a report early, if that is wanted.</summary>
    IProgress<Report>? Preview { get; }

    void Show(IEnumerable<Diagnostic> diagnostics);

    /// <summary>The network, once it has been read and the options have changed it.</summary>
    void Show(ReactionNetwork network);

    void Fail(Exception failure);

    /// <summary>Whether it shows the report itself, which is then not written.</summary>
    bool Takes(Report report);

    /// <summary>The end of a run, for a command that needs one and was given none.</summary>
    double ChooseUntil(ReactionNetwork network);
}
