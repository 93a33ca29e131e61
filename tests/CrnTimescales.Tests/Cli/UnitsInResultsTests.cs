using System.Globalization;
using System.Text.Json.Nodes;
using System.Xml.Linq;

namespace CrnTimescales.Tests.Cli;

/// <summary>Units in reports, options and written models.</summary>
public class UnitsInResultsTests
{
    private const string Enzyme = """
        E + S <-> C @ k1 = 1.5e6 M⁻¹ s⁻¹, k-1 = 500 /s fast
        C -> E + P @ k2 slow
        let k2 = A*exp(-Ea/(R*T))
        param A = 1e9 1/s, Ea = 12 kcal/mol, R = 8.314 J/(mol K), T = 298 K
        init S = 2 mM, E = 10 µM
        units mM, min
        """;

    [Theory]
    [InlineData("check", @"k1 = 1500000 M\^-1 s\^-1 \(90000 /mM/min\)")]
    // 1/(k1*S + k-1) is 1/3500 s.
    [InlineData("analyse", @"fast +1 +4\.7\de-6 min")]
    [InlineData("analyse --format html", @"time \(min\)[\s\S]*concentration \(mM\)")]
    [InlineData("compare --until 30s --order 1", @"up to time 0\.5 min")]
    [InlineData("suggest --until 1", "From time 0 to 1 min")]
    [InlineData("reduce --until 1 --to python", "Units: concentrations in mM, and times in min")]
    public void EachCommandShowsThem(string command, string pattern) => Assert.Matches(pattern, Run(Enzyme, command));

    [Theory]
    [InlineData("check")]
    [InlineData("analyse")]
    [InlineData("compare --until 1 --order 1")]
    [InlineData("suggest --until 1")]
    [InlineData("suggest --symbolic")]
    public void JsonHasThem(string command)
    {
        var units = JsonNode.Parse(Run(Enzyme, command + " --format json"))!["units"]!;
        Assert.Equal(("mM", "min"), ((string?)units["concentration"], (string?)units["time"]));
    }

    [Fact]
    public void ARunKeepsItsHeaderAndSaysThemInANote()
    {
        const string Decay = "A -> B @ k\ninit A = 1 mM\nunits uM, h";
        var run = Crn.Pipe(Decay, "simulate", "-", "--until", "20 min", "--set", "k=0.1 /min");
        var rows = run.Output.Trim().Split('\n');
        Assert.Equal("time,A,B", rows[0].Trim());
        Assert.Equal(1000 * Math.Exp(-2), double.Parse(rows[^1].Split(',')[1], CultureInfo.InvariantCulture), 1e-3);
        Assert.Contains("concentrations are in uM, and times in h", run.Error);
    }

    // dA/dt = k*A^2 blows up at 1/(k*A0), which is 150 s.
    [Fact]
    public void AFailureSaysWhenInThem() =>
        Assert.Contains(
            "at time 2.5 min, A blows up",
            Crn.Pipe("2A -> 3A @ 1/150 /M/s\ninit A = 1 M\nunits min", "simulate", "-", "--until", "10").Error
        );

    [Theory]
    [InlineData(Enzyme, "--set", "k1=3 /s", "'k1' is in /mM/min")]
    [InlineData(Enzyme, "--set", "Ea=50", "the file gives it in kcal/mol")]
    [InlineData(Enzyme, "--change-over", "5 mM", "is no time")]
    [InlineData("A -> B @ rate k*A^n\nparam k = 1 /s, n = 1", "--set", "n=2", "a rate is in M/s")]
    [InlineData("A -> B @ k = 1", "--set", "k=3/s", "no units")]
    [InlineData("A -> B @ k = 1", "--change-over", "5 min", "only if the file has units")]
    public void AnOptionThatDoesNotFitIsRefused(string text, string option, string value, string cause)
    {
        var run = Crn.Pipe(text, "compare", "-", "--until", "1", option, value);
        Assert.Equal(2, run.Code);
        Assert.Contains(cause, run.Error);
    }

    [Theory]
    [InlineData(Enzyme)]
    [InlineData("2A -> B @ 8e-15 cm3 molecule-1 s-1\ninit A = 1e12 molecule/cm3\nunits molecule cm-3, h")]
    [InlineData("species A, B in V\nA <-> B @ k, j\nparam V = 2 mL, k = 1 mL/min")]
    [InlineData("A + M -> f B @ k = 2 /M/min\nconst M = 3 mM\nparam f = 0.5")]
    [InlineData("x' = -k*x\nlet k = 2 /min\ninit x = 3 mM")]
    [InlineData("A -> B @ rate 2*A/(0.5 + A)\nunits uM, h")]
    public void BothFormatsGiveTheSameNetworkBack(string text)
    {
        var written = Run(text, "convert --to crn");
        Assert.Equal(written, Run(written, "convert --to crn"));
        Assert.Equal(written, Run(Run(text, "convert --to sbml"), "convert --to crn"));
        Assert.Equal(Run(text, "check"), Run(written, "check"));
    }

    [Fact]
    public void SbmlDefinesAConstantsUnit()
    {
        var elements = XDocument.Parse(Run(Enzyme, "convert --to sbml")).Descendants().ToList();
        XElement Find(string tag, string? id) =>
            elements.Single(one => one.Name.LocalName == tag && (string?)one.Attribute("id") == id);
        var constant = Find("parameter", "k1");
        var size = Find("unitDefinition", (string?)constant.Attribute("units"))
            .Descendants()
            .Where(one => one.Name.LocalName == "unit")
            .Select(one => Math.Pow((double)one.Attribute("multiplier")!, (double)one.Attribute("exponent")!))
            .Aggregate((product, factor) => product * factor);
        Assert.Equal(1.5e6, size * (double)constant.Attribute("value")!, 1e-3);
    }

    [Theory]
    [InlineData("crn")]
    [InlineData("sbml")]
    public void AReducedModelKeepsThem(string format)
    {
        var units = ReactionNetwork.Parse(Run(Enzyme, $"reduce --until 1 --to {format}")).Units!;
        Assert.Equal(("mM", "min", "/mM/min"), (units.Concentration, units.Time, units.Of("k1")));
    }

    private static string Run(string text, string command)
    {
        var words = command.Split(' ');
        var run = Crn.Pipe(text, [words[0], "-", .. words[1..]]);
        Assert.True(run.Code == 0, run.Error);
        return run.Output;
    }
}
