using CrnTimescales.Expressions;

namespace CrnTimescales.Sbml;

/// <summary>The namespaces and MathML names that the reader and the writer share.</summary>
internal static class SbmlVocabulary
{
    public const string MathML = "http://www.w3.org/1998/Math/MathML";
    public const string Symbols = "http://www.sbml.org/sbml/symbols/";
    public const string Annotation = "urn:crn-timescales:annotation:1";

    public static string ElementOf(Function function) =>
        function switch
        {
            Function.Log => "ln",
            Function.NaN => "notanumber",
            _ => function.ToString().ToLowerInvariant(),
        };
}
