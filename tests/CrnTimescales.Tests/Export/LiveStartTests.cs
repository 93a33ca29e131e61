using CrnTimescales.Export;
using CrnTimescales.Expressions;
using CrnTimescales.Foundation;
using CrnTimescales.Language;
using CrnTimescales.Networks;
using CrnTimescales.Numerics;
using CrnTimescales.Tests.Export.Code;
using CrnTimescales.Tests.Reports;
using static CrnTimescales.Tests.Export.Exports;

namespace CrnTimescales.Tests.Export;

public class LiveStartTests
{
    private const string Drug = """
        bind: L + R <-> C @ kon, koff fast
        L -> 0 @ kel slow
        0 -> R @ ksyn slow
        R -> 0 @ kdeg slow
        C -> 0 @ kint slow
        param kon = 2, koff = 1, kel = 1, ksyn = 3, kdeg = 2.5, kint = 2, Dose = 30, V = 3
        init L = Dose/V, R = ksyn/kdeg
        eps = 0.002
        """;

    private const string Curved = """
        x' = y*(y - x^2)/4 - eps*k*x
        y' = x^2 - y
        param k = 1, x0 = 1
        init x = x0*k, y = 0.5
        eps = 0.01
        """;

    [Theory]
    [InlineData("Crn")]
    [InlineData("Sbml")]
    public void TheStartFollowsTheDoseAndTheConstants(string format)
    {
        var full = CrnReader.Parse(Drug);
        var reduced = Read(Exports.Export(full, 1, 1000).Write(Enum.Parse<ExportFormat>(format)));

        foreach (var change in (string[])["Dose=2", "V=0.5", "ksyn=9", "L=4", "C=3"])
        {
            Assert.InRange(Error(full.Adjust([change], [], []), reduced.Adjust([change], [], []), 1000), 0, 0.01);
        }
    }

    [Fact]
    public void SettingASpeciesSetsItsParameterAndTheTotalsFollow()
    {
        var reduced = Read(Exports.Export(Example("briggs-haldane"), 1).Write(ExportFormat.Crn));
        var changed = new NumericModel(reduced.Adjust(["S=10", "E=0.02"], [], []));

        Assert.Equal(
            [10, 10, 0.02],
            ((string[])["S_0", "S_total", "E_total"]).Select(name => changed.ValueOf(Expr.Symbol(name)))
        );
        Assert.InRange(changed.ValueOf(Expr.Symbol("P")), 0, 1e-4);
    }

    [Theory]
    [InlineData("Crn")]
    [InlineData("Sbml")]
    public void TheTotalsFollowInAFileWhoseNoteWasDeleted(string format)
    {
        var text = Exports.Export(Example("briggs-haldane"), 1).Write(Enum.Parse<ExportFormat>(format));
        var changed = new NumericModel((Read(text) with { Notes = null }).Adjust(["S=10"], [], []));

        Assert.Equal(10, changed.ValueOf(Expr.Symbol("S_total")));
    }

    [Theory]
    [InlineData("S -> P @ 1\nparam S_0 = 2\ninit S = S_0, P = S_0")]
    [InlineData("species X\nS -> P @ X\nlet X = X_0*exp(-time)\nparam S_0 = 2, X_0 = 1\ninit S = S_0, P = S_0*X_0")]
    public void AnOrdinaryModelIsNotTakenForAReducedOne(string text) =>
        Assert.Equal(2, new NumericModel(CrnReader.Parse(text).Adjust(["S=5"], [], [])).ValueOf(Expr.Symbol("P")));

    [Fact]
    public void WithoutItsNoteAFileDoesNotGuessBetweenTwoInitialValues()
    {
        var full = CrnReader.Parse(
            "small E, C\nE + S <-> C -> E + P @ 2, 1, 1\nparam S_0 = 1\ninit S = 2*S_0, E = 0.01\neps = 0.01"
        );
        var bare = Read(Exports.Export(full, 1).Write(ExportFormat.Crn)) with { Notes = null };

        Assert.Contains("S_0_2", Assert.Throws<InputException>(() => bare.Adjust(["S=5"], [], [])).Message);
    }

    [Fact]
    public void TheNoteSaysWhenTheStartCostsTheOrder()
    {
        var usual = Exports.Export(Example("briggs-haldane"), 3, 600);
        var later = usual.Start!.ErrorFromChangeOver!.Value;

        Assert.Contains("Run from the full model's state at time 30, it is off by", usual.Network.Notes);
        Assert.InRange(
            Exports.Export(Example("briggs-haldane"), 3, 600, tolerance: 10 * later + 1e-7).Start!.Error,
            0,
            usual.Start.Error / 10
        );
    }

    [Fact]
    public void AVariableThatTheTotalsWouldNotFollowCannotBeSetAlone()
    {
        var reduced = Read(Exports.Export(Example("briggs-haldane"), 1).Write(ExportFormat.Crn));
        var pools = Read(Exports.Export(CrnReader.Parse(Drug), 1).Write(ExportFormat.Crn));
        var tied = reduced with { Notes = InitialNames.FixedMark };

        Assert.Contains(
            "S_total too",
            Assert.Throws<InputException>(() => tied.Adjust([$"{tied.Species[0].Name}=9"], [], [])).Remedy
        );
        Assert.Equal(9, new NumericModel(pools.Adjust(["L_pool=9"], [], [])).ValueOf(Expr.Symbol("L_pool")));
    }

