using CrnTimescales.Foundation;
using CrnTimescales.Reduction;
using CrnTimescales.Reduction.Expansion;

namespace CrnTimescales.Tests.Reduction;

/// <summary>Laws that have no value, or no derivative, where a species vanishes.</summary>
public class SingularLawTests
{
    [Fact]
    public void ABranchOnWhichALawFailsIsSingularAndNoFault()
    {
        var (reduced, singular) = (0, 0);
        Draws.ForEach(
            14,
            WithSingularLaws,
            oneIn: 2,
            check: (lines, _) =>
            {
                var options = new ReductionOptions { Order = 1, Depth = 3 };
                if (
                    Outcome.Of(() => Given.Text(string.Join('\n', lines), options), also: StopKind.BadInput).Value is
                    { } found
                )
                {
                    Assert.NotEmpty(found.Report());
                    var branches = found.Levels.SelectMany(level => level.Level.Choice.All).Concat(found.End.Branches);
                    singular += branches.Any(branch => branch.Defect == Defect.Singular) ? 1 : 0;
                    reduced += found.Levels.IsEmpty ? 0 : 1;
                }
            }
        );
        Assert.True(reduced > Draws.Count / 10 && singular > Draws.Count / 40, $"{reduced}, {singular}");
    }

    [Theory]
    [InlineData("sqrt(B)")]
    [InlineData("log(B)")]
    [InlineData("B^n")]
    [InlineData("exp(-1/B)")]
    public void ASmallSpeciesUnderSuchALawIsBadInput(string law) =>
        Assert.Contains(
            "no power series",
            Assert.Throws<InputException>(() => Given.Text($"A -> B @ 1 slow\nB -> C @ rate {law}\nsmall B")).Message,
            StringComparison.Ordinal
        );

    private static string[] WithSingularLaws(Random random)
    {
        var lines = Draws.MassAction(random).Take(3).ToList();
        var species = "ABCD"
            .Where(name => lines.Exists(line => line.Contains(name, StringComparison.Ordinal)))
            .ToArray();
        for (var count = random.Next(1, 3); count > 0; count--)
        {
            var (x, y) = (species[random.Next(species.Length)], species[random.Next(species.Length)]);
            string[] laws =
            [
                $"{x}/({x} + {y})",
                $"sqrt({x})",
                $"{x}^n",
                $"{x}*log({y})",
                $"{x}/{y}",
                $"{x}*exp(-1/{y})",
                $"{x}*sqrt({y})",
            ];
            lines.Add($"{x} -> {(x == y ? '0' : y)} @ rate {laws[random.Next(laws.Length)]} order {random.Next(3)}");
        }

        return
        [
            .. lines,
            .. random.Next(4) == 0 ? [$"small {species[0]}"] : Array.Empty<string>(),
            .. species.Take(random.Next(2)).Select(name => $"init {name} = 1"),
        ];
    }
}
