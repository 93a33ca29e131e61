using System.Text.RegularExpressions;
using CrnTimescales.Foundation;

namespace CrnTimescales;

/// <summary>
/// Names the format of a file that could not be read, so that it gets one error with a way on, and not one a line.
/// Only a file that has failed is looked at, so a likeness never keeps a network from being read.
/// </summary>
internal static class OtherFormats
{
    private const int Searched = 300_000;
    private const int FewSlips = 2;
    private const string NoText = "CRN036";
    private const string OtherText = "CRN037";
    private const string OtherXml = "CRN202";
    private const string Copy = "copy its reactions into a plain text file, one on each line, as in: A + B -> C @ k";
    private const string Unpack = "unpack it, and give the SBML or .crn file that it holds";
    private const string Retype = "convert it to SBML, or write each step as in: A + B -> C @ k";
    private const string Number = @"[ \t]+[-+]?\.?\d[\d.]{0,30}([ed][-+ ]?\d{1,3})?";
    private const string ChemkinStep = $@"^[^\n!#@=]{{1,80}}=[^\n!#@]{{1,80}}?({Number}){{3}}[ \t]*(!.*)?$";
    private const string Start = @"^[ \t]*";
    private const string Prolog = @"\A(?>\s+|<\?.*?\?>|<!--[\s\S]*?-->|<!DOCTYPE(?! html)[^>]*>)*";

    // Each is told by its first bytes, as Windows-1252 shows them.
    private static readonly Format[] Containers =
    [
        new("a PDF document", Copy, @"\A%PDF"),
        new(
            "a word processor's or spreadsheet's file",
            Copy,
            @"\A(\{\\rtf|ÐÏ\x11à|PK\x03\x04[\s\S]*(\[Content_Types\]|opendocument))"
        ),
        new("a zip or COMBINE archive", Unpack, @"\APK\x03\x04"),
        new("a gzip file", Unpack, @"\A\x1F‹"),
        new("an archive", Unpack, @"\A(ý7zXZ|BZh\d1AY|7z¼¯|Rar!\x1A|\(µ/ý|[\s\S]{200,257}ustar[\0 ])"),
        new("a picture", "type its reactions into a text file, as in: A + B -> C @ k", @"\A(‰PNG|ÿØÿ|GIF8[79]a)"),
    ];

    // Each is told by its first element.
    private static readonly Format[] Markups =
    [
        new(
            "a web page",
            "open it in a browser, and download the model's own file: a raw SBML or .crn file",
            @"\A(html|head|body|meta|title|script|div)\b"
        ),
        new("a CellML model", "convert it to SBML, or write each equation as in: x' = -k*x", @"\Amodel\s[^>]*cellml"),
        new("a COPASI model", "open it in COPASI, and export it as SBML", @"\ACOPASI\b"),
        new("a Cantera mechanism in CTML", "convert it to YAML with Cantera's ctml2yaml", @"\Actml\b"),
        new("a SED-ML experiment", "give the SBML file that its <model> names as its source", @"\AsedML\b"),
        new("the manifest of a COMBINE archive", "give the SBML file that it lists", @"\AomexManifest\b"),
        new("a Virtual Cell model", "open it in Virtual Cell, and export it as SBML", @"\Avcml\b"),
    ];

