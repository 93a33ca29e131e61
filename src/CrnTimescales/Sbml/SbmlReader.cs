using CrnTimescales.Networks;
using CrnTimescales.Sbml.Reading;

namespace CrnTimescales.Sbml;

/// <summary>Reads the core of SBML Levels 2 and 3. Every id keeps the meaning that it has in the model's own maths.</summary>
internal static class SbmlReader
{
    /// <exception cref="Foundation.InputException">The file is not valid, is past a limit, or uses what we do not do.</exception>
    public static ReadResult Read(string text, string file, bool ignoreEvents = false)
    {
        var log = new ProblemLog(text, file);
        var model = DocumentReader.ModelElement(XmlLoader.Load(text, log), ignoreEvents, log);
        log.ThrowIfFailed();

        var annotation = AnnotationReader.Read(model, log);
        var parsed = new ModelParser(model, log).Parse();
        log.ThrowIfFailed();

        var network = new Lowering(parsed, annotation, log).Lower();
        log.ThrowIfFailed();

        network = annotation is null ? CompartmentFactors.Cancel(network) : annotation.Restore(network, log);
        log.ThrowIfFailed();
        return new(network, log.Diagnostics);
    }
}
