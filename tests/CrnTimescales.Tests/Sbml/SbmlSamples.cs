using CrnTimescales.Foundation;
using CrnTimescales.Networks;
using CrnTimescales.Sbml;

namespace CrnTimescales.Tests.Sbml;

internal static class SbmlSamples
{
    public const string Math = "<math xmlns='http://www.w3.org/1998/Math/MathML'>";

    private static string Folder => Path.Combine(Repository.Root, "tests", "CrnTimescales.Tests", "Sbml", "Models");

    public static IEnumerable<string> Names =>
        Directory.GetFiles(Folder).Select(path => Path.GetFileNameWithoutExtension(path)).Order(StringComparer.Ordinal);

    public static string Text(string name) => File.ReadAllText(Path.Combine(Folder, name + ".xml"));

    public static Network Read(string text) => SbmlReader.Read(text, "model.xml").Network;

    public static Diagnostic Refusal(string text) =>
        Assert.Throws<InputException>(() => Read(text)).Diagnostics.First(found => found.IsError);

    public static string Model(string body, string attributes = "") =>
        $"<sbml xmlns='http://www.sbml.org/sbml/level3/version2/core' level='3' version='2' "
        + $"{attributes}>\n<model>\n{body}\n</model></sbml>";

    /// <summary>A model in which the parameter x is given by this MathML.</summary>
    public static string Assigning(string formula, string before = "") =>
        Model(
            $"{before}<listOfParameters><parameter id='x'/></listOfParameters>"
                + $"<listOfRules><assignmentRule variable='x'>{Math}{formula}</math></assignmentRule></listOfRules>"
        );
}
