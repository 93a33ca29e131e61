using System.Text.Json;
using System.Xml.Linq;
using CrnTimescales.Tests.Api;

namespace CrnTimescales.Tests.Cli;

public sealed class MapTests
{
    [Fact]
    public void EachEntryHasTheTimescalesThatAnalyseFindsAtItsOrders()
    {
        var entries = Json("regimes", "-", "--map", "a,d").GetProperty("map").EnumerateArray().ToList();

        Assert.Equal(["0", "1", "1", "2", "2"], entries.Select(entry => entry.GetProperty("from").GetString()));
        foreach (var entry in entries)
        {
            var orders = entry.GetProperty("orders").EnumerateObject().Select(one => $"{one.Name}:{one.Value}");
            var alone = Json("analyse", "-", "--small", string.Join(',', orders));
            Assert.True(JsonElement.DeepEquals(alone.GetProperty("timescales"), entry.GetProperty("timescales")));
        }
    }

    [Theory]
    [InlineData("text", "Sector 2: d ≪ a")]
    [InlineData("markdown", @"d \ll a")]
    [InlineData("latex", @"\begin{picture}")]
    [InlineData("html", "<svg")]
    public void BothCommandsWriteTheSameMap(string format, string expected)
    {
        var result = Crn.Pipe(ParameterMapTests.Valorani, "analyse", "-", "--map", "a,d", "--format", format);

        Assert.Equal(0, result.Code);
        Assert.Contains(expected, result.Output);
        Assert.Equal(
            result.Output,
            Crn.Pipe(ParameterMapTests.Valorani, "regimes", "-", "--map", "a,d", "--format", format).Output
        );
    }

    [Fact]
    public void ThePictureIsWellFormedAndShowsTheValues()
    {
        var network = ReactionNetwork.Parse(ParameterMapTests.Valorani + "param a = 0.1, d = 1e-12");
        var picture = Assert.Single(network.MapParameters(new() { Names = ["a", "d"] }).Report.Pictures);
        var dots = XDocument.Parse(picture.Svg).Descendants().Where(one => one.Name.LocalName == "circle");

        Assert.Equal(2, dots.Count());
        Assert.All(dots, dot => Assert.True((double)dot.Attribute("cy")! > 0));
    }

    [Theory]
    [InlineData("analyse - --map a,d --order 3", "--order does not go with --map")]
    [InlineData("analyse - --map a,d --auto", "--auto does not go with --map")]
    [InlineData("regimes - --map a,d --among a", "--among does not go with --map")]
    [InlineData("regimes - --pictures here", "--pictures goes with --map")]
    public void OptionsThatWouldDoNothingAreRefused(string line, string cause)
    {
        var result = Crn.Pipe(ParameterMapTests.Valorani, line.Split(' '));

        Assert.Equal(2, result.Code);
        Assert.Contains(cause, result.Error);
    }

    private static JsonElement Json(params string[] arguments) =>
        JsonDocument.Parse(Crn.Pipe(ParameterMapTests.Loop, [.. arguments, "--format", "json"]).Output).RootElement;
}
