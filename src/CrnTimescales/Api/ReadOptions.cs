namespace CrnTimescales;

/// <summary>How a file is read.</summary>
public sealed class ReadOptions : WorkOptions
{
    /// <summary>Whether a model is read without its events.</summary>
    public bool IgnoreEvents { get; init; }

    /// <summary>
    /// The file to read in a zip or COMBINE archive, by its path there. Null takes the master file, or the only model.
    /// </summary>
    public string? Entry { get; init; }

    /// <summary>What reports call a network without a title. Null takes the file's name.</summary>
    public string? Name { get; init; }

    /// <summary>The path of a Chemkin mechanism's thermodynamic data, if they are in a file of their own.</summary>
    public string? Thermo { get; init; }

    /// <summary>A gas's temperature at time 0, in K. Null takes the file's, if it has one.</summary>
    public double? Temperature { get; init; }

    /// <summary>The same for its pressure, in Pa.</summary>
    public double? Pressure { get; init; }

    /// <summary>The same for its ratios in moles, as in <c>CH4:1,O2:2,N2:7.52</c>.</summary>
    public string? Mixture { get; init; }

    /// <summary>Whether a gas keeps its temperature. Otherwise it keeps its energy, and T is a variable.</summary>
    public bool Isothermal { get; init; }
}
