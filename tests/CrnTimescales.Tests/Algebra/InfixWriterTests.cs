using System.Numerics;
using CrnTimescales.Algebra;
using CrnTimescales.Reports.Json;

namespace CrnTimescales.Tests.Algebra;

public class InfixWriterTests
{
    private static string Naive(Term term)
    {
        var powers = term.Powers.Select(power =>
            power.Exponent == 1 ? $"x{power.Variable}" : $"x{power.Variable}^{power.Exponent}"
        );
        var size = BigInteger.Abs(term.Coefficient);
        return (term.Coefficient.Sign < 0 ? " - " : " + ")
            + string.Join('*', size.IsOne && powers.Any() ? powers : powers.Prepend($"{size}"));
    }

    [Fact]
    public void TermsAreWrittenAsOneByOne() =>
        Samples.ForSeeds(
            48,
            seed =>
            {
                var s = Samples.InTurn(seed, 1, 3, 200);
                var polynomial = s.Polynomial(s.Pick(1, 5, 600), s.Pick(1, 500), s.Pick(0, 60, 64, 128, 700));
                var text = string.Concat(polynomial.Terms.Select(Naive));
                Assert.Equal((text[1] == '-' ? "-" : "") + text[3..], polynomial.ToString());
            }
        );

    [Fact]
    public void StreamedJsonIsTheJsonOfTheWholeText()
    {
        var s = new Samples(0, 9);
        var name = s.Ring.Variable(s.Ring.Add("a \"long\" name, with κ in it"));
        RationalFunction[] formulas =
        [
            s.Ring.Zero,
            -s.Ring.One,
            s.Polynomial(3000, 5, 200) * (name + s.Ring.One) / (name - s.X(0)),
            name,
        ];
        using var streamed = new MemoryStream();
        StreamedJson.WriteObject(
            streamed,
            json => json.WriteArray("f", formulas, f => json.WriteFormula(f, s.Ring.Name))
        );
        var read = System.Text.Json.Nodes.JsonNode.Parse(streamed.ToArray())!["f"]!.AsArray();
        Assert.Equal(formulas.Select(f => f.ToString()), read.Select(text => (string)text!));
    }
}
