using System.Globalization;
using CrnTimescales.Foundation;
using CrnTimescales.Language;
using CrnTimescales.Networks;
using CrnTimescales.Networks.Gas;

namespace CrnTimescales;

/// <summary>The start of a gas, as a user types it after --temperature, --pressure and --mixture.</summary>
internal static class GasOptions
{
    private const string MixtureForm = "write --mixture CH4:1,O2:2,N2:7.52, with a decimal point";

    // A number below this was more likely meant in atm or bar.
    private const double FewPascals = 200;

    /// <summary>The options' start, and the file's where they are silent.</summary>
    /// <exception cref="InputException">A value is not positive, or the mixture cannot be read.</exception>
    public static GasStart StartOf(GasMechanism mechanism, ReadOptions options)
    {
        static double? Checked(double? value, string kind) =>
            value is null or (> 0 and < double.PositiveInfinity)
                ? value
                : throw new InputException($"the {kind} must be a positive number");
        var own = OwnState(mechanism);
        return new(
            Checked(options.Temperature, "temperature") ?? own?.Temperature,
            Checked(options.Pressure, "pressure") ?? own?.Pressure,
            options.Mixture is { } text
                ? ReadMixture(text, [.. mechanism.Species.Select(one => one.Name)])
                : own?.Mixture.ToDictionary()
        );
    }

    /// <exception cref="InputException">An option for a gas is given with a file that is none.</exception>
    public static void RequireNone(ReadOptions options, string file)
    {
        var given =
            options.Thermo is not null ? "thermo"
            : options.Temperature is not null ? "temperature"
            : options.Pressure is not null ? "pressure"
            : options.Mixture is not null ? "mixture"
            : options.Isothermal ? "isothermal"
            : null;
        if (given is not null)
        {
            throw new InputException(
                $"--{given} is for a Chemkin or Cantera mechanism, and '{file}' is none",
                "leave it out, and give this model's values with --set"
            );
        }
    }

    /// <summary>Says what of the start is the file's, and what of it is doubtful.</summary>
    public static void Remark(Network network, ReadOptions options, Job job)
    {
        if (network.Gas?.Mechanism is not { } mechanism)
        {
            return;
        }

        if (OwnState(mechanism) is { } own)
        {
            string?[] taken =
            [
                options.Temperature is null ? $"{Figures.Precise(own.Temperature)} K" : null,
                options.Pressure is null ? $"{Figures.Precise(own.Pressure)} Pa" : null,
                options.Mixture is null
                    ? string.Join(',', own.Mixture.Select(one => $"{one.Name}:{Figures.Precise(one.Ratio)}"))
                    : null,
            ];
            if (taken.Any(part => part is not null))
            {
                job.Note($"the file's own state gives {string.Join(", ", taken.OfType<string>())}");
            }
        }

        if (options.Pressure is < FewPascals and var pressure)
        {
            var shown = Figures.Precise(pressure);
            job.Warn(
                $"the pressure is only {shown} Pa",
                $"for another unit, write --pressure {shown}atm or {shown}bar"
            );
        }
    }

    /// <summary>A value that is typed for a name of the network, as a plain number if it is part of the start.</summary>
    /// <exception cref="InputException">The start cannot have that value.</exception>
    public static string InSi(GasReactor gas, string name, string text)
    {
        if (name == gas.InitialTemperature || name == gas.InitialPressure)
        {
            var value = name == gas.InitialTemperature ? GasUnits.Kelvins(text) : GasUnits.Pascals(text);
            return value.ToString("G15", CultureInfo.InvariantCulture);
        }

        return
            gas.Species.Values.Any(one => one.Ratio == name)
            && CrnReader.ReadConstant(text) is { Coefficient.Sign: < 0 }
            ? throw new InputException($"the ratio {name} cannot be below 0")
            : text;
    }

    // Converters write 300 K and 1 atm into every file. Only with a mixture is a state somebody's choice.
    private static GasState? OwnState(GasMechanism mechanism) =>
        mechanism.State is { Mixture.IsDefaultOrEmpty: false } state ? state : null;

    // A name may hold commas, and so it is the colons that part the entries.
    private static Dictionary<string, double> ReadMixture(string text, List<string> species)
    {
        var ratios = new Dictionary<string, double>();
        var rest = text.AsSpan().Trim(", ;");
        while (!rest.IsEmpty)
        {
            var colon = rest.IndexOfAny(':', '=');
            if (colon <= 0)
            {
                throw new InputException($"'{rest}' in the mixture is no species with a ratio", MixtureForm);
            }

            var name = Species(rest[..colon].Trim().ToString(), species);
            rest = rest[(colon + 1)..].TrimStart();
            var number = rest.IndexOfAny(", ;") is >= 0 and var end ? rest[..end] : rest;
            if (
                !double.TryParse(number, NumberStyles.Float, CultureInfo.InvariantCulture, out var ratio)
                || ratio is not (>= 0 and < 1e300)
            )
            {
                throw new InputException($"the ratio of {name}, '{number}', is no number of 0 or more", MixtureForm);
            }

            if (!ratios.TryAdd(name, ratio))
            {
                throw new InputException($"the mixture names {name} twice", "give it one ratio");
            }

            rest = rest[number.Length..].TrimStart(", ;");
        }

        return ratios.Values.Any(ratio => ratio > 0)
            ? ratios
            : throw new InputException("the mixture is empty", MixtureForm);
    }

    private static string Species(string typed, List<string> species) =>
        species.Contains(typed) ? typed
        : species.FindAll(name => name.Equals(typed, StringComparison.OrdinalIgnoreCase)) is [var only] ? only
        : throw new InputException(
            $"the mixture names '{typed}', which is no species of the mechanism",
            typed.Contains(',') ? MixtureForm : Spelling.Suggest(typed, species, "'crn check' lists the species")
        );
}
