using CrnTimescales.Foundation;
using CrnTimescales.Networks;
using CrnTimescales.Sbml.Reading;

namespace CrnTimescales.Sbml;

/// <summary>
/// Reads the core of SBML Levels 2 and 3. Every id keeps the meaning that it has in the model's own maths.
/// </summary>
internal static class SbmlReader
{
    /// <exception cref="InputException">The file is not valid, is past a limit, or uses what we do not do.</exception>
    public static ReadResult Read(string text, string file, bool ignoreEvents = false)
    {
        var log = new DiagnosticLog(SbmlLimits.Diagnostics, "mend those above; libSBML's validator lists them all");
        var model = DocumentReader.ModelElement(new XmlSource(text, file).Load(), ignoreEvents, log);
        log.ThrowIfErrors();

        var annotation = AnnotationReader.Read(model, log);
        var parsed = new ModelParser(model, log).Parse();
        log.ThrowIfErrors();

        var network = new ModelTranslator(parsed, annotation, log).Translate();
        log.ThrowIfErrors();

        network = annotation is null ? CompartmentFactors.Cancel(network) : annotation.Restore(network, log);
        log.ThrowIfErrors();
        return new(network, log.All);
    }
}