    [Theory]
    [InlineData("param S_0 = 2\ninit S = S_0", "S_0")]
    [InlineData("param S_0 = 1\ninit S = 2*S_0", "S_0_2")]
    [InlineData("param S_0 = 2\ninit S = S_0, P = S_0", "S_0_2")]
    public void AUsersOwnNameKeepsItsMeaning(string start, string parameter)
    {
        var full = CrnReader.Parse($"small E, C\nE + S <-> C -> E + P @ 2, 1, 1\n{start}\ninit E = 0.01\neps = 0.01");
        var export = Exports.Export(full, 1);
        var reduced = Read(export.Write(ExportFormat.Crn));

        Assert.Equal(parameter, export.Model.InitialNames["S"]);
        foreach (var change in (string[])["S=5", "S_0=3"])
        {
            Assert.InRange(Error(full.Adjust([change], [], []), reduced.Adjust([change], [], []), 600), 0, 0.01);
        }
    }

    [Fact]
    public void AFittedStartSaysSoAndOffersNoParameterThatActedOnlyOnIt()
    {
        var reduced = Read(Exports.Export(CrnReader.Parse(Curved), 1, 200).Write(ExportFormat.Crn));

        Assert.Equal(["k"], reduced.Parameters.Select(one => one.Name));
        Assert.Contains("fitted", reduced.Notes);
        Assert.Contains("acted only on the start: x0.", reduced.Notes);
        Assert.Contains("The start does not follow k,", reduced.Notes);
    }

    [Fact]
    public void AFastSpeciesWithCurvedFibresIsTakenToStartAtZero()
    {
        var full = Example("course/brusselator");
        var reduced = Read(Exports.Export(full, 1).Write(ExportFormat.Crn));

        Assert.Contains("no formula was found for another value: D.", reduced.Notes);
        Assert.DoesNotContain(reduced.Parameters, one => one.Name == "D_0");
        Assert.InRange(Error(full.Adjust(["X=1.5"], [], []), reduced.Adjust(["X=1.5"], [], []), 300), 0, 0.05);
    }

    [Fact]
    public void AComplexThatDecaysInTwoWaysIsSharedAmongThem()
    {
        var written = ReactionNetwork.Parse(ExampleLibrary.Find("proofreading")!.Text).Reduce(new() { Order = 1 });
        var start = new NumericModel(Read(written.Text).Adjust(["C2=1", "k3=3"], [], []));

        // Three quarters go back to S, and a quarter on to P.
        Assert.Equal("C2_0", written.InitialValueParameters["C2"]);
        Assert.Equal(0.25, start.ValueOf(Expr.Symbol("P")), 0.01);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void TheFirstCorrectionMakesTheErrorOfSecondOrder(bool isImplicit)
    {
        double ErrorAt(int inverse)
        {
            var text =
                $"x' = eps*(1 - x*y)\ny' = {(isImplicit ? "x - y + exp(-x*y)/1e9" : "x - y")}\ninit x = 3, y = 1\neps = 0.01";
            var export = Exports.Export(CrnReader.Parse(text).WithEps(new(1, inverse)), 2, 2 * inverse, isCode: true);
            Assert.NotNull(export.Model.Start);
            return export.Start!.Error;
        }

        Assert.InRange(Math.Log2(ErrorAt(200) / ErrorAt(400)), 1.7, 2.3);
    }

    [Fact]
    public void ANegativeStartIsWrittenOnlyForATighterToleranceAndWithAWarning()
    {
        var full = Example("briggs-haldane");
        var (usual, tight) = (Exports.Export(full, 2, 600), Exports.Export(full, 2, 600, tolerance: 1e-5));

        Assert.InRange(new NumericModel(usual.Network).ValueOf(Expr.Symbol("P")), 0, 1e-4);
        Assert.Empty(ExportNote.Warnings(usual));
        Assert.StartsWith("P starts below 0", Assert.Single(ExportNote.Warnings(tight)));
    }

    [Fact]
    public void ValuesKeepTheirUnits()
    {
        var full = Example("competing-products");
        var text = Exports.Export(full, 1).Write(ExportFormat.Crn);

        Assert.Contains("A_0 = 10 mM", text);
        Assert.Equal(5, new NumericModel(Read(text).Adjust(["A=0.005 M"], [], [])).ValueOf(Expr.Symbol("A_total")));
    }

    /// <summary>The numbers are those that the same script printed for an export whose start and totals were numbers.</summary>
    [FactIn(ExportFormat.Python)]
    public void AScriptThatSetsTotalsAndAStartStillWorks()
    {
        const string Script = """
            import reduced
            assert reduced.VARIABLES == ["S"]
            p = reduced.parameters(E_total=0.02, S_total=5, k2=2)
            row = reduced.simulate([0, 100], p, start=[4.9])[-1]
            print(*(row[reduced.SPECIES.index(name)] for name in ("S", "C", "P")))
            """;
        using var folder = new ScratchFolder();
        File.WriteAllText(
            folder.PathOf("reduced.py"),
            Exports.Export(Example("briggs-haldane"), isCode: true).Write(ExportFormat.Python)
        );
        var printed = Tools.Run(Programs.NameOf(ExportFormat.Python), folder.Path, ["-B", "-c", Script]);

        Assert.Equal(
            [2.1439804, 0.0117745, 2.8442451],
            printed.Split(' ').Select(cell => double.Parse(cell, System.Globalization.CultureInfo.InvariantCulture)),
            (a, b) => Math.Abs(a - b) < 1e-5
        );
    }

    private static Network Read(string text) => NetworkFile.Read(text, "reduced", ignoreEvents: false).Network;
}
