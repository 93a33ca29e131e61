using System.Text.Json;
using CrnTimescales.Foundation;
using CrnTimescales.Networks;
using CrnTimescales.Reduction;
using CrnTimescales.Reduction.Chains;
using CrnTimescales.Reduction.Diagnostics;
using CrnTimescales.Reports.Timescales;
using CrnTimescales.Results;

namespace CrnTimescales.Reports.Json;

/// <summary>The JSON report of <c>crn analyse</c>.</summary>
internal sealed class AnalysisJson
{
    private readonly Utf8JsonWriter json;
    private readonly WholeAnalysis analysis;
    private readonly Findings findings;
    private readonly SymbolTable symbols;
    private readonly JsonFormulas spelling;

    private AnalysisJson(Utf8JsonWriter json, WholeAnalysis analysis, SymbolTable? known = null)
    {
        (this.json, this.analysis, findings) = (json, analysis, analysis.Findings);
        symbols = known ?? new SymbolTable(findings.Network);
        spelling = new JsonFormulas(findings, symbols);
    }

    public static void Write(Stream output, WholeAnalysis analysis, SymbolTable? symbols = null) =>
        StreamedJson.WriteObject(output, json => new AnalysisJson(json, analysis, symbols).WriteFields());

    /// <summary>The fields that tell one chain from another of the same network.</summary>
    public static void WriteChain(Utf8JsonWriter json, Findings findings)
    {
        var chain = new AnalysisJson(json, new(findings));
        json.WriteString("verdict", findings.Verdict.Kebab());
        NetworkJson.WriteDefinitions(json, findings.Definitions, chain.symbols);
        chain.WriteTimescales();
        chain.WriteLevels();
        json.WriteObject("end", chain.WriteEnd);
        if (!findings.ScaleChanges.IsEmpty)
        {
            json.WriteObjects("scaleChanges", findings.AllScaleChanges, one => chain.Of(one).WriteChange(one));
        }
    }

    private void WriteFields()
    {
        var network = findings.Network;
        NetworkJson.WriteFields(json, network, symbols);
        json.WriteString("verdict", findings.Verdict.Kebab());
        json.WriteBoolean("complete", analysis.IsComplete);
        if (!analysis.IsComplete || findings.Verdict != Verdict.Reduced)
        {
            json.WriteString(
                "reason",
                analysis.IsComplete ? Refusal.Cause(findings) : (findings.Shortfall ?? Stop.Cancelled).Message
            );
        }

        NetworkJson.WriteDefinitions(json, findings.Definitions, symbols);
        InputsJson.Write(json, analysis, symbols, spelling);
        WriteTimescales();
        json.WriteObject("proposition41", WriteProposition);
        WriteLevels();
        json.WriteObject("end", WriteEnd);
        if (!findings.ScaleChanges.IsEmpty)
        {
            json.WriteObjects("scaleChanges", findings.AllScaleChanges, change => Of(change).WriteChange(change));
        }

        json.WriteObjects(
            "advice",
            findings.Advice,
            grading =>
            {
                if (grading.Branch is { } branch)
                {
                    json.WriteNumber("branch", branch);
                }

                var orders = network.Graded.Steps.Zip(grading.Orders);
                json.WriteFields("orders", orders, pair => json.WriteNumber(pair.First.Label, pair.Second));
                WriteScales(network.Species.Select(species => species.Name).Zip(grading.Scales));
            }
        );
        analysis.Orders?.WriteTo(json);
        if (!analysis.Folds.IsEmpty)
        {
            json.WriteObjects("folds", analysis.Folds, new FoldsJson(json, network, symbols, spelling).Write);
        }

        json.WriteObjects(
            "combinations",
            analysis.Combinations,
            one =>
            {
                json.WriteNumber("level", one.Level);
                one.Found.WriteTo(json, symbols);
            }
        );
        analysis.Rests?.Value?.WriteTo(json, network, symbols);
        analysis.Timescales?.WriteTo(json);
        analysis.Account?.WriteTo(json, symbols);
        analysis.Ladder?.Value?.WriteTo(json, symbols);
    }

    private void WriteTimescales()
    {
        WriteScales();
        json.WriteNumber("timeShift", findings.Graded?.TimeShift ?? 0);
        json.WriteStartArray("timescales");
        foreach (var timescale in findings.Timescales)
        {
            json.WriteObject(null, () => WriteTimescale(timescale));
        }

        foreach (var timescale in findings.LaterTimescales)
        {
            json.WriteObject(null, () => WriteLaterTimescale(timescale));
        }

        json.WriteEndArray();
    }

    private void WriteScales() =>
        WriteScales(
            findings
                .Network.Species.Select(s => (s.Name, Scale: findings.Network.Graded.ScaleOf(s)))
                .Concat(findings.Network.ConservationLaws().Select(law => (law.Name, law.Scale)))
                .Concat(
                    findings
                        .Levels.Take(1)
                        .SelectMany(one => one.Level.Chart.Named)
                        .Select(v => (findings.Graded!.Variables.Name(v), findings.Graded.Variables[v].Scale))
                )
                .Concat(
                    findings.Network.Parameters.Select(p =>
                        (p.Name, findings.Network.Graded.SmallParameters.GetValueOrDefault(p.Name))
                    )
                )
        );

