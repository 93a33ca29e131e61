using CrnTimescales.Export;
using CrnTimescales.Export.Code;
using CrnTimescales.Language;

namespace CrnTimescales.Tests.Export.Code;

public class StepLimitTests
{
    [Theory]
    [InlineData("A -> 0 @ 1", null)]
    [InlineData("A -> 0 @ rate piecewise(A, A > 1, 1)", null)]
    [InlineData("A -> 0 @ rate A*exp(-time)/(1 + A)", StepLimit.Foreseen)]
    [InlineData("A -> 0 @ rate piecewise(A, time > 3, 2*A)", StepLimit.Foreseen)]
    [InlineData("A -> 0 @ 1\ndose: every 7 from 3: A += 1", StepLimit.Foreseen)]
    [InlineData("A -> 0 @ 1\nrefill: when twice < 1: A += 1\nlet twice = 2*A", StepLimit.Unforeseen)]
    [InlineData("A -> 0 @ rate piecewise(time, A > 1, 0)", StepLimit.Unforeseen)]
    [InlineData("A -> 0 @ rate exp(-(100*lag)^2)\nlet lag = time - A", StepLimit.Unforeseen)]
    [InlineData("A -> 0 @ rate 1/(1 + (time - z)^2)\nz: 0 = z + sin(z)/2 - A", StepLimit.Unforeseen)]
    public void StepsAreShortOnlyWhereTheStateDecidesWhenSomethingHappens(string text, int? fewest) =>
        Assert.Equal(fewest, StepLimit.Of(CrnReader.Parse(text + "\ninit A = 2")));

    [FactIn(ExportFormat.C)]
    public void LongStepsMissNoPulseAndNoWave()
    {
        // A longest step is a whole number of the wave's periods. The integrals are sqrt(pi)/1000, pi/1000 and 1000.
        var network = ReactionNetwork.Parse(
            """
            bell' = exp(-((time - 612.3)/0.001)^2)
            peak' = 1/(1 + ((time - 207.1)/0.001)^2)
            wave' = 1 - cos(2*pi()*time/20)
            """
        );
        var program = network.Convert(ModelFormat.C);
        var end = Programs.Run(program, ExportFormat.C, 1000).Rows[^1];

        Assert.Contains($"times[count - 1]/{StepLimit.Foreseen})", program, StringComparison.Ordinal);
        Assert.All(
            end.Zip([Math.Sqrt(Math.PI) / 1000, Math.PI / 1000, 1000]),
            pair => Assert.Equal(1, pair.First / pair.Second, 1e-4)
        );
    }
}
