using System.Text.Json;
using CrnTimescales.Mechanisms;
using CrnTimescales.Mechanisms.Limits;
using CrnTimescales.Networks;
using CrnTimescales.Reports.Json;

namespace CrnTimescales.Reports.Laws;

/// <summary>The JSON fields for orders, limiting forms, explosion limits and competing products.</summary>
internal sealed class LimitsJson(Utf8JsonWriter json, RateLawFindings findings, SymbolTable symbols)
{
    public void WriteFields()
    {
        if (findings.Forms is { } forms)
        {
            WriteKinetics(forms.Whole);
            json.WriteFields("orderRanges", forms.Ranges, one => WriteRange(Symbol(one.Key), one.Value));
            if (forms.OverallRange is { } range)
            {
                WriteRange("overallOrderRange", range);
            }

            json.WriteObjects("limits", forms.Limits, WriteLimit);
            json.WriteString("limitsListed", forms.Listed.Kebab());
            if (forms.AtValues is { Limit: { } limit } at)
            {
                json.WriteNumber("limitAtValues", forms.Limits.IndexOf(limit));
                json.WriteFigure("limitError", at.Error);
            }
        }

        json.WriteObjects("explosionLimits", findings.Explosions, WriteExplosion);
        json.WriteObjects(
            "productRatios",
            findings.ProductRatios,
            one =>
            {
                json.WriteString("product", symbols.Symbol(one.Product));
                json.WriteString("over", symbols.Symbol(one.Other));
                json.WriteString("ratio", symbols.Write(one.Ratio));
            }
        );
    }

    public void WriteLimit(LawForm limit)
    {
        json.WriteString("rate", symbols.Write(limit.Rate));
        json.WriteObjects(
            "conditions",
            limit.Conditions,
            one =>
            {
                json.WriteString("large", symbols.Write(one.Large));
                json.WriteString("small", symbols.Write(one.Small));
            }
        );
        json.WriteMap("scaling", limit.Scaling!.Weights.Select(one => (Symbol(one.Key), one.Value.ToString())));
        json.WriteFields("orders", limit.Orders, one => json.WriteString(Symbol(one.Key), one.Value?.ToString()));
        WriteKinetics(limit);
    }

    private string Symbol(int variable) => symbols.Symbol(findings.Mechanism.Variables.Name(variable));

    private void WriteKinetics(LawForm form)
    {
        json.WriteString("overallOrder", form.Overall?.ToString());
        json.WriteString("effectiveConstant", form.Power is { } law ? symbols.Write(law.Constant) : null);
        if (form.Power?.Energy is { } energy)
        {
            json.WriteMap(
                "activationEnergy",
                energy.Weights.Select(one => (symbols.Symbol(one.Key), symbols.Write(one.Value)))
            );
        }

        json.WriteString("rateDetermining", form.DeterminingStep.FirstOrDefault()?.Reaction.Label);
        json.WriteFields(
            "rateControl",
            form.Control,
            one =>
                json.WriteString(
                    one.Steps[0].Reaction.Label,
                    one.Degree.IsConstant ? one.Degree.Coefficient.ToString() : null
                )
        );
    }

    private void WriteRange(string name, OrderRange range) =>
        json.WriteObject(
            name,
            () =>
            {
                json.WriteString("low", range.Low?.ToString());
                json.WriteString("high", range.High?.ToString());
            }
        );

    private void WriteExplosion(ExplosionLimit limit)
    {
        json.WriteString("branching", symbols.Write(limit.Branching));
        json.WriteString("termination", symbols.Write(limit.Termination));
        json.WriteObjects(
            "bounds",
            limit.Bounds,
            bound =>
            {
                json.WriteString("species", symbols.Symbol(bound.Species));
                json.WriteString(bound.IsAbove ? "above" : "below", symbols.Write(bound.Value));
                json.WriteString("termination", bound.Termination is { } part ? symbols.Write(part) : null);
            }
        );
    }
}
