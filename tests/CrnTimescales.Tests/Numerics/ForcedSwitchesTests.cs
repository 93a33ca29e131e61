using CrnTimescales.Language;
using CrnTimescales.Numerics;

namespace CrnTimescales.Tests.Numerics;

public class ForcedSwitchesTests
{
    [Fact]
    public void SmoothFunctionsOfAForcingDoNotEachStopTheSolver()
    {
        var rates = Enumerable.Range(1, 300).Select(i => $"exp({i}*T/300)/(exp(T) + exp({i + 1}*T/300))");
        var network = CrnReader.Parse($"let T = sin(time)\nx' = {string.Join(" + ", rates)}");

        Assert.InRange(new NumericModel(network).NewSystem().Switches!.Held.Length, 1, 40);
    }
}
