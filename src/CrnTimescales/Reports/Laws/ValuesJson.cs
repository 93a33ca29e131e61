using System.Text.Json;
using CrnTimescales.Mechanisms;
using CrnTimescales.Mechanisms.Values;
using CrnTimescales.Networks;
using CrnTimescales.Reports.Json;

namespace CrnTimescales.Reports.Laws;

/// <summary>The field <c>values</c> of a rate law's JSON, in the network's units.</summary>
internal static class ValuesJson
{
    public static void Write(Utf8JsonWriter json, RateLawFindings findings, SymbolTable symbols)
    {
        if (findings.Values?.Value is not { } values)
        {
            return;
        }

        var (mechanism, run, start) = (findings.Mechanism, values.Measured?.Value, values.Own.Start);
        void WriteNumbers(string name, IEnumerable<(int Species, double Value)> numbers) =>
            json.WriteFields(
                name,
                start.IsValid ? numbers : [],
                one => json.WriteFigure(symbols.Symbol(mechanism.NameOf(one.Species)), one.Value)
            );
        void WriteLaw((int Index, ValuedLaw Item) law)
        {
            var deviation = run?.Deviations[law.Index];
            json.WriteString("assumption", law.Item.Assumption.Kebab());
            json.WriteFigure("rate", values.RateOf(law.Item));
            json.WriteFigure("error", deviation?.Error);
            json.WriteString("species", deviation?.Species is { } name ? symbols.Symbol(name) : null);
        }

        json.WriteObject(
            "values",
            () =>
            {
                json.WriteBoolean("conditionsHold", values.Broken.IsEmpty);
                WriteNumbers("rates", mechanism.Held.Zip(start.Rates));
                WriteNumbers("intermediates", mechanism.Unknowns.Select(i => (i, start.Species[i])));
                json.WriteFigure("relaxationTime", values.Relaxation?.Time);
                json.WriteFigure("inductionPeriod", run?.Induction);
                json.WriteFigure("until", run?.Until);
                json.WriteFigure("stored", run?.Stored?.Share);
                json.WriteFigure("spent", run?.Spent?.Share);
                json.WriteString("fit", run?.Fit.Kebab());
                json.WriteObjects("laws", values.Laws.Index(), WriteLaw);
            }
        );
    }
}