    // Each is told by a line that the reader has refused, and by its other marks anywhere.
    private static readonly Format[] Texts =
    [
        new(
            "JSON",
            "give the network as a .crn or SBML file; a JSON report cannot be read back",
            @"\A\s*(\[\s*)?\{\s*""[^""\n]{0,200}""\s*:"
        ),
        new("a pointer of Git LFS", "fetch the file itself with: git lfs pull", @"\Aversion \S{1,40}git-lfs"),
        new(
            "a BioNetGen model",
            "export it as SBML, with generate_network() and then writeSBML()",
            Start + @"begin[ \t]+(model|molecule[ _]types|seed[ _]species|reaction[ _]rules|observables)\b",
            Start + @"end[ \t]+\w"
        ),
        new(
            "a BioNetGen network",
            "export its model as SBML, with writeSBML()",
            Start + @"begin[ \t]+(species|reactions)\b",
            Start + @"end[ \t]+\w"
        ),
        new(
            "a Cantera mechanism in CTI",
            "convert it to YAML with Cantera's cti2yaml",
            @"^(ideal_gas|(three_body|falloff)_reaction)[ \t]*\("
        ),
        new(
            "a list of Cantera's reactions without their species",
            "give the whole YAML file, with its phases and species",
            Start + "- equation:"
        ),
        new(
            "a list of Chemkin's reactions without their species",
            "give the whole mechanism, with its ELEMENTS, SPECIES and REACTIONS",
            ChemkinStep,
            $@"{ChemkinStep}\n{ChemkinStep}"
        ),
        new(
            "a KPP mechanism",
            Retype,
            @"^[^\n#@=]{1,200}=([^\n#@:]{0,300}:[^\n#@;]{1,500}|[ \t]*IGNORE[ \t]*);",
            Start + @"(#(DEFVAR|DEFFIX|EQUATIONS|INCLUDE|INLINE)\b|<\w{1,30}>|\{ *\d{1,6}\.? *\})"
        ),
        new(
            "an Antimony model",
            "export it as SBML, as Tellurium's antimonyToSBML does",
            Start + @"(model|module)[ \t]+\*?\w{1,200}[ \t]*(\(.*)?;?$",
            Start + @"end[ \t;]*$"
        ),
        new("a LaTeX document", Copy, @"^\\documentclass\b"),
    ];

    /// <summary>The one error for a text in a format that is known, or null.</summary>
    /// <param name="text">The whole file.</param>
    /// <param name="file">Its name.</param>
    /// <param name="found">What reading it gave.</param>
    public static Diagnostic? Recognise(string text, string file, IReadOnlyList<Diagnostic> found)
    {
        // A few slips among reactions, or in an equation, are the usual failure, and must not wait for the search.
        var slips = found.Count(error => error.IsError);
        var isOurs = text.Contains(" @ ") || text.Contains("' = ") || text.Contains("/dt = ");
        var wasRead = found.All(error => error.Code is not (NoText or "CRN040" or ['C', 'R', 'N', '2', ..]));
        if (isOurs && wasRead && slips <= FewSlips && !text.StartsWith('{'))
        {
            return null;
        }

        var start = text[..Math.Min(text.Length, Searched)].TrimStart('\uFEFF');
        var lines = start.ReplaceLineEndings("\n");
        var element = Search(lines, Prolog + @"<(?:!DOCTYPE |\w+:)?((\w+)[^>]*)").Groups;
        if (element[2].Value == "sbml")
        {
            return null;
        }

        // Reading that stopped at a limit, or at what is no XML, has not seen every line.
        var isCutShort = found.Any(error => error.Code is "CRN040" or "CRN044" or "CRN200");
        bool IsRefused(Match mark)
        {
            var line = lines.AsSpan(0, mark.Index + mark.Length - mark.ValueSpan.TrimStart().Length).Count('\n') + 1;
            return mark.Success && (isCutShort || found.Any(error => error.IsError && error.Line == line));
        }

        Diagnostic? First(Format[] formats, Predicate<string[]> fits, string code, string ending) =>
            Array.Find(formats, format => fits(format.Marks)) is { } known
                ? new(code, true, new(file, 1, 1, 1, ""), $"this is {known.Name}, {ending}", known.Remedy)
                : null;
        bool IsText(string[] marks) =>
            IsRefused(Search(lines, marks[0])) && marks.Skip(1).All(mark => Search(lines, mark).Success);
        bool IsMarkup(string[] marks) => element[1].Success && Search(element[1].Value, marks[0]).Success;
        return First(Containers, marks => Search(start, marks[0]).Success, NoText, "and no plain text")
            ?? First(Markups, IsMarkup, OtherXml, $"and not SBML: it starts with <{element[2].Value}>")
            ?? First(Texts, IsText, OtherText, "which crn does not read");
    }

    private static Match Search(string text, string pattern) =>
        Regex.Match(text, pattern, RegexOptions.Multiline | RegexOptions.IgnoreCase | RegexOptions.CultureInvariant);

    private sealed record Format(string Name, string Remedy, params string[] Marks);
}
