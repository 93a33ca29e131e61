using CrnTimescales.Expressions;
using CrnTimescales.Foundation;

namespace CrnTimescales.Networks;

/// <summary>A network's values with their units, as they are written out and as they are set.</summary>
internal static class TypedValues
{
    /// <summary>What follows a time in a message: " min", or nothing.</summary>
    public static string TimeSuffix(this Network network) =>
        network.ShownUnits is { } units ? " " + units.Time.Name : "";

    /// <summary>The initial values, the parameters' values and the definitions.</summary>
    public static IEnumerable<(string Name, Expr Value)> GivenValues(this Network network) =>
        network
            .Species.Select(one => (one.Name, Value: one.Initial))
            .Concat(network.Parameters.Select(one => (one.Name, one.Value)))
            .Concat(network.Definitions.Select(one => (one.Name, Value: (Expr?)one.Value)))
            .Where(one => one.Value is not null)
            .Select(one => (one.Name, one.Value!));

    /// <summary>
    /// The values to write with units: as they were typed, or in the network's units if they have changed since. There
    /// are none if the file would then be refused, as when a reduction has put numbers into its formulas.
    /// </summary>
    public static ImmutableDictionary<string, TypedValue> QuantitiesToWrite(this Network network)
    {
        var quantities = ImmutableDictionary<string, TypedValue>.Empty;
        if (network.Units is not { } units)
        {
            return quantities;
        }

        foreach (var (name, value) in network.GivenValues().Where(one => !one.Value.Symbols().Any()))
        {
            if (units.Typed.TryGetValue(name, out var typed) && typed.Dimension != Dimension.None)
            {
                var current = new TypedValue(value, units.SpellInPowers(typed.Dimension), typed.Dimension, value);
                quantities = quantities.Add(name, typed.Converted.Equals(value) ? typed : current);
            }
        }

        var check = new DimensionCheck(network with { Units = units with { Typed = quantities } });
        return check.Faults.Count == 0 ? quantities : quantities.Clear();
    }

    /// <summary>As <see cref="Revaluing.WithValues"/>, where some of the values were typed with units.</summary>
    /// <exception cref="InputException">A unit does not fit, or a number without one could be in two.</exception>
    public static Network WithValues(
        this Network network,
        IReadOnlyDictionary<string, Expr> values,
        IReadOnlyDictionary<string, TypedValue> typed
    )
    {
        var changed = network.WithValues(values);
        if (network.Units is not { } units)
        {
            return changed;
        }

        foreach (var name in values.Keys.Except(typed.Keys))
        {
            var old = units.Typed.GetValueOrDefault(name);
            if (old is { Dimension.IsKinetic: false } && !old.Number.Equals(old.Converted))
            {
                var cause = $"the new value of '{name}' has no unit, and the file gives it in {old.Unit}";
                throw new InputException(cause, $"give the unit too, as in --set \"{name}={values[name]} {old.Unit}\"");
            }
        }

        foreach (var (name, quantity) in typed)
        {
            if (units.Dimensions.TryGetValue(name, out var needed) && needed != quantity.Dimension)
            {
                var kind = needed == Dimension.None ? "a plain number" : "in " + units.Spell(needed);
                throw new InputException($"'{name}' is {kind}, and cannot be in {quantity.Unit}", "correct the unit");
            }
        }

        // A name keeps the dimension that its old value gave it.
        var all = units.Typed.SetItems(typed);
        foreach (var (name, value) in values.Where(one => !all.ContainsKey(one.Key) && !units.Typed.IsEmpty))
        {
            if (units.Dimensions.TryGetValue(name, out var known) && known.IsKinetic && known != Dimension.None)
            {
                all = all.Add(name, new(value, units.SpellInPowers(known), known, value));
            }
        }

        var check = new DimensionCheck(changed with { Units = units with { Typed = all } });
        return check.Faults is [var fault, ..] && !all.IsEmpty && new DimensionCheck(network).Faults.Count == 0
            ? throw new InputException("with the new values, " + fault.Cause, fault.Remedy)
            : changed with
            {
                Units = check.Result,
            };
    }
}
