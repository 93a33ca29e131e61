using System.Xml.Linq;

namespace CrnTimescales.Tests.Cli;

public class PackageTests
{
    [Theory]
    [InlineData("src/CrnTimescales/CrnTimescales.csproj")]
    [InlineData("src/CrnTimescales.Cli/CrnTimescales.Cli.csproj")]
    public void EachPackageThatIsCarriedHasItsNotice(string project)
    {
        var carried = XDocument
            .Load(Repository.PathOf(project))
            .Descendants("PackageReference")
            .Where(package => (string?)package.Attribute("PrivateAssets") != "all")
            .Select(package => package.Attribute("Include")!.Value)
            .ToList();

        Assert.NotEmpty(carried);
        Assert.All(carried, name => Assert.Contains($"| {name} |", Repository.Read("THIRD-PARTY-NOTICES.md")));
    }
}
