using CrnTimescales.Expressions.Tapes;
using CrnTimescales.Numerics;
using CrnTimescales.Tests.Networks.Gas;

namespace CrnTimescales.Tests.Numerics;

public class TapeEquationsTests
{
    [Fact]
    public void TheHeatingOfAGasIsAsWrittenAndReusesTheSpeciesEquations()
    {
        var model = new NumericModel(Gases.Hydrogen(1200, 1e5).Model);
        var builder = new TapeBuilder(model.Names.Length);
        var outputs = model.WriteEquations(builder, TapeValue.One);
        var (gathered, written) = (builder.Build([outputs[^1]]), model.Compile([model.Network.Species[^1].Equation!]));
        var random = new Random(1);
        for (var trial = 0; trial < 10; trial++)
        {
            double[] state = [.. model.Names.Skip(1).Select(_ => random.NextDouble()), random.Next(500, 3000)];
            Models.Near(written.Evaluate(0, state)[0], gathered.Evaluate(0, state)[0], 1e-11);
        }

        var needed = builder.Needed([outputs[^1]]);
        Assert.All(outputs[..^1], output => Assert.True(output.IsZero || needed[output.Register]));
    }
}
