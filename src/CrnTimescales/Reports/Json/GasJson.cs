using System.Text.Json;
using CrnTimescales.Networks;
using CrnTimescales.Networks.Gas;
using CrnTimescales.Numerics.Ladders;

namespace CrnTimescales.Reports.Json;

/// <summary>The fields that only a gas has.</summary>
internal static class GasJson
{
    /// <summary>The field <c>gas</c>, which says what the labels stand for.</summary>
    public static void WriteGas(this Utf8JsonWriter json, Network network, SymbolTable? symbols)
    {
        if (network.Gas is not { } gas)
        {
            return;
        }

        json.WriteStartObject("gas");
        json.WriteBoolean("isothermal", gas.IsIsothermal);
        json.WriteString("concentrationUnit", network.ShownUnits!.Concentration.Name);
        json.WriteMap("steps", network.Equations().Select(one => (one.Key, one.Value)));
        if (network.HeldThirdBodies is { } held && symbols is not null)
        {
            json.WriteTexts("held", held.Sums.Select(one => one.Name).Concat(held.Coefficients).Select(symbols.Symbol));
            json.WriteBoolean("heldExactly", held.IsExact);
            json.WriteFigure("heldChange", held.IsExact ? 0 : held.Drift?.Share);
        }

        json.WriteEndObject();
    }

    /// <summary>The field <c>explosion</c>.</summary>
    public static void WriteTo(this Explosion explosion, Utf8JsonWriter json, SymbolTable symbols)
    {
        void Moment(GasMoment at)
        {
            json.WriteNumber("time", at.Time);
            json.WriteFigure("temperature", at.Temperature);
        }

        json.WriteStartObject("explosion");
        json.WriteFigure("ignitionDelay", explosion.Delay);
        if (explosion.Peak is var (peak, rate))
        {
            json.WriteStartObject("peak");
            Moment(peak);
            json.WriteFigure("growthRate", rate);
            json.WriteEndObject();
        }

        if (explosion.Pause is { } pause)
        {
            json.WriteObject("pause", () => Moment(pause));
        }

        if (explosion.End is var (after, by))
        {
            json.WriteObject("lastSeen", () => Moment(after));
            json.WriteObject("gone", () => Moment(by));
        }

        json.WriteObjects(
            "points",
            explosion.Looks,
            look =>
            {
                Moment(look.At);
                json.WriteFigure("growthRate", look.Mode?.Value.Real);
                json.WriteFigure("frequency", look.Mode?.Value.Imaginary);
                json.WriteFields(
                    "explosionIndex",
                    look.Mode?.Variables ?? [],
                    one => json.WriteFigure(symbols.Symbol(one.Name), one.Index)
                );
                json.WriteFields(
                    "reactionIndex",
                    look.Mode?.Reactions ?? [],
                    one => json.WriteFigure(one.Label, one.Index)
                );
            }
        );
        json.WriteEndObject();
    }
}
