using CrnTimescales.Foundation;
using CrnTimescales.Language.Files;
using CrnTimescales.Networks;
using CrnTimescales.Sbml.Composition;
using CrnTimescales.Sbml.Level1;
using CrnTimescales.Sbml.Reading;

namespace CrnTimescales.Sbml;

/// <summary>
/// Reads SBML Levels 1 to 3, with submodels. Every id keeps the meaning that it has in the model's own maths.
/// </summary>
internal static class SbmlReader
{
    public static ReadResult Read(string text, string file, bool ignoreEvents = false) =>
        Read(new InputFile(file, text), ignoreEvents);

    /// <exception cref="InputException">The file is not valid, is past a limit, or uses what we do not do.</exception>
    public static ReadResult Read(InputFile file, bool ignoreEvents)
    {
        var log = new DiagnosticLog(SbmlLimits.Diagnostics, "mend those above; libSBML's validator lists them all");
        var root = new XmlSource(file.Text, file.Name).Load();
        if (root.Tag == "sbml")
        {
            Level1Upgrade.Upgrade(root, log);
            SbmlPackages.Check(root, log);
            Flattener.Flatten(root, file, log);
        }

        var model = DocumentReader.ModelElement(root, ignoreEvents, log);
        log.ThrowIfErrors();

        var annotation = AnnotationReader.Read(model, log);
        var parsed = new ModelParser(model, log).Parse();
        log.ThrowIfErrors();

        var network = new ModelTranslator(parsed, annotation, log).Translate();
        log.ThrowIfErrors();

        network = annotation is null ? CompartmentFactors.Cancel(network) : annotation.Restore(network, log);
        log.ThrowIfErrors();
        return new(new DescriptionReader(model, parsed, annotation).Describe(network), log.All);
    }
}
