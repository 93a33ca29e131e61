using System.Text;

namespace CrnTimescales.Tests.Networks.Gas;

internal static class Gases
{
    public static string HydrogenText => Repository.Read("networks/gas/hydrogen.inp");

    public static ReactionNetwork Read(string text, ReadOptions options) =>
        ReactionNetwork.Read(new MemoryStream(Encoding.UTF8.GetBytes(text)), "gas", options);

    public static ReactionNetwork Hydrogen(double temperature, double pressure, string mixture = "H2:2,O2:1,N2:3.76") =>
        Read(
            HydrogenText,
            new()
            {
                Temperature = temperature,
                Pressure = pressure,
                Mixture = mixture,
            }
        );
}
