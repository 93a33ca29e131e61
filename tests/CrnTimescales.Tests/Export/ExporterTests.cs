using CrnTimescales.Export;
using CrnTimescales.Expressions;
using CrnTimescales.Foundation;
using CrnTimescales.Language;
using CrnTimescales.Networks;
using CrnTimescales.Numerics;
using static CrnTimescales.Tests.Export.Exports;

namespace CrnTimescales.Tests.Export;

public class ExporterTests
{
    [Fact]
    public void LittleEnzymeGivesBriggsAndHaldanesLaw()
    {
        var reduced = Exports.Export(Example("briggs-haldane"), order: 1).Network;

        // Km = 1, k2 = 1 and the enzyme's total is 0.01.
        Assert.Equal(["S"], Names(reduced));
        Assert.Equal(
            [-0.0075, 0.0075, 0.0025],
            At(reduced, [.. reduced.RightHandSides(), Expr.Symbol("C"), Expr.Symbol("E")], 3),
            (a, b) => Math.Abs(a - b) < 1e-15
        );
    }

    [Theory]
    [InlineData("briggs-haldane", 1, 600)]
    [InlineData("rapid-equilibrium", 1, 600)]
    [InlineData("competitive-inhibition", 1, 600)]
    [InlineData("lindemann", 1, 600)]
    [InlineData("feliu", 1, 400)]
    [InlineData("parabola", 1, 200)]
    [InlineData("quadratic-forcing", 1, 400)]
    [InlineData("iffl", 2, 20_000)]
    [InlineData("valorani", 1, 1000)]
    [InlineData("valorani", 2, 50_000)]
    [InlineData("course/robertson", 1, 1e5)]
    public void AFileReadsBackAndRunsWithinItsStatedError(string name, int level, double until)
    {
        var full = Example(name);
        var export = Exports.Export(full, until: until, level: level);

        foreach (var format in (ExportFormat[])[ExportFormat.Crn, ExportFormat.Sbml])
        {
            var reduced = Read(export.Write(format));
            Assert.InRange(reduced.Species.Length, 1, full.Species.Length - level);
            Assert.Empty(full.Parameters.Select(one => one.Name).Except(reduced.Parameters.Select(one => one.Name)));
            Assert.InRange(Error(full, reduced, until), 0, Math.Min(0.05, (1.01 * export.Start!.Error) + 1e-7));
        }
    }

    [Theory]
    [InlineData("briggs-haldane", 1, 1)]
    [InlineData("briggs-haldane", 1, 2)]
    [InlineData("parabola", 1, 2)]
    [InlineData("valorani", 2, 1)]
    [InlineData("valorani", 2, 2)]
    public void TheErrorIsOfTheOrderThatWasAskedFor(string name, int level, int order)
    {
        double ErrorAt(int inverse)
        {
            var (full, until) = (Example(name).WithEps(new(1, inverse)), 2 * Math.Pow(inverse, level));
            var export = Sharpest(
                tolerance => Exports.Export(full, order, until, level, tolerance: tolerance),
                one => one.Start!.Error
            );
            return Error(full, export.Network, until);
        }

        Assert.InRange(Math.Log2(ErrorAt(200) / ErrorAt(400)), order - 0.3, order + 0.3);
    }

    [Fact]
    public void TheStartIsWhereTheFastFlowLandsAndNotWhereItBegins()
    {
        // A + B stays 1 within the layer, and A <-> B comes to rest at A = 1/3.
        var reduced = Exports
            .Export(CrnReader.Parse("A <-> B @ 2, 1 fast\nB -> 0 @ 1 slow\ninit A = 1\neps = 1e-6"))
            .Network;

        Assert.Equal(1.0 / 3, new NumericModel(reduced).ValueOf(Expr.Symbol("A")), 1e-5);
    }

    [Theory]
    [InlineData("E + S <-> C @ k1, k-1 fast\nC -> E + P @ k2 slow")]
    [InlineData("small E, C\nE + S <-> C @ k1, k-1\nC -> E + P @ k2")]
    [InlineData("E + S <-> C @ k1, k-1 fast\nC -> E + P @ rate k2*max(C, 0)*exp(-time/1e6) slow")]
    public void AFileWithoutValuesIsReducedInSymbolsAndTakesValuesLater(string text)
    {
        var reduced = Read(Exports.Export(CrnReader.Parse(text)).Write(ExportFormat.Crn));
        Assert.Contains("Error: not measured, since the file lacks values.", reduced.Notes);
        Assert.Equal(["k1", "k-1", "k2"], reduced.Parameters.Where(one => one.Value is null).Select(one => one.Name));

        string[] constants = ["k1=2", "k-1=1", "k2=0.001"];
        var full = CrnReader.Parse(text).Adjust([.. constants, "S=2", "E=0.001"], [], []);
        var start = reduced.Species[0].Name.StartsWith('S') ? "2" : "0";
        var filled = reduced.Adjust(
            [.. constants, "E_total=0.001", "S_total=2", $"{reduced.Species[0].Name}={start}"],
            [],
            []
        );
        Assert.InRange(Error(full, filled, 1e6), 0, 2e-3);
        Assert.InRange(Error(full, reduced.Adjust([.. constants, "S=2", "E=0.001"], [], []), 1e6), 0, 2e-3);
    }

