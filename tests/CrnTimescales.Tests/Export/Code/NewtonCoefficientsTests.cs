using System.Text.RegularExpressions;
using CrnTimescales.Export;

namespace CrnTimescales.Tests.Export.Code;

/// <summary>What the unknowns do not change is worked out once, and the program's run stays that of the model.</summary>
public class NewtonCoefficientsTests
{
    // The rule has a rate coefficient in T, a function of time, and a Hill term whose parts are beyond any double.
    private const string Heated = """
        A -> B @ rate k*A*z + gate*A/50
        T' = 30*k*A*z
        z: 0 = k*z + sin(z)/9 - A*gate*T^0.5/30 - tanh(time)*log(T)/50
        let k = 2*exp(-E/T)
        let gate = T^n/(K^n + T^n)
        param E = 600, n = 200, K = 300
        init A = 1, T = 300
        """;

    [Theory]
    [InlineData(ModelFormat.C, "static void constraints", "static void rate_values")]
    [InlineData(ModelFormat.Python, "def constraints", "class Manifold")]
    [InlineData(ModelFormat.Julia, "function constraints", "mutable struct")]
    [InlineData(ModelFormat.Matlab, "= constraints(time, state, p, unknowns)", "function manifold")]
    public void NewtonsStepsCallOnlyFunctionsOfTheUnknowns(ModelFormat format, string first, string next)
    {
        var body = ReactionNetwork.Parse(Heated).Convert(format).Split(first)[1].Split(next)[0];
        var usual = body.Split("The same, with each steep term")[0];

        Assert.Equal(
            ["cos", "sin"],
            Regex.Matches(usual, @"\b(exp|log|tanh|sqrt|power|sin|cos)\(").Select(one => one.Groups[1].Value).Order()
        );
    }

    [FactIn(ExportFormat.C)]
    public void InC() => Runs(ExportFormat.C);

    [FactIn(ExportFormat.Python)]
    public void InPython() => Runs(ExportFormat.Python);

    [FactIn(ExportFormat.Julia)]
    [Trait("Needs", "Interpreter")]
    public void InJulia() => Runs(ExportFormat.Julia);

    [FactIn(ExportFormat.Matlab)]
    [Trait("Needs", "Interpreter")]
    public void InOctave() => Runs(ExportFormat.Matlab);

    private static void Runs(ExportFormat format)
    {
        var network = ReactionNetwork.Parse(Heated);
        var (_, rows) = Programs.Run(network.Convert((ModelFormat)format), format, 10);

        Assert.InRange(Exports.Error(network.Model, rows, 10), 0, 1e-5);
    }
}
