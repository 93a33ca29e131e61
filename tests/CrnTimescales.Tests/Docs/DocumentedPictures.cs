using System.Globalization;
using System.Text.RegularExpressions;
using System.Xml.Linq;
using CrnTimescales.Tests.Cli;
using CrnTimescales.Tests.Reports;

namespace CrnTimescales.Tests.Docs;

/// <summary>
/// Each folder of docs/pictures holds pictures that the tool draws for the network of that name.
/// With CRN_REFRESH_DOCS set to docs/pictures or to "all", they are drawn anew.
/// </summary>
public partial class DocumentedPictures
{
    // Another processor's rounding moves the points at which a curve is sampled, but not the curve.
    private const double Pixels = 3;

    public static TheoryData<string> Networks =>
        [.. new DirectoryInfo(Repository.PathOf("docs/pictures")).GetDirectories().Select(folder => folder.Name)];

    [Theory]
    [MemberData(nameof(Networks))]
    public void AreWhatTheToolDraws(string network)
    {
        using var folder = new ScratchFolder();
        Crn.Pipe(ExampleLibrary.Find(network)!.Text, "analyse", "-", "--pictures", folder.Path);
        foreach (var path in Directory.GetFiles(Repository.PathOf($"docs/pictures/{network}")))
        {
            var fresh = folder.PathOf(Path.GetFileName(path));
            if (Environment.GetEnvironmentVariable("CRN_REFRESH_DOCS") is "all" or "docs/pictures")
            {
                File.Copy(fresh, path, overwrite: true);
            }

            var (kept, drawn) = (XElement.Load(path), XElement.Load(fresh));
            var looksTheSame =
                kept.Value == drawn.Value
                && kept.Elements().Count() == drawn.Elements().Count()
                && kept.Elements()
                    .Zip(drawn.Elements())
                    .All(pair =>
                        pair.First.Attribute("class")?.Value == pair.Second.Attribute("class")?.Value
                        && Extent(pair.First)
                            .Zip(Extent(pair.Second))
                            .All(ends => Math.Abs(ends.First - ends.Second) <= Pixels)
                    );
            Assert.True(
                looksTheSame,
                $"{path} is not what the tool now draws. To draw it anew, set CRN_REFRESH_DOCS=docs/pictures."
            );
        }
    }

    private static IEnumerable<double> Extent(XElement element) =>
        Number()
            .Matches(element.Attribute("d")?.Value ?? "")
            .Select((number, i) => (Axis: i % 2, Value: double.Parse(number.Value, CultureInfo.InvariantCulture)))
            .GroupBy(number => number.Axis, number => number.Value)
            .SelectMany(axis => new[] { axis.Min(), axis.Max() });

    [GeneratedRegex(@"-?[\d.]+")]
    private static partial Regex Number();
}