    [Fact]
    public void InitialValuesWithoutConstantsGiveAFormulaForTheStart()
    {
        var reduced = Exports
            .Export(CrnReader.Parse("A <-> B @ a, b fast\nB -> 0 @ k slow\ninit A = 1"), order: 1)
            .Network.Adjust(["a=3", "b=1", "k=1"], [], []);

        Assert.Equal(0.25, new NumericModel(reduced).ValueOf(Expr.Symbol("A")), 1e-15);
    }

    [Fact]
    public void SlowReactionsKeepTheirLabelsAndLaws()
    {
        var full = CrnReader
            .Parse(
                """
                make: 0 -> M @ rate a/(1 + P^h)
                lose: M -> 0 @ b
                read: M -> M + P @ c
                decay: P -> 0 @ d
                param a = 100, b = 100, c = 1, d = 1, h = 2.5
                init P = 0.1
                """
            )
            .Adjust([], ["M"], []);
        var reduced = Exports.Export(full, order: 1, until: 10).Network;

        Assert.Equal(["read: c*M", "decay: d*P"], reduced.Steps.Select(step => $"{step.Label}: {step.Rate}"));
        Assert.Equal(
            "a/(b*(1 + P^h))",
            reduced
                .Definitions.Single(definition => definition.Name == "M")
                .Value.ToString()
                .Replace("(1 + P^h)*b", "b*(1 + P^h)")
        );
    }

    [Fact]
    public void CompartmentsAndValuesThatNameASpeciesKeepTheirMeaning()
    {
        var full = CrnReader.Parse(
            """
            species A, M in cell
            species B, C in nucleus
            A <-> B @ rate a*A - b*B fast
            B + M -> C + M @ rate k*B*M*exp(-B/first) slow
            C -> A @ rate k*C slow
            param cell = 3, nucleus = 0.5, a = 2, b = 1, k = 1, first = 2*A
            init A = 1, M = 2
            eps = 0.002
            """
        );

        var export = Exports.Export(full, until: 1000, tolerance: 1e-4);

        Assert.InRange(Error(full, Read(export.Write(ExportFormat.Sbml)), 1000), 0, 1e-4);
    }

    [Fact]
    public void WhereTheTotalsHaveNoClosedFormTheSpeciesKeepTheirEquations()
    {
        var full = CrnReader.Parse(
            """
            E + A <-> C @ 2, 1 fast
            E + B <-> D @ 3, 1 fast
            F + B <-> G @ 1, 2 fast
            F + A <-> H @ 2, 3 fast
            A -> B @ rate max(A, 0) slow
            init E = 1, F = 1, A = 2
            eps = 0.01
            """
        );
        var reduced = Exports.Export(full, order: 1, until: 400).Network;

        // At order 1 the error is of the size of eps.
        Assert.Equal(4, reduced.Species.Length);
        Assert.InRange(Error(full, reduced, 400), 0, 0.01);
    }

    [Fact]
    public void InfinitelyFastReactionsAreWrittenAsTheirLimit()
    {
        var full = Read(Repository.Read("tests/CrnTimescales.Tests/Sbml/Models/fast.xml"));
        var reduced = Read(Exports.Export(full, until: 5).Write(ExportFormat.Sbml));

        Assert.False(reduced.IsSingularLimit);
        Assert.InRange(Error(full, reduced, 5), 0, 1e-6);
    }

    [Fact]
    public void TheSearchGivesAModelThatMeetsTheToleranceFromTimeZero()
    {
        var full = CrnReader.Parse(
            """
            E + S <-> C @ 200, 100
            C -> E + P @ 10
            P -> P + R @ rate 50*P^h/(1 + P^h)
            R -> 0 @ 80
            param h = 1.5
            init E = 0.05, S = 2
            """
        );
        var export = AutoExport.Find(full, new() { Until = 10, Tolerance = 0.01 }, new Budget());

        Assert.Single(export.Network.Species);
        Assert.InRange(Error(full, Read(export.Write(ExportFormat.Sbml)), 10), 0, 0.01);
        Assert.Equal(
            export.Model.Size,
            Exports.Export(full.Adjust([], [export.Split!], []), export.Options.OrderOrDefault, 10).Model.Size
        );
    }

    private static Network Read(string text) => NetworkFile.Read(text, "reduced", ignoreEvents: false).Network;
}
