using CrnTimescales.Export;
using CrnTimescales.Foundation;
using CrnTimescales.Networks;

namespace CrnTimescales;

/// <summary>A full model, written out.</summary>
public sealed class ConversionResult
{
    internal ConversionResult(Network network, ModelFormat format, Job job)
    {
        if (format is not (ModelFormat.Crn or ModelFormat.Sbml))
        {
            throw new ArgumentOutOfRangeException(nameof(format), format, "Only a reduced model is written as code.");
        }

        var notes = new List<string>();
        Text = NetworkFile.Readable(network.Graded.AsNetwork().Write((ExportFormat)format, notes.Add));
        notes.ForEach(job.Note);
        Notices = job.Notices;
    }

    /// <summary>The file that <c>crn convert</c> writes.</summary>
    public string Text { get; }

    /// <summary>What the user should be told: whatever the original says that this file cannot.</summary>
    public IReadOnlyList<Notice> Notices { get; }
}
