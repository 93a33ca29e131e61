using System.Text.Json;
using CrnTimescales.Networks;
using CrnTimescales.Numerics.Folds;
using CrnTimescales.Results.Folds;

namespace CrnTimescales.Reports.Json;

/// <summary>One entry of an analysis' <c>folds</c>.</summary>
internal sealed class FoldsJson(Utf8JsonWriter json, Network network, SymbolTable symbols, JsonFormulas spelling)
{
    public void Write(FoldFindings folds)
    {
        json.WriteNumber("level", folds.Number);
        json.WriteObjects(
            "sets",
            folds.Sets,
            fold =>
            {
                json.WriteString("equation", spelling.Factored(fold.Equation));
                json.WriteString("approach", spelling.Factored(fold.OnFold));
            }
        );
        json.WriteObjects(
            "points",
            folds.Points,
            point =>
            {
                WriteState("state", point.State);
                json.WriteString("kind", point.Kind.Kebab());
            }
        );
        json.WriteBoolean("oscillator", folds.IsOscillator);
        json.WriteBoolean("nearCanard", folds.IsNearCanard);
        json.WriteObjects("orbit", folds.Orbit?.Arcs ?? [], WriteArc);
        json.WriteObjects("cycle", folds.Orbit?.Cycle ?? [], WriteArc);
        json.WriteFigure("period", folds.Orbit?.CycleLength > 0 ? folds.Orbit.Period : null);
        json.WriteString("exactPeriod", folds.Period is { } period ? spelling.Of(period) : null);
        json.WriteFigure("measuredPeriod", folds.Measured?.Period);
    }

    private void WriteArc(SlowArc arc)
    {
        WriteState("from", arc.Path[0]);
        WriteState("to", arc.Path[^1]);
        json.WriteFigure("time", arc.End is ArcEnd.Rest or ArcEnd.Open ? null : arc.Duration);
        json.WriteString("end", arc.End.Kebab());
    }

    private void WriteState(string name, double[] state) =>
        json.WriteFields(
            name,
            network.Species.Zip(state),
            one => json.WriteFigure(symbols.Symbol(one.First.Name), one.Second)
        );
}
