using CrnTimescales.Export;
using CrnTimescales.Foundation;
using CrnTimescales.Language;
using CrnTimescales.Networks;
using CrnTimescales.Tests.Cli;
using static CrnTimescales.Tests.Export.Exports;

namespace CrnTimescales.Tests.Export;

/// <summary>An export is smaller than the full model, and its formulas do not swell.</summary>
public class SizeTests
{
    // One direction of the three that move is fast. U and V rest, because the constant u is 0.
    private const string Idle = """
        A -> I @ 1
        I -> P @ 200
        P -> 0 @ 0.5
        make: A -> U @ rate u*A*piecewise(1, gt(g, 0), 2)
        U -> V @ 1
        V -> 0 @ 1
        param u = 0, g = 1
        init A = 1
        """;

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void TheFormulasForOneEnzymeGrowAsItsSubstratesDo(bool isRare)
    {
        var (few, many) = (
            Exports.Export(Enzyme(10, isRare), isCode: true),
            Exports.Export(Enzyme(30, isRare), isCode: true)
        );

        Assert.Equal(30, many.Model.Network.Species.Length);
        Assert.Null(many.Model.Implicit);
        Assert.InRange(many.Model.Size, few.Model.Size, 4 * few.Model.Size);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void SolvingForTheFreeEnzymeGivesTheErrorOfEachOrder(bool isRare)
    {
        var full = Enzyme(7, isRare);

        Assert.InRange(Error(full, Exports.Export(full, 1, 2000).Network, 2000), 1e-4, 1e-2);
        Assert.InRange(Error(full, Exports.Export(full, 2, 2000, tolerance: 1e-4).Network, 2000), 0, 1e-4);
    }

    [Fact]
    public void AnOrderThatIsTooLargeIsRefusedIfAskedForAndOtherwiseLowered()
    {
        var full = Enzyme(20, isRare: false);
        var export = new Exporter(full, new(), new()).Export();

        Assert.Contains(
            "--order",
            Assert.Throws<LimitException>(() => Exports.Export(full, 2)).Remedy,
            StringComparison.Ordinal
        );
        Assert.Contains("so order 1 was written", export.Network.Notes, StringComparison.Ordinal);
        Assert.InRange(Error(full, CrnReader.Parse(export.Write(ExportFormat.Crn)), 2000), 0, 0.01);
    }

    [Fact]
    public void TheWorkOnFormulasIsBounded() =>
        Assert.Contains(
            "grow too large",
            Assert
                .Throws<LimitException>(() =>
                    new Exporter(
                        Enzyme(25, false),
                        new() { Order = 6, MayBeImplicit = true },
                        new(maxTerms: 10_000)
                    ).Export()
                )
                .Message,
            StringComparison.Ordinal
        );

    [Theory]
    [InlineData(nameof(ExportFormat.Crn))]
    [InlineData(nameof(ExportFormat.Sbml))]
    public void TheSearchHoldsWhatRestsSoThatFewerEquationsAreLeftThanMove(string format)
    {
        var full = CrnReader.Parse(Idle);
        var text = AutoExport.Find(full, new() { Until = 10 }, new()).Write(Enum.Parse<ExportFormat>(format));
        var reduced = NetworkFile.Read(text, "reduced", ignoreEvents: false).Network;

        Assert.Equal(2, reduced.Species.Length);
        Assert.Equal(["g"], reduced.Parameters.Select(one => one.Name).Intersect(["u", "g"]));
        Assert.InRange(Error(full, reduced, 10), 0, 0.05);
    }

    [Fact]
    public void AGivenSplitKeepsEveryParameterAndSaysWhenItIsNoSmaller()
    {
        var outcome = Crn.Pipe(Idle, "reduce", "-", "--fast", "I", "--until", "10", "--to", "crn");

        Assert.Contains(
            "no reduction: it keeps 4 of the equations, and the full model moves in only 3",
            outcome.Error,
            StringComparison.Ordinal
        );
        Assert.Contains("u", CrnReader.Parse(outcome.Output).Parameters.Select(one => one.Name));
    }

    [Fact]
    public void TheSearchRefusesAModelThatIsNoSmaller()
    {
        var full = CrnReader.Parse("A -> I @ 1\nI -> 0 @ 200\n0 <-> U @ a, b\nparam a = 1, b = 1\ninit A = 1, U = 1");

        Assert.Contains(
            "no smaller model",
            Assert.Throws<NoReductionException>(() => AutoExport.Find(full, new() { Until = 5 }, new())).Message,
            StringComparison.Ordinal
        );
    }

    private static Network Enzyme(int substrates, bool isRare)
    {
        var (fast, slow, all) = (isRare ? "" : "fast", isRare ? "" : "slow", Enumerable.Range(1, substrates).ToList());
        var steps = all.Select(i =>
            $"E + S{i} <-> C{i} @ {1 + (i % 7)}, {1 + (i % 3)} {fast}\nC{i} -> E + P{i} @ {1 + (i % 4)} {slow}\ninit "
            + $"S{i} = 0.{1 + (i % 5)}\n"
        );
        var enzyme = isRare ? $"small E, {string.Join(", ", all.Select(i => $"C{i}"))}\ninit E = 0.001" : "init E = 1";
        return CrnReader.Parse(string.Concat(steps) + enzyme + "\neps = 0.001");
    }
}
