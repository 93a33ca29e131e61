using System.Globalization;
using System.Text;
using CrnTimescales.Tests.Cli;

namespace CrnTimescales.Tests.Language;

public class EncodingTests
{
    private const string Clean =
        "title Études of µ\nE + Sé <-> C @ k1, k-1 fast\nC -> E + P @ 2×10^-3 slow\nparam k1 = 0.5, k-1 = 1.5e-3\n";

    private static readonly Dictionary<string, Func<string, byte[]>> Savings = new()
    {
        ["UTF-8 with a mark"] = text => Marked(Encoding.UTF8, text),
        ["UTF-16"] = text => Marked(Encoding.Unicode, text),
        ["UTF-16, big-endian"] = text => Marked(Encoding.BigEndianUnicode, text),
        ["UTF-16 without a mark"] = Encoding.Unicode.GetBytes,
        ["UTF-16, big-endian, without a mark"] = Encoding.BigEndianUnicode.GetBytes,
        ["UTF-32"] = text => Marked(Encoding.UTF32, text),
        ["Windows-1252"] = CodePagesEncodingProvider.Instance.GetEncoding(1252)!.GetBytes,
        ["CRLF"] = text => Encoding.UTF8.GetBytes(text.Replace("\n", "\r\n")),
        ["CR"] = text => Encoding.UTF8.GetBytes(text.Replace('\n', '\r')),
        ["no final newline"] = text => Encoding.UTF8.GetBytes(text.TrimEnd()),
        ["blank lines first"] = text => Encoding.UTF8.GetBytes("\n \n" + text),
        ["end-of-file mark"] = text => Encoding.UTF8.GetBytes(text + "\u001A"),
    };

    public static TheoryData<string> Ways => [.. Savings.Keys];

    [Theory]
    [MemberData(nameof(Ways))]
    public void AFileMeansTheSameHoweverItWasSaved(string way)
    {
        foreach (var text in new[] { Clean, Crn.Pipe(Clean, "convert", "-", "--to", "sbml").Output })
        {
            Assert.Equal(Converted(Encoding.UTF8.GetBytes(Clean)), Converted(Savings[way](text)));
        }
    }

    [Theory]
    [InlineData("ISO-8859-2", "ISO-8859-2", "Łódź")]
    [InlineData("windows-1251", "windows-1251", "Гликолиз")]
    [InlineData("Shift_JIS", "Shift_JIS", "解糖系")]
    [InlineData("ISO-8859-1", "windows-1252", "Müller’s")]
    [InlineData("UTF-8", "windows-1252", "Müller’s")]
    [InlineData("windows-1251", null, "Гликолиз")]
    public void SbmlIsReadInItsDeclaredEncodingUnlessItWasSavedInAnother(string declared, string? saved, string name)
    {
        var text = $"<?xml version='1.0' encoding='{declared}'?>\n<sbml level='3'><model name='{name}'/></sbml>";
        var encoding = saved is null ? Encoding.UTF8 : CodePagesEncodingProvider.Instance.GetEncoding(saved)!;
        Assert.Equal(
            name,
            NetworkFile.Read(new MemoryStream(encoding.GetBytes(text)), "model.xml", new()).Network.Title
        );
    }

    [Theory]
    [InlineData(" ", "\t")]
    [InlineData(" ", "\u00A0")]
    [InlineData(" ", " \u2009\u200B")]
    [InlineData("-", "–")]
    [InlineData("-", "—")]
    [InlineData("-", "−")]
    [InlineData("-", "\u2011")]
    [InlineData("é", "e\u0301")]
    public void TypographyChangesNothing(string plain, string typeset) =>
        Assert.Equal(
            Crn.Pipe(Clean, "check", "-", "--format", "json"),
            Crn.Pipe(Clean.Replace(plain, typeset), "check", "-", "--format", "json")
        );

    [Theory]
    [InlineData("de-DE")]
    [InlineData("tr-TR")]
    [InlineData("sv-SE")]
    public void TheLocaleChangesNothing(string locale)
    {
        string[] arguments = ["check", "-", "--set", "k1=-2.5", "--timeout", "100.5"];
        var text = Clean + "INIT E = 1.5\nx' = SIN(x)^-2";
        var (expected, before) = (Crn.Pipe(text, arguments), CultureInfo.CurrentCulture);
        try
        {
            var odd = (CultureInfo)CultureInfo.InvariantCulture.Clone();
            (
                odd.NumberFormat.NumberDecimalSeparator,
                odd.NumberFormat.NumberGroupSeparator,
                odd.NumberFormat.NegativeSign
            ) = (",", ".", "−");
            CultureInfo.CurrentCulture =
                CultureInfo.GetCultures(CultureTypes.AllCultures).FirstOrDefault(known => known.Name == locale) ?? odd;
            Assert.Equal(expected, Crn.Pipe(text, arguments));
        }
        finally
        {
            CultureInfo.CurrentCulture = before;
        }
    }

    private static byte[] Marked(Encoding encoding, string text) =>
        [.. encoding.GetPreamble(), .. encoding.GetBytes(text)];

    private static ToolResult Converted(byte[] file) => Crn.Pipe(file, "convert", "-", "--to", "crn");
}
