using CrnTimescales.Foundation;
using CrnTimescales.Language;
using CrnTimescales.Networks;

namespace CrnTimescales;

/// <summary>The units of a network's numbers: of its results, and of the times and values given to it.</summary>
public sealed class NetworkUnits
{
    private readonly UnitSystem system;

    internal NetworkUnits(UnitSystem system) => this.system = system;

    /// <summary>The unit of concentration, such as <c>mM</c>.</summary>
    public string Concentration => system.Concentration.Name;

    /// <summary>The unit of time, such as <c>min</c>.</summary>
    public string Time => system.Time.Name;

    /// <summary>
    /// The unit of a species, a parameter or a definition, such as <c>/mM/min</c>. It is empty for a plain number, and
    /// null where the file does not decide it.
    /// </summary>
    public string? Of(string name) => system.Dimensions.TryGetValue(name, out var known) ? system.Spell(known) : null;

    /// <summary>A time such as <c>5 min</c>, as a number of <see cref="Time"/>.</summary>
    /// <exception cref="InputException">It is no positive number with a unit of time.</exception>
    public double ReadTime(string text)
    {
        ArgumentNullException.ThrowIfNull(text);
        return
            CrnReader.ReadQuantity(text, system) is { Converted.IsNumber: true } time
            && time.Dimension == Dimension.OfTime
            && time.Converted.Value.ToDouble() is > 0 and < double.PositiveInfinity and var value
            ? value
            : throw new InputException($"'{text}' is no time", "give a positive one, such as 5 or '5 min'");
    }
}
