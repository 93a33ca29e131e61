using CrnTimescales.Export;
using CrnTimescales.Export.Code;
using CrnTimescales.Foundation;
using CrnTimescales.Networks;
using CrnTimescales.Results;

namespace CrnTimescales;

/// <summary>The options of <c>crn convert</c>.</summary>
public sealed class ConvertOptions : WorkOptions
{
    /// <summary>For MATLAB, the name of the function, which must be its file's.</summary>
    public string? FunctionName { get; init; }
}

/// <summary>A full model, written out.</summary>
public sealed class ConversionResult
{
    internal ConversionResult(Network network, ModelFormat format, string? functionName, Job job)
    {
        if (!Enum.IsDefined(format))
        {
            throw new ArgumentOutOfRangeException(nameof(format), format, "There is no such format.");
        }

        var (notes, name) = (new List<string>(), FunctionName(format, functionName, MatlabWriter.FullName, job));
        network =
            network.Gas is not { } gas ? network
            : !((ExportFormat)format).IsMechanism() ? network with { Notes = WithVessel(network) }
            : new GasAtStart(network).State is { } state
                ? network with
                {
                    Gas = gas with { Mechanism = gas.Mechanism with { State = state } },
                }
            : network;
        var text = network.Graded.AsNetwork().Write((ExportFormat)format, notes.Add, name);
        Text = ((ExportFormat)format).IsCode() ? text : NetworkFile.Readable(text);
        notes.ForEach(job.Note);
        Notices = job.Notices;
    }

    /// <summary>The file that <c>crn convert</c> writes.</summary>
    public string Text { get; }

    /// <summary>What the user should be told: whatever the original says that this file cannot.</summary>
    public IReadOnlyList<Notice> Notices { get; }

    /// <summary>The name that was asked for, or the usual one, with a warning, if MATLAB cannot call it.</summary>
    internal static string FunctionName(ModelFormat format, string? wanted, string usual, Job job)
    {
        if (format != ModelFormat.Matlab || wanted is null || MatlabWriter.CanName(wanted))
        {
            return wanted ?? usual;
        }

        job.Warn($"MATLAB cannot call this model by the name '{wanted}'", $"rename the file to {usual}.m");
        return usual;
    }

    // Outside a mechanism's own formats, nothing else says what the numbers of a gas mean.
    private static string WithVessel(Network gas) =>
        $"{gas.Notes}\nAn ideal gas in a closed vessel of constant volume, ".TrimStart()
        + (gas.HeatsItself ? "which keeps its heat." : "at a fixed temperature.")
        + "\nConcentrations are in mol/m^3, times in s, temperatures in K and pressures in Pa.";
}
