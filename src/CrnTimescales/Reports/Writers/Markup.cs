using System.IO.Compression;
using System.Security;
using CrnTimescales.Foundation;

namespace CrnTimescales.Reports.Writers;

internal static class Markup
{
    /// <summary>Text for an element or a quoted attribute of HTML, MathML or SVG.</summary>
    public static string Escape(string text) => SecurityElement.Escape(Printable.Line(text));

    /// <summary>
    /// A style sheet or script that is built into the library. A host that trims one away supplies it through
    /// <see cref="AppContext"/>.
    /// </summary>
    public static string Asset(string name)
    {
        var stream =
            typeof(Markup).Assembly.GetManifestResourceStream($"assets/{name}")
            ?? ((Func<string, Stream>)AppContext.GetData("CrnTimescales.Assets")!)(name);
        var isPacked = name.EndsWith(".gz", StringComparison.Ordinal);
        using var reader = new StreamReader(isPacked ? new GZipStream(stream, CompressionMode.Decompress) : stream);
        return reader.ReadToEnd();
    }
}
