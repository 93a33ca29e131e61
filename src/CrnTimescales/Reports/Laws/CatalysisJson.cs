using System.Text.Json;
using CrnTimescales.Mechanisms;
using CrnTimescales.Mechanisms.Enzymes;
using CrnTimescales.Networks;
using CrnTimescales.Reports.Json;

namespace CrnTimescales.Reports.Laws;

/// <summary>The fields of <c>crn rate-law</c> on enzymes, surfaces and detailed balance.</summary>
internal sealed class CatalysisJson(Utf8JsonWriter json, RateLawFindings findings, SymbolTable symbols)
{
    public void WriteFields()
    {
        var found = findings.Catalysis;
        if (found.Constants.Any())
        {
            WriteConstants(found.Constants);
        }

        json.WriteObjects("catalysts", found.Catalysts, WriteCatalyst);
        json.WriteObjects(
            "inactivation",
            found.Leaks,
            leak =>
            {
                json.WriteString("catalyst", symbols.Symbol(leak.Loss.Catalyst.Name));
                WriteConstants(leak.Constants);
            }
        );
        json.WriteMap("coverages", found.Coverages.Select(one => (symbols.Symbol(one.Key), symbols.Write(one.Value))));
        json.WriteObjects(
            "detailedBalance",
            found.Cycles,
            cycle =>
            {
                json.WriteTexts("reactions", cycle.Reactions.Select(one => one.Label));
                json.WriteString("forward", symbols.Write(cycle.Forward));
                json.WriteString("backward", symbols.Write(cycle.Backward));
                json.WriteBoolean("holdsIdentically", cycle.Ratio.IsOne);
                json.WriteFigure("ratio", cycle.Value);
            }
        );
    }

    private string Symbol(int variable) => symbols.Symbol(findings.Mechanism.Variables.Name(variable));

    private void WriteConstants(IEnumerable<WrittenConstant> constants) =>
        json.WriteMap("constants", constants.Select(one => (one.KeyWith(symbols.Symbol), symbols.Write(one.Formula))));

    private void WriteCatalyst(CatalystDescription description)
    {
        var catalyst = description.Kinetics.Catalyst;
        json.WriteString("catalyst", symbols.Symbol(catalyst.Name));
        json.WriteString("of", symbols.Symbol(findings.Mechanism.NameOf(catalyst.Measured!.Value)));
        WriteConstants(description.Constants);
        json.WriteString("clelandForm", description.ClelandForm is { } form ? symbols.Write(form) : null);
        json.WriteString("haldane", description.Equilibrium?.Haldane is { } haldane ? symbols.Write(haldane) : null);
        json.WriteObjects(
            "substrates",
            description.Curves,
            curve =>
            {
                json.WriteString("substrate", symbols.Symbol(curve.Substrate));
                json.WriteString("shape", curve.Shape.Kebab());
                json.WriteString("optimum", curve.Optimum is { } best ? symbols.Write(best) : null);
            }
        );
        json.WriteObjects(
            "inhibition",
            description.Ligands.SelectMany(one => one.Patterns),
            pattern =>
            {
                json.WriteString("ligand", Symbol(pattern.Ligand));
                json.WriteString("against", Symbol(pattern.Substrate));
                json.WriteString("effect", pattern.Effect.Kebab());
                json.WriteString("kind", pattern.Kind.Kebab());
                json.WriteBoolean("partial", pattern.IsPartial);
            }
        );
    }
}