    private void WriteScales(IEnumerable<(string Name, int Scale)> scales) =>
        json.WriteFields(
            "scales",
            scales.Where(one => one.Scale != 0),
            one => json.WriteNumber(symbols.Symbol(one.Name), one.Scale)
        );

    private void WriteLevels()
    {
        if (findings.Unexpanded is { } only)
        {
            var compact = new CompactJson(json, spelling, only.Series, findings.Options.Order);
            json.WriteObjects("levels", [only], level => compact.WriteFields(level, findings.Outline!));
        }
        else
        {
            json.WriteObjects(
                "levels",
                findings.Levels,
                level => new LevelJson(json, spelling, level, findings.Options).WriteFields(findings.Outline)
            );
        }

        if (findings is { Implicit: { } form, Options.Form: SeriesForm.Compact })
        {
            json.WriteObject("implicit", () => CompactJson.WriteImplicit(json, spelling, form));
        }
    }

    private void WriteTimescale(Timescale timescale)
    {
        var level = findings.Levels.FirstOrDefault(one => one.Timescale?.Order == timescale.Order);
        json.WriteNumber("order", timescale.Order);
        json.WriteBoolean("hidden", timescale.IsHidden);
        if (timescale.IsHidden)
        {
            json.WriteTexts("reactions", timescale.Steps.Select(step => step.Label));
        }

        if (!timescale.Shares.IsEmpty)
        {
            json.WriteObjects(
                "shares",
                timescale.Shares,
                share =>
                {
                    json.WriteString("term", share.Kind.Kebab());
                    json.WriteMap(
                        "flow",
                        level!.Level.Space.Free.Zip(share.Flow, (v, rate) => (spelling.Of(v), spelling.Plain(rate)))
                    );
                    json.WriteTexts("reactions", share.Steps.Select(step => step.Label));
                }
            );
        }
    }

    private AnalysisJson Of(ScaleChange change) => new(json, new(change.Findings), symbols);

    private void WriteLaterTimescale(LaterTimescale timescale)
    {
        var (level, inner) = (timescale.Level, Of(timescale.Change).spelling);
        json.WriteNumber("order", timescale.Order.ToDouble());
        json.WriteBoolean("hidden", timescale.IsHidden);
        if (timescale.IsHidden)
        {
            json.WriteTexts("reactions", timescale.Steps.Select(step => step.Label));
        }

        json.WriteNumber("scaleChange", findings.AllScaleChanges.ToList().IndexOf(timescale.Change));
        json.WriteMap(
            "rates",
            level.Level.Graded.Species.Zip(level.Laws.Rates, (v, rate) => (inner.Of(v), inner.Factored(rate)))
        );
    }

    /// <summary>The fields of an analysis that differ under other sizes.</summary>
    private void WriteChange(ScaleChange change)
    {
        var (network, printer) = (findings.Network, findings.Printer!);
        json.WriteString("cause", change.Cause.Kebab());
        json.WriteFields(
            "sizes",
            change.Sizes,
            one => json.WriteNumber(symbols.Symbol(one.Name), one.Order.ToDouble())
        );
        json.WriteMap("offsets", change.Offsets.Select(one => (symbols.Symbol(one.Name), symbols.Write(one.Value))));
        NetworkJson.WriteLaws(json, network, symbols);
        NetworkJson.WriteDefinitions(json, findings.NamedRoots, symbols);
        json.WriteNumber("epsRoot", printer.EpsRoot);
        WriteScales();
        json.WriteNumber("timeShift", findings.Graded!.TimeShift);
        WriteLevels();
        json.WriteObject("end", WriteEnd);
    }

    private void WriteProposition()
    {
        json.WriteString("verdict", (findings.Proposition41?.Verdict ?? PropositionVerdict.NotApplicable).Kebab());
        json.WriteTexts(
            "equilibria",
            (findings.Proposition41?.Equilibria ?? []).Select(equation => spelling.Plain(equation))
        );
        json.WriteObject(
            "rankTest",
            () =>
            {
                json.WriteString(
                    "verdict",
                    findings.Proposition41 switch
                    {
                        { RulesOutHiding: true } => "nothing-hides",
                        { IsLinearInEps: true } => "may-hide",
                        _ => "not-applicable",
                    }
                );
                if (findings.Proposition41 is { } test)
                {
                    json.WriteNumber("fastRank", test.FastRank);
                    json.WriteNumber("slowRank", test.SlowRank);
                    json.WriteNumber("jointRank", test.JointRank);
                    json.WriteTexts("overlap", test.Undone.Select(step => step.Label));
                }
            }
        );
    }

    private void WriteEnd()
    {
        var end = findings.End;
        json.WriteString("reason", end.Kind.Kebab());
        json.WriteBoolean("mayContinue", findings.MayContinue());
        if (end.Kind == EndKind.NoFlow)
        {
            json.WriteNumber("depth", end.Depth);
        }

        LevelJson.WriteBranches(json, spelling, end.Branches, end.Branch);
        json.WriteObjects(
            "equilibria",
            findings.Equilibria.Where(point => point.Values is not null),
            point =>
            {
                json.WriteMap(
                    "species",
                    findings.Graded!.Species.Zip(
                        point.Values!.Value,
                        (v, value) => (spelling.Of(v), spelling.Plain(value))
                    )
                );
                LevelJson.WriteStability(json, spelling, point.Stability);
            }
        );
    }
}
